package network

import (
	"fmt"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/adjacency"
)

// TwoWay reports whether each arc has a reverse of equal weight, so that the
// graph is undirected in all but name. It builds no arcs.
func (g *Network) TwoWay() bool { return g.CheckTwoWay() == nil }

// CheckTwoWay names an arc that has no reverse of equal weight, if there is one.
func (g *Network) CheckTwoWay() error {
	if !g.directed {
		return nil
	}
	return g.oneWay()
}

func (g *Network) findOneWay(arcs *adjacency.List) error {
	reverses := arcs.Reverses()
	arc := arcs.OneWay(reverses)
	if arc == adjacency.NoArc {
		return nil
	}
	v, w, back := int(arcs.Senders()[arc]), int(arcs.Target[arc]), reverses[arc]
	if back == adjacency.NoArc {
		return g.noReverse(v, w)
	}
	return fmt.Errorf("%s weighs %v, but its reverse weighs %v", g.arcName(v, w), arcs.ArcWeight(arc), arcs.ArcWeight(back))
}

func (g *Network) noReverse(v, w int) error { return fmt.Errorf("%s has no reverse", g.arcName(v, w)) }

func (g *Network) arcName(v, w int) string {
	return fmt.Sprintf("the arc from %s to %s", printable.Shorten(g.Name(v)), printable.Shorten(g.Name(w)))
}
