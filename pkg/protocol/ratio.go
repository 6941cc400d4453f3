package protocol

import (
	"pushsum/internal/graph/adjacency"
	"pushsum/internal/graph/network"
	"pushsum/internal/model/law"
	"pushsum/internal/model/rule"
)

// Ratio returns the protocol in which a vertex with d neighbours sends each the part
// 1/(d + 1) of its share. At q̃ = 1 that is classical ratio consensus. Its spec is
// "ratio". It is not defined on weighted graphs.
func Ratio() Protocol { return define(ratio{}) }

func init() { register("ratio", "ratio", noArguments(Ratio)) }

type ratio struct {
	unweighted
	everyArc
}

func (ratio) Spec() string { return "ratio" }

func (ratio) Rule(arcs *adjacency.List) rule.Rule {
	return rule.ForVertices(rule.EachVertex, func(s *rule.Step, v int) {
		for _, to := range arcs.Out(v) {
			s.Send(v, int(to), 1/float64(arcs.OutDegree(v)+1))
		}
	})
}

func (ratio) SendsAll() bool { return false }

func (ratio) Moments(g *network.Network) (law.Moments, bool) {
	d := float64(g.Degree())
	return law.EvenSplit(d/(d+1), g.Degree()), true
}
