package estimate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"pushsum/internal/graph/adjacency"
	"pushsum/internal/model/law"
	"pushsum/internal/numeric/laplacian"
	"pushsum/internal/numeric/simd"
)

const (
	// MinVertices is the size from which a panel of modes at each end leaves others over.
	MinVertices = 3 * laplacian.Width
	// At these sizes an estimate takes about 10 GiB.
	MaxVertices, MaxArcs = 2_000_000, 40_000_000
)

// A System is a law as a mean step and its noise, at any q̃. It is safe for concurrent use.
//
// Its vertices are the first sites, and its exchanges the others. A second moment is
// that of z, the mass over the mass at rest. With d = z_v − z_w across an arc from v, the vertex's site
// reads z_v², and for each unit of that makes the noise q̃·(Σ scatter·d² + joint·(K·z)_v²).
type System struct {
	walk           *laplacian.Operator
	busiest, kappa float64
	scatter        []float64 // for each arc
	joint          []float64 // for each vertex
	exchanges      []exchange
	back           []int32 // each arc's reverse
	// A vertex's stickiness is the chance that two parts of its mass leave together, given that one
	// does, over q̃. These are the most that both ends of an edge have, and the mean of all messages.
	sticky, meanSticky float64
	plainH, plainY     []float64
	alternates         bool // the graph is bipartite, and every vertex sends the same on average
}

// An exchange is an edge whose ends send together. It reads d², and makes the noise q̃·weight·d².
type exchange struct {
	from, to, arc int32
	weight        float64
}

// The reasons why a law is not covered.
var (
	errTogether     = errors.New("some of its messages go together, other than the two of an exchange")
	errIrreversible = errors.New("at rest, more mass flows one way round some cycle than the other")
)

// New returns the system of a law on a connected graph, or the reason why the law is not covered.
func New(ctx context.Context, l *law.Law) (*System, error) {
	if l.Joint != nil || len(l.Products) > 0 {
		return nil, errTogether
	}
	n, p, back := l.Arcs.N, l.Arcs.Probabilities(), l.Arcs.Reverses()
	sent := floats.MulTo(make([]float64, n), l.Factor, l.U)
	mass, err := massAtRest(l.Arcs, p, back, sent)
	if err = cmp.Or(context.Cause(ctx), err); err != nil {
		return nil, err
	}
	order, bipartite := byLocality(l.Arcs)
	s := &System{busiest: slices.Max(sent), kappa: l.Kappa, joint: make([]float64, n), scatter: make([]float64, 0, len(p))}
	s.alternates = bipartite && slices.Min(sent) == s.busiest

	vertexAt, arcAt := make([]int32, n), make([]int32, len(p)) // the new numbers
	for place, v := range order {
		vertexAt[v] = int32(place)
	}
	flow := simd.Sparse{Start: make([]int32, 1, n+1), Index: make([]int32, 0, len(p)), Value: make([]float64, 0, len(p))}
	s.walk = &laplacian.Operator{Mass: make([]float64, n)}
	for place, v := range order {
		square := mass[v] * mass[v]
		for arc := l.Arcs.Start[v]; arc < l.Arcs.Start[v+1]; arc++ {
			mean := sent[v] / s.busiest * p[arc]
			arcAt[arc] = int32(len(flow.Index))
			flow.Index, flow.Value = append(flow.Index, vertexAt[l.Arcs.Target[arc]]), append(flow.Value, mean)
			s.scatter = append(s.scatter, square*l.Factor[v]*mean*difference(l.R2[arc], l.Beta[v]*p[arc]))
		}
		flow.Start = append(flow.Start, int32(len(flow.Index)))
		s.walk.Mass[place], s.joint[place] = mass[v], square*s.busiest*difference(l.Beta[v]/l.U[v], l.Kappa)
		if last := len(s.scatter) - 1; l.Arcs.OutDegree(int(v)) == 1 && len(l.Pairs) == 0 {
			// A leaf's two terms are one, which is exactly 0 if it sends in every step.
			s.scatter[last], s.joint[place] = difference(s.scatter[last], -s.joint[place]*flow.Value[last]*flow.Value[last]), 0
		}
	}
	s.sticky, s.meanSticky = stickiness(l, p, floats.MulTo(sent, sent, mass))
	s.walk.Flow, s.back = flow, make([]int32, len(p))
	for arc, reverse := range back {
		s.back[arcAt[arc]] = arcAt[reverse]
	}
	for _, pair := range l.Pairs {
		if back[pair.A] != pair.B || !(pair.Value > 0) {
			return nil, errTogether
		}
		s.addExchange(arcAt[pair.A], pair.Value/s.busiest)
	}
	slices.SortFunc(s.exchanges, func(a, b exchange) int { return cmp.Compare(a.arc, b.arc) })
	s.plainH, s.plainY = s.plainVectors()
	return s, cmp.Or(context.Cause(ctx), s.checkNoise())
}

