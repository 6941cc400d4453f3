package protocol

import (
	"fmt"

	"pushsum/internal/graph/adjacency"
	"pushsum/internal/graph/network"
	"pushsum/internal/model"
	"pushsum/internal/model/law"
	"pushsum/internal/model/sample"
	"pushsum/internal/numeric/random"
)

// Pairwise returns pairwise gossip: one edge is chosen, with probability
// proportional to its weight, and its two ends send each other the share q̃.
// At q̃ = ½ they average their values. Under loss, the two messages fail
// independently. Its spec is "pairwise". In a directed graph, each arc must
// have a reverse of equal weight, and the two count as one edge.
func Pairwise() Protocol { return fromRule(pairwise{}) }

func init() { register("pairwise", "pairwise", noArguments(Pairwise)) }

type pairwise struct{}

func (pairwise) Spec() string { return "pairwise" }

func (pairwise) Exchanges() {}

func (pairwise) Check(g *network.Network) error {
	if err := g.CheckTwoWay(); err != nil {
		return fmt.Errorf("it sends both ways along an edge, and in this directed graph %w", err)
	}
	return nil
}

// A message and its answer are correlated in a way that no α describes.
func (pairwise) Moments(*network.Network) (law.Moments, bool) { return law.Moments{}, false }

// strengths returns each vertex's strength, and the total weight of the edges.
func strengths(arcs *adjacency.List) (each []float64, total float64) {
	each = make([]float64, arcs.N)
	for v := range each {
		each[v] = arcs.Strength(v)
		total += each[v] / 2
	}
	return each, total
}

func (pairwise) Law(arcs *adjacency.List) (*law.Law, error) {
	u, total := strengths(arcs)
	for v := range u {
		u[v] /= total
	}
	l := law.OfOneMessage(arcs, u, 0)
	l.Reply = 1
	return l, nil
}

func (pairwise) Messages(*network.Network) float64 { return 2 }

func (pairwise) Play(arcs *adjacency.List, step *model.Script) {
	var edges []network.Edge
	total := 0.0
	for v := range arcs.N {
		for arc := arcs.Start[v]; arc < arcs.Start[v+1]; arc++ {
			if to := int(arcs.Target[arc]); v < to {
				edges = append(edges, network.Edge{From: v, To: to, Weight: arcs.ArcWeight(arc)})
				total += arcs.ArcWeight(arc)
			}
		}
	}
	edge := edges[step.Choose(len(edges), func(i int) float64 { return edges[i].Weight / total })]
	step.Send(edge.From, edge.To, 1)
	step.Send(edge.To, edge.From, 1)
}

func (pairwise) Count(arcs *adjacency.List, fates float64) float64 {
	return fates * fates * float64(len(arcs.Target)/2)
}

// A vertex chosen by strength and a neighbour chosen by weight give an edge chosen by weight.
func (pairwise) Sampling(arcs *adjacency.List) sample.Sampling {
	neighbours := random.NewNeighbours(arcs)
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
	})
}
