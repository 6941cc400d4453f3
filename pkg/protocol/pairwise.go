package protocol

import (
	"pushsum/internal/graph/adjacency"
	"pushsum/internal/graph/network"
	"pushsum/internal/model/law"
	"pushsum/internal/model/rule"
	"pushsum/internal/model/sample"
	"pushsum/internal/numeric/random"
	"pushsum/internal/numeric/simd"
)

// Pairwise returns pairwise gossip: one edge is chosen, with probability
// proportional to its weight, and its two ends send each other the share q̃.
// At q̃ = ½ they average their values. Under loss, the two messages fail
// independently. Its spec is "pairwise". In a directed graph, each arc must
// have a reverse of equal weight, and the two count as one edge.
func Pairwise() Protocol { return define(pairwise{}) }

func init() { register("pairwise", "pairwise", noArguments(Pairwise)) }

type pairwise struct{ wholeShare }

func (pairwise) Spec() string { return "pairwise" }

func (pairwise) Rule(*adjacency.List) rule.Rule {
	return rule.Rule{Cast: rule.OneEdge, JoinArcs: true, Act: func(s *rule.Step, a, b int) {
		s.Send(a, b, 1)
		s.Send(b, a, 1)
	}}
}

func (pairwise) Exchanges() {}

func (pairwise) Check(g *network.Network) error { return checkTwoWay(g) }

// A message and its answer are correlated in a way that no α describes.
func (pairwise) Moments(*network.Network) (law.Moments, bool) { return law.Moments{}, false }

// strengths returns each vertex's strength, and the total weight of the edges.
func strengths(arcs *adjacency.List) (each []float64, total float64) {
	each = arcs.Strengths()
	for _, strength := range each {
		total += strength / 2
	}
	return each, total
}

func (pairwise) Law(arcs *adjacency.List) (*law.Law, error) {
	u, total := strengths(arcs)
	for v := range u {
		u[v] /= total
	}
	l := law.OfOneMessage(arcs, u, 0)
	l.Pairs = make([]law.Pair, 0, len(arcs.Target)/2)
	back := arcs.Reverses()
	for arc := range int32(len(back)) {
		if arc < back[arc] {
			l.Pairs = append(l.Pairs, law.Pair{A: arc, B: back[arc], Value: arcs.ArcWeight(arc) / total})
		}
	}
	return l, nil
}

func (pairwise) Messages(*network.Network) float64 { return 2 }

// A vertex chosen by strength and a neighbour chosen by weight give an edge chosen by weight.
func (pairwise) Sampling(arcs *adjacency.List) sample.Sampling {
	neighbours := rule.NewNeighbours(arcs)
	pick := func(source *random.Source) int32 { return source.Below(int32(arcs.N)) }
	if arcs.Degree == 0 || arcs.Weight != nil {
		each, _ := strengths(arcs)
		pick = random.NewWeights(each).Pick
	}
	return sample.Stateless(2, 2, func(source *random.Source, batch *sample.Batch) {
		v := pick(source)
		partner := neighbours.Pick(source, v)
		batch.Send(v, partner)
		batch.Send(partner, v)
	}).WithBulk(sample.BothWays, func(source *random.Source, _ []uint64, hops []simd.Hop) {
		if arcs.Weight == nil {
			neighbours.AlongAnyArc(source, hops)
			return
		}
		for i := range hops {
			v := pick(source)
			hops[i] = simd.Hop{From: v, To: neighbours.Pick(source, v)}
		}
	})
}