// stickiness takes the chance of each arc, and how much each vertex sends at rest.
func stickiness(l *law.Law, p, outflow []float64) (most, mean float64) {
	own := make([]float64, l.Arcs.N)
	for v := range own {
		first, end := l.Arcs.Start[v], l.Arcs.Start[v+1]
		own[v] = l.Factor[v] * floats.Dot(p[first:end], l.R2[first:end])
	}
	for v := range own {
		for _, w := range l.Arcs.Out(v) {
			most = max(most, min(own[v], own[w]))
		}
	}
	return most, floats.Dot(own, outflow) / floats.Sum(outflow)
}

// difference returns a − b, and 0 for two moments that differ only by rounding.
func difference(a, b float64) float64 {
	if math.Abs(a-b) <= 1e-11*a {
		return 0
	}
	return a - b
}

// massAtRest returns the mean masses, which add up to 1.
func massAtRest(arcs *adjacency.List, p []float64, back []int32, sent []float64) ([]float64, error) {
	mass, _ := arcs.ReversibleVisits(p, back)
	if mass == nil {
		return nil, errIrreversible
	}
	floats.Scale(1/slices.Max(mass), mass)
	floats.Div(mass, sent)
	floats.Scale(1/floats.Sum(mass), mass)
	const least = 1e-24 // below which a vertex is lost in the rounding of the others
	if smallest := slices.Min(mass); !(smallest >= least) {
		return nil, fmt.Errorf("at rest some vertex holds %.0e of the mass, and the limit is %.0e", smallest, least)
	}
	return mass, nil
}

// byLocality orders the vertices breadth first, so that neighbours lie near each other in memory. Short
// stretches are then sorted by degree, which lets the processor foresee the length of each row.
func byLocality(arcs *adjacency.List) (order []int32, bipartite bool) {
	colour := make([]int8, arcs.N)
	order, colour[0], bipartite = make([]int32, 1, arcs.N), 1, true
	for next := 0; next < len(order); next++ {
		v := order[next]
		for _, w := range arcs.Out(int(v)) {
			if colour[w] == 0 {
				order, colour[w] = append(order, w), -colour[v]
			}
			bipartite = bipartite && colour[w] != colour[v]
		}
	}
	for stretch := range slices.Chunk(order, 256) {
		slices.SortStableFunc(stretch, func(v, w int32) int { return arcs.OutDegree(int(v)) - arcs.OutDegree(int(w)) })
	}
	return order, bipartite
}

// addExchange rewrites the product of an arc and its reverse, by −2·z_v·z_w = d² − z_v² − z_w².
func (s *System) addExchange(arc int32, product float64) {
	arc = min(arc, s.back[arc])
	v, w := s.walk.Flow.Index[s.back[arc]], s.walk.Flow.Index[arc]
	weight := product * s.walk.Mass[v] * s.walk.Mass[w]
	s.exchanges = append(s.exchanges, exchange{v, w, arc, weight})
	s.scatter[arc], s.scatter[s.back[arc]] = difference(s.scatter[arc], weight), difference(s.scatter[s.back[arc]], weight)
}

// checkNoise makes sure that each site's noise is a sum of squares, as the probes need.
func (s *System) checkNoise() error {
	for v, joint := range s.joint {
		if !(slices.Min(s.scatter[s.walk.Flow.Start[v]:s.walk.Flow.Start[v+1]]) >= 0) || joint < 0 && !(joint*s.reach(v) >= -1-1e-9) {
			return errTogether
		}
	}
	return nil
}

// reach returns Σ K's value²/scatter over the arcs from v: the most that (K·z)_v² can be for each unit of Σ scatter·d².
func (s *System) reach(v int) (sum float64) {
	for arc := s.walk.Flow.Start[v]; arc < s.walk.Flow.Start[v+1]; arc++ {
		sum += s.walk.Flow.Value[arc] * s.walk.Flow.Value[arc] / s.scatter[arc]
	}
	return sum
}

func (s *System) sites() int { return s.walk.N() + len(s.exchanges) }

// isCertain reports whether no site makes any noise.
func (s *System) isCertain() bool { return slices.Max(s.plainY) == 0 }
