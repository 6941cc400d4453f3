package graphs

import (
	"context"
	"fmt"

	"pushsum/internal/graph/network"
)

// A Graph is a network, or the error that prevented it. It is immutable, cheap
// to copy and safe for concurrent use. Copies share the spectrum, which is
// computed once.
type Graph network.Handle

func wrap(g *network.Network, err error) Graph { return Graph(network.Wrap(g, err)) }

func failf(format string, arguments ...any) Graph {
	return wrap(nil, fmt.Errorf("graphs: "+format, arguments...))
}

func fromFamily(family network.Family) Graph { return wrap(network.FromFamily(family), nil) }

func (g Graph) open() (*network.Network, error) { return network.Handle(g).Open() }

// use is open for a call that computes a result.
func (g Graph) use() (*network.Network, error) { return network.Handle(g).Use() }

// property returns something about a graph, or the zero value if the graph carries an error.
func property[T any](g Graph, get func(*network.Network) T) (value T) {
	if net, err := g.open(); err == nil {
		value = get(net)
	}
	return value
}

// derive returns a graph made from g, and passes g's error on.
func (g Graph) derive(change func(*network.Network) (*network.Network, error)) Graph {
	net, err := g.open()
	if err != nil {
		return wrap(nil, err)
	}
	return wrap(change(net))
}

// Err returns the reason why the graph could not be made, or nil.
func (g Graph) Err() error {
	_, err := g.open()
	return err
}

// String returns the spec that [Parse] turns into this graph. For a graph that
// carries an error, it returns the error's text.
func (g Graph) String() string {
	net, err := g.open()
	if err != nil {
		return err.Error()
	}
	return net.Spec()
}

// N returns the number of vertices, which are numbered 0 to N−1.
func (g Graph) N() int { return property(g, (*network.Network).N) }

// Degree returns the number of neighbours that every vertex sends to, or 0 if that varies.
func (g Graph) Degree() int { return property(g, (*network.Network).Degree) }

// Directed reports whether the graph has arcs rather than edges.
func (g Graph) Directed() bool { return property(g, (*network.Network).Directed) }

// Weighted reports whether the edges have unequal weights.
func (g Graph) Weighted() bool { return property(g, (*network.Network).Weighted) }

// Names returns the vertices' names in order, or nil if they have only numbers.
func (g Graph) Names() []string { return property(g, (*network.Network).Names) }

// Notes reports what was changed when the graph was made, such as dropped loops
// and merged repeats. The first result that a program computes from the graph
// announces them: as a note in a notebook, and elsewhere on standard error.
func (g Graph) Notes() []string { return property(g, (*network.Network).Notes) }

// LargestComponent returns the largest connected component, or the largest
// strongly connected one of a directed graph. Its vertices keep their order and
// are named as they were named or numbered. Its spec ends in "+largest". A
// connected graph is returned as it is.
func (g Graph) LargestComponent() Graph { return g.derive((*network.Network).LargestComponent) }

// AssumeTransitive asserts that the graph looks the same from every vertex, so
// that the rate polynomial is used above the 4,000 vertices up to which that is
// tested. Results then have the method "polynomial/assumed-transitive", and the
// spec ends in "+transitive". An assertion that is found to be false is an error.
func (g Graph) AssumeTransitive() Graph {
	return g.derive(func(net *network.Network) (*network.Network, error) {
		return net.AssumeTransitive(context.Background())
	})
}
