package figure

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"pushsum/internal/graph/network"
	"pushsum/internal/output/chart"
	"pushsum/pkg/graphs"
)

// Limits on a graph that is drawn.
const maxVertices, maxEdges = 1000, 20_000

// Graph starts a figure that draws g, of at most 1,000 vertices and 20,000
// edges. Up to 40 vertices are named, or those that [Figure.Name] chooses.
// Arcs have arrowheads, and heavier edges are thicker.
//
// A graph with positions keeps them, true to scale; where they
// crowd, the discs shrink, and a name with no room is left out. Any other graph
// is laid out so that distances on the page follow distances in the graph.
func Graph(g graphs.Graph) Figure {
	f := Figure{network: &chart.Network{}}
	net, err := network.Handle(g).Use()
	if err != nil {
		return f.fail(err)
	}
	count := net.Arcs()
	if !net.Directed() {
		count /= 2
	}
	if net.N() < 1 || net.N() > maxVertices || count > maxEdges {
		return f.failf("%s has %d vertices and %.0f edges, but a drawing takes from 1 to %d vertices and at most %d edges", net.Label(), net.N(), count, maxVertices, maxEdges)
	}
	edges, err := net.Edges()
	if err != nil {
		return f.fail(err)
	}
	f.network.Directed = net.Directed()
	for _, edge := range edges {
		f.network.Links = append(f.network.Links, chart.Link(edge))
	}
	for v := range net.N() {
		f.network.Names = append(f.network.Names, net.Name(v))
	}
	for _, position := range net.Positions() {
		f.network.Places = append(f.network.Places, r2.Vec{X: position[0], Y: position[1]})
	}
	return f
}

// Place puts each vertex v of a drawn graph at (x[v], y[v]).
func (f Figure) Place(x, y []float64) Figure {
	f = f.perVertex("Place", x).perVertex("Place", y)
	if slices.ContainsFunc(x, notFinite) || slices.ContainsFunc(y, notFinite) {
		return f.failf("Place got NaN or an infinity, but needs finite coordinates")
	}
	if f.err == nil {
		f.network.Places = make([]r2.Vec, len(x))
		for v := range x {
			f.network.Places[v] = r2.Vec{X: x[v], Y: y[v]}
		}
	}
	return f
}

// Name names just these vertices of a drawn graph, however large it is. Each gets a ring, and a line to its name.
// It takes up to 40 vertex numbers, and the first get the best places. With none, the drawing has no names.
func (f Figure) Name(vertices ...int) Figure {
	if f.network == nil {
		return f.failf("Name applies to the vertices of a graph, so it must follow Graph")
	}
	chosen := []int{}
	for _, v := range vertices {
		if n := len(f.network.Names); v < 0 || v >= n {
			return f.failf("Name got the vertex %d, but the graph's are numbered from 0 to %d", v, n-1)
		}
		if !slices.Contains(chosen, v) {
			chosen = append(chosen, v)
		}
	}
	if len(chosen) > chart.MaxNamed {
		return f.failf("Name got %d vertices, but a drawing has room for %d names", len(chosen), chart.MaxNamed)
	}
	f.network = new(*f.network)
	f.network.Chosen = chosen
	return f
}

// perVertex checks that there is a value for each vertex, and gives f a copy of its network to change.
func (f Figure) perVertex(method string, values []float64) Figure {
	if f.network == nil {
		return f.failf("%s applies to the vertices of a graph, so it must follow Graph", method)
	}
	if len(values) != len(f.network.Names) {
		return f.failf("%s got %d values, but needs one for each of the %d vertices", method, len(values), len(f.network.Names))
	}
	f.network = new(*f.network)
	return f
}
