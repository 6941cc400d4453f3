package moment

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/mat"

	"pushsum/internal/graph/adjacency"
	"pushsum/internal/model/law"
)

// extras are what a law's Products and Pairs add to E c_a·c_b, beyond the paper's
// form. Only this file and extras_adjoint.go read them.
type extras struct {
	arcs     *adjacency.List
	sender   []int32 // of each arc; nil if there are no extras
	products []product
	pairs    []law.Pair
	partners func() [][]partner // for each arc, in increasing order
}

// A product adds κ_ik·Mean[a]·Mean[b] to E c_a·c_b for all arcs. Unlike a
// law.Product it includes a = b, which makes it a product of matrices.
type product struct {
	law.Product
	sent []float64 // the sum of Mean over each vertex's arcs
}

// A partner is the other arc of a pair.
type partner struct {
	arc   int32
	value float64
}

func newExtras(l *law.Law) *extras {
	e := &extras{arcs: l.Arcs, pairs: l.Pairs}
	for _, p := range l.Products {
		e.products = append(e.products, newProduct(l.Arcs, p))
	}
	if !e.isEmpty() {
		e.sender = l.Arcs.Senders()
	}
	e.partners = sync.OnceValue(e.listPartners)
	return e
}

func newProduct(arcs *adjacency.List, p law.Product) product {
	sent := make([]float64, arcs.N)
	for v := range sent {
		for _, mean := range p.Mean[arcs.Start[v]:arcs.Start[v+1]] {
			sent[v] += mean
		}
	}
	return product{p, sent}
}

// kappa returns κ_ik for any two vertices.
func (p *product) kappa(i, k int) float64 {
	if i == k {
		return p.Self[i]
	}
	return p.Between(i, k, len(p.Self))
}

func (e *extras) isEmpty() bool { return len(e.products) == 0 && len(e.pairs) == 0 }

func (e *extras) listPartners() [][]partner {
	counts := make([]int32, len(e.arcs.Target))
	for _, pair := range e.pairs {
		counts[pair.A]++
		counts[pair.B]++
	}
	lists, space := make([][]partner, len(counts)), make([]partner, 2*len(e.pairs))
	for arc, count := range counts {
		lists[arc], space = space[:0:count], space[count:]
	}
	for _, pair := range e.pairs {
		lists[pair.A] = append(lists[pair.A], partner{pair.B, pair.Value})
		lists[pair.B] = append(lists[pair.B], partner{pair.A, pair.Value})
	}
	return lists
}

// partnersOf returns the arcs that form a pair with an arc.
func (e *extras) partnersOf(arc int32) []partner {
	if len(e.pairs) == 0 {
		return nil
	}
	return e.partners()[arc]
}

// A sum remembers the size of its terms, to which its rounding is proportional.
type sum struct{ value, size float64 }

func (s *sum) add(term float64) { s.value, s.size = s.value+term, s.size+math.Abs(term) }

// withArc returns what the extras add to E c_a·c_b for two different arcs.
func (e *extras) withArc(a, b int32) sum {
	s := e.pairsWith(a, b, b+1)
	for t := range e.products {
		if p := &e.products[t]; p.Mean[a] != 0 && p.Mean[b] != 0 {
			s.add(p.kappa(int(e.sender[a]), int(e.sender[b])) * p.Mean[a] * p.Mean[b])
		}
	}
	return s
}

// withVertex is withArc summed over the arcs from k, which is not a's sender.
func (e *extras) withVertex(a int32, k int) sum {
	s := e.pairsWith(a, e.arcs.Start[k], e.arcs.Start[k+1])
	for t := range e.products {
		if p := &e.products[t]; p.Mean[a] != 0 {
			s.add(p.kappa(int(e.sender[a]), k) * p.Mean[a] * p.sent[k])
		}
	}
	return s
}

// pairsWith sums the pairs of a with the arcs first to end−1.
func (e *extras) pairsWith(a, first, end int32) (s sum) {
	partners := e.partnersOf(a)
	at, _ := slices.BinarySearchFunc(partners, first, func(p partner, arc int32) int { return cmp.Compare(p.arc, arc) })
	for ; at < len(partners) && partners[at].arc < end; at++ {
		s.add(partners[at].value)
	}
	return s
}

// square returns what the products add to E c_a² for an arc from v, over unit.
// The law gives E c_a² in full, so that must be taken off again.
func (e *extras) square(v int, arc int32, unit float64) (total float64) {
	for t := range e.products {
		p := &e.products[t]
		total += p.Self[v] * p.Mean[arc] * (p.Mean[arc] / unit)
	}
	return total
}

// areLocal reports whether the extras tie an arc only to its reverse, and to
// other arcs from its sender.
func (e *extras) areLocal() bool {
	return len(e.products) == 0 && !slices.ContainsFunc(e.pairs, func(p law.Pair) bool {
		i, k := e.sender[p.A], e.sender[p.B]
		return i != k && (e.arcs.Target[p.A] != k || e.arcs.Target[p.B] != i)
	})
}

// kappaAlong returns the κ that the products would add if the means of each were
// the nearest multiple of the given ones. One with a κ for each two vertices adds nothing.
func (e *extras) kappaAlong(means []float64) (kappa float64) {
	for _, p := range e.products {
		if p.Joint != nil {
			continue
		}
		along, square := 0.0, 0.0
		for arc, mean := range means {
			along, square = along+mean*p.Mean[arc], square+mean*mean
		}
		kappa += p.Kappa * (along / square) * (along / square)
	}
	return kappa
}

// inflowCovariance returns what the extras add, at each vertex, to the variance
// of the mass that arrives, less its covariance with the mass that leaves. It
// leaves out the products that have a κ for each two vertices.
func (e *extras) inflowCovariance(mass []float64) []float64 {
	total, target := make([]float64, e.arcs.N), e.arcs.Target
	for _, pair := range e.pairs {
		i, j, k, l := e.sender[pair.A], target[pair.A], e.sender[pair.B], target[pair.B]
		both := pair.Value * mass[i] * mass[k]
		if j == l {
			total[j] += 2 * both
		}
		if j == k {
			total[j] -= both
		}
		if l == i {
			total[l] -= both
		}
	}
	inflow := make([]float64, e.arcs.N)
	for _, p := range e.products {
		if p.Joint != nil {
			continue
		}
		clear(inflow)
		for arc, j := range target {
			flow := p.Mean[arc] * mass[e.sender[arc]]
			total[j] += p.Kappa * flow * (2*inflow[j] - p.sent[j]*mass[j])
			inflow[j] += flow
		}
	}
	return total
}

// addForward adds the extras' part of E[L·X·Lᵀ] to a matrix.
func (e *extras) addForward(result *mat.Dense, qTilde float64, x *mat.Dense) {
	for _, p := range e.products {
		left := p.times(e.arcs, qTilde, p.coupled(x))
		result.Add(result, p.times(e.arcs, qTilde, mat.DenseCopyOf(left.T())).T())
	}
	for _, pair := range e.pairs {
		i, j := int(e.sender[pair.A]), int(e.arcs.Target[pair.A])
		k, l := int(e.sender[pair.B]), int(e.arcs.Target[pair.B])
		both := qTilde * qTilde * pair.Value
		addOuter(result, both*x.At(i, k), i, j, k, l)
		addOuter(result, both*x.At(k, i), k, l, i, j)
	}
}
