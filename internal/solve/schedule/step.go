package schedule

import (
	"pushsum/internal/model/law"
)

// A step is Φ* for one law at one q̃:
//
//	Φ*(X) = Ā·X·Āᵀ + Σ M·(κ∘X)·Mᵀ + Σ weight·x_ii·m·mᵀ + Σ weight·x_ik·(b·cᵀ + c·bᵀ)
//
// Here Ā = E[A], each M is the Laplacian of some means of the arcs, m is a column
// of such an M, and b and c are the incidence vectors of arcs from i and from k.
// All but the first term are noise.
type step struct {
	mean     sparse
	products []product
	columns  []column
	pairs    []pair
}

type product struct {
	flow sparse
	law.Coupling
}

type column struct {
	weight float64
	rows   []int32 // its own first
	values []float64
}

type pair struct {
	weight     float64
	i, j, k, l int32
}

func newStep(l *law.Law) *step {
	own := l.MeanProduct()
	means, senders, target := own.Mean, l.Arcs.Senders(), l.Arcs.Target
	s := &step{mean: laplacian(l.Arcs, means, -1, 1)}
	counted := make([]float64, len(means)) // of each E c_a², in the terms so far
	s.addProduct(l, own, 1, counted)
	for _, p := range l.Products {
		s.addProduct(l, p, 0, counted)
	}
	for a, v := range senders {
		if square := means[a] * l.Factor[v] * l.R2[a]; !law.Same(square, counted[a]) {
			s.pairs = append(s.pairs, pair{(square - counted[a]) / 2, v, target[a], v, target[a]})
		}
	}
	for _, p := range l.Pairs {
		s.pairs = append(s.pairs, pair{p.Value, senders[p.A], target[p.A], senders[p.B], target[p.B]})
	}
	return s
}

// addProduct adds the terms of a product, of whose κ the mean's term has so much already.
func (s *step) addProduct(l *law.Law, p law.Product, inMean float64, counted []float64) {
	n, arcs := l.Arcs.N, l.Arcs
	if p.Joint != nil || !law.Same(p.Kappa, inMean) {
		rest := law.Coupling{Kappa: p.Kappa - inMean}
		for _, kappa := range p.Joint {
			rest.Joint = append(rest.Joint, kappa-inMean)
		}
		s.products = append(s.products, product{laplacian(arcs, p.Mean, 1, 0), rest})
	}
	for v := range n {
		c, self := column{rows: []int32{int32(v)}, values: []float64{0}}, p.Between(v, v, n)
		for a := arcs.Start[v]; a < arcs.Start[v+1]; a++ {
			if p.Mean[a] != 0 {
				c.rows, c.values = append(c.rows, arcs.Target[a]), append(c.values, -p.Mean[a])
				c.values[0] += p.Mean[a]
			}
		}
		if twoArcs := len(c.rows) > 2; twoArcs && !law.Same(self, p.Self[v]) {
			c.weight, self = p.Self[v]-self, p.Self[v]
			s.columns = append(s.columns, c)
		}
		for a := arcs.Start[v]; a < arcs.Start[v+1]; a++ {
			counted[a] += self * p.Mean[a] * p.Mean[a]
		}
	}
}

// isCertain reports whether the step always has the same matrix.
func (s *step) isCertain() bool { return len(s.products)+len(s.columns)+len(s.pairs) == 0 }

// work returns about how many nanoseconds apply takes on so many rows.
func (s *step) work(rows int) float64 {
	entries, scattered := len(s.mean.value), 4*len(s.pairs)
	for _, p := range s.products {
		entries += len(p.flow.value)
	}
	for _, c := range s.columns {
		scattered += len(c.rows) * len(c.rows)
	}
	width := float64(padded(rows))
	return width*(0.5*float64(entries)+3*float64(rows*(2+len(s.products)))) + 2*float64(scattered)
}

// apply sets dst = Φ*(x) for a symmetric x. The two other matrices are scratch space.
func (s *step) apply(dst, x, first, second *matrix) {
	first.setProduct(&s.mean, x, 0, 1)
	second.setTranspose(first)
	dst.setProduct(&s.mean, second, 0, 1)
	for i := range s.products {
		p, coupled, kappa := &s.products[i], x, s.products[i].Kappa
		if p.Joint != nil {
			for v, row := range x.rows {
				for k, joint := range p.Joint[v*len(x.rows):][:len(x.rows)] {
					second.rows[v][k] = joint * row[k]
				}
			}
			coupled, kappa = second, 1
		}
		first.setProduct(&p.flow, coupled, 0, 1)
		second.setTranspose(first)
		dst.setProduct(&p.flow, second, 1, kappa)
	}
	for _, c := range s.columns {
		weight := c.weight * x.rows[c.rows[0]][c.rows[0]]
		for a, i := range c.rows {
			row, own := dst.rows[i], weight*c.values[a]
			for b, k := range c.rows {
				row[k] += own * c.values[b]
			}
		}
	}
	for _, p := range s.pairs {
		weight := p.weight * (x.rows[p.i][p.k] + x.rows[p.k][p.i]) / 2
		dst.addOuter(weight, p.i, p.j, p.k, p.l)
		dst.addOuter(weight, p.k, p.l, p.i, p.j)
	}
}
