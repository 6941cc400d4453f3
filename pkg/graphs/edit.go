package graphs

import (
	"strings"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/network"
	"pushsum/internal/graph/suffix"
)

// WithWeights returns the graph with a new positive weight for each row of
// [Graph.Edges], in that order. Only their ratios matter, so equal weights give
// an unweighted graph. Its spec ends in "+weights:1,2.5,…".
//
// Like [Graph.WithEdge] and [Graph.WithoutEdge], it keeps the vertices' numbers,
// names and positions, and takes a graph of up to 10 million edges. The result's
// symmetry is tested afresh.
func (g Graph) WithWeights(weights ...float64) Graph {
	return g.derive(func(net *network.Network) (*network.Network, error) { return net.WithWeights(weights) })
}

// WithEdge returns the graph with a new edge between two vertices, given by
// number, or a new arc if it is directed. The weight is on the scale of
// [Graph.Edges], where an unweighted graph has 1. Its spec ends in "+add:0-5",
// or in "+add:0-5*2.5" with a weight. An edge that is already there is an error.
func (g Graph) WithEdge(from, to int, weight float64) Graph {
	return g.derive(func(net *network.Network) (*network.Network, error) { return net.WithEdge(from, to, weight) })
}

// WithoutEdge returns the graph without the edge between two vertices, given by
// number, or without that one arc if it is directed. Its spec ends in
// "+remove:0-1". It may be disconnected: see [Graph.LargestComponent].
func (g Graph) WithoutEdge(from, to int) Graph {
	return g.derive(func(net *network.Network) (*network.Network, error) { return net.WithoutEdge(from, to) })
}

// parseEdit applies one suffix that changes the edges.
func parseEdit(net *network.Network, text string) (*network.Network, error) {
	var f fields
	var form string
	var apply func() (*network.Network, error)
	switch name, list, _ := strings.Cut(text, ":"); name + ":" {
	case suffix.Weights:
		var weights []float64
		if list != "" {
			for number := range strings.SplitSeq(list, ",") {
				weights = append(weights, f.toFloat(number))
			}
		}
		form, apply = "+weights:1,2.5", func() (*network.Network, error) { return net.WithWeights(weights) }
	case suffix.Add:
		added := f.toEditedLinks(list)
		form, apply = "+add:0-5,2-7*2.5", func() (*network.Network, error) { return net.WithEdges(added) }
	default:
		removed := f.toEditedLinks(list)
		if strings.Contains(list, "*") {
			f.fail("an edge to remove takes no weight")
		}
		form, apply = "+remove:0-1,2-3", func() (*network.Network, error) { return net.WithoutEdges(removed) }
	}
	if f.fault != "" {
		return failf("cannot read %q: %s; the form is %s", printable.Shorten(text), f.fault, form).open()
	}
	return apply()
}

func (f *fields) toEditedLinks(list string) []network.Edge {
	links := f.toLinks(list)
	if len(links) == 0 {
		f.fail("it names no edge")
	}
	return links
}
