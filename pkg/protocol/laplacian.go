package protocol

import (
	"pushsum/internal/graph/adjacency"
	"pushsum/internal/graph/network"
	"pushsum/internal/model/law"
	"pushsum/internal/model/rule"
)

// Laplacian returns the protocol in which v sends each neighbour j the part w_vj/s
// of its share, where s is the largest total weight out of any vertex. So a step is
// I − q̃·L/s for the graph's Laplacian L. Its spec is "laplacian".
func Laplacian() Protocol { return define(laplacian{}) }

func init() { register("laplacian", "laplacian", noArguments(Laplacian)) }

type laplacian struct {
	anyGraph
	everyArc
}

func (laplacian) Spec() string { return "laplacian" }

func (laplacian) Rule(arcs *adjacency.List) rule.Rule {
	largest := 0.0
	for v := range arcs.N {
		largest = max(largest, arcs.Strength(v))
	}
	return rule.ForVertices(rule.EachVertex, func(s *rule.Step, v int) {
		for arc := arcs.Start[v]; arc < arcs.Start[v+1]; arc++ {
			s.Send(v, int(arcs.Target[arc]), arcs.ArcWeight(arc)/largest)
		}
	})
}

func (laplacian) Moments(g *network.Network) (law.Moments, bool) {
	return law.EvenSplit(1, g.Degree()), !g.Weighted()
}

func (laplacian) ScalesByWeight() {}
