package protocol

import (
	"fmt"

	"pushsum/internal/graph/network"
	"pushsum/internal/model"
)

// A definition embeds these to say what it has in common with others.

// anyGraph is the Check of a rule that is defined on every graph.
type anyGraph struct{}

func (anyGraph) Check(*network.Network) error { return nil }

// unweighted is the Check of a rule that knows no weights.
type unweighted struct{}

func (unweighted) Check(g *network.Network) error {
	if g.Weighted() {
		return fmt.Errorf("it %w, and the graph is weighted; async, sync, subset, wake, senders, pairwise and laplacian use them", model.ErrIgnoresWeights)
	}
	return nil
}

func checkTwoWay(g *network.Network) error {
	if err := g.CheckTwoWay(); err != nil {
		return fmt.Errorf("it sends both ways along an edge, and in this directed graph %w", err)
	}
	return nil
}

// wholeShare marks a rule in which each vertex can send its whole share.
type wholeShare struct{}

func (wholeShare) SendsAll() bool { return true }

// everyArc marks a rule in which each arc carries one message in each step.
type everyArc struct{}

func (everyArc) Messages(g *network.Network) float64 { return g.Arcs() }

func (everyArc) Transmissions(g *network.Network) float64 { return float64(g.N()) }

// blind marks a Sampling that never looks at whom it sends to.
type blind struct{}

func (blind) IgnoresRecipients() {}
