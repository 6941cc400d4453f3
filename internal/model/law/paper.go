package law

import (
	"fmt"
	"slices"

	"pushsum/internal/graph/adjacency"
)

// Follows reports whether each vertex divides its mean among its neighbours as
// the graph's weights do. If not, it names a vertex that does not.
func (l *Law) Follows(graph *adjacency.List) (stray int, ok bool) {
	if l.Arcs == graph {
		return 0, true
	}
	for v := range graph.N { // the law was assembled, so its arcs are in order
		if l.Arcs.OutDegree(v) != graph.OutDegree(v) {
			return v, false
		}
		ratio := l.Arcs.Between(v, int(graph.Out(v)[0])) / graph.ArcWeight(graph.Start[v])
		for a := graph.Start[v]; a < graph.Start[v+1]; a++ {
			if own := l.Arcs.Between(v, int(graph.Target[a])) / graph.ArcWeight(a); own == 0 || !Same(own, ratio) {
				return v, false
			}
		}
	}
	return 0, true
}

// PaperForm returns the one u, α, β and r² that describe every arc and every pair
// of arcs of a connected graph, or else the reason why there are none. Total is
// right for a regular graph that has no weights, or β = 0.
func (l *Law) PaperForm(graph *adjacency.List, name func(v int) string) (m Moments, obstacle string) {
	if v, ok := l.Follows(graph); !ok {
		return Moments{}, fmt.Sprintf("%s does not divide what it sends among its neighbours as the graph's weights do", name(v))
	}
	m = Moments{U: l.Factor[0] * l.U[0], Alpha: l.Kappa * l.Factor[0] * l.U[0], R2: l.Factor[0] * l.R2[0]}
	branching := -1 // β means nothing at a vertex with one neighbour
	for v := range graph.N {
		f := l.Factor[v]
		if !Same(f*l.U[v], m.U) {
			return Moments{}, fmt.Sprintf("%s and %s send different amounts on average", name(0), name(v))
		}
		if slices.ContainsFunc(l.R2[l.Arcs.Start[v]:l.Arcs.Start[v+1]], func(r2 float64) bool { return !Same(f*r2, m.R2) }) {
			return Moments{}, fmt.Sprintf("the sizes of the messages differ between arcs, as at %s", name(v))
		}
		switch {
		case graph.OutDegree(v) == 1:
		case branching < 0:
			branching, m.Beta = v, f*l.Beta[v]
		case !Same(f*l.Beta[v], m.Beta):
			return Moments{}, fmt.Sprintf("%s and %s differ in how often they send to two neighbours at once", name(branching), name(v))
		}
	}
	if l.Joint != nil || len(l.Products) > 0 || len(l.Pairs) > 0 {
		return Moments{}, "some pairs of arcs carry messages together more often than others"
	}
	m.Total = m.R2 + m.Beta*(1-1/float64(graph.OutDegree(0)))
	return m.tidy(), ""
}
