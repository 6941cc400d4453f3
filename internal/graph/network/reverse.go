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
	for v := range arcs.N {
		for arc := arcs.Start[v]; arc < arcs.Start[v+1]; arc++ {
			w := int(arcs.Target[arc])
			switch there, back := arcs.ArcWeight(arc), arcs.Between(w, v); {
			case back == 0:
				return g.noReverse(v, w)
			case back != there:
				return fmt.Errorf("%s weighs %v, but its reverse weighs %v", g.arcName(v, w), there, back)
			}
		}
	}
	return nil
}

func (g *Network) noReverse(v, w int) error { return fmt.Errorf("%s has no reverse", g.arcName(v, w)) }

func (g *Network) arcName(v, w int) string {
	return fmt.Sprintf("the arc from %s to %s", printable.Shorten(g.Name(v)), printable.Shorten(g.Name(w)))
}
