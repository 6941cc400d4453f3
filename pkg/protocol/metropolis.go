package protocol

import (
	"cmp"

	"pushsum/internal/graph/adjacency"
	"pushsum/internal/graph/network"
	"pushsum/internal/model/law"
	"pushsum/internal/model/rule"
)

// Metropolis returns the protocol in which v sends each neighbour j the part
// 1/(1 + max(d_v, d_j)) of its share, where d is the degree. Its spec is
// "metropolis". It needs an undirected graph with no weights.
func Metropolis() Protocol { return define(metropolis{}) }

func init() { register("metropolis", "metropolis", noArguments(Metropolis)) }

type metropolis struct{ everyArc }

func (metropolis) Spec() string { return "metropolis" }

func (metropolis) Check(g *network.Network) error {
	return cmp.Or(checkTwoWay(g), unweighted{}.Check(g))
}

func (metropolis) Rule(arcs *adjacency.List) rule.Rule {
	return rule.ForVertices(rule.EachVertex, func(s *rule.Step, v int) {
		for _, to := range arcs.Out(v) {
			s.Send(v, int(to), 1/float64(1+max(arcs.OutDegree(v), arcs.OutDegree(int(to)))))
		}
	})
}

func (metropolis) SendsAll() bool { return false }

func (metropolis) Moments(g *network.Network) (law.Moments, bool) { return ratio{}.Moments(g) }
