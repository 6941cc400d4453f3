// Package network is the graph behind graphs.Graph. It builds its arcs and its
// spectrum only when they are asked for, and only once.
package network

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"pushsum/internal/base/lazy"
	"pushsum/internal/base/notice"
	"pushsum/internal/base/printable"
	"pushsum/internal/graph/adjacency"
	"pushsum/internal/graph/spectrum"
)

// Limits on a graph whose arcs are held in memory.
const (
	MaxVertices = 40_000_000
	MaxArcs     = 250_000_000
)

// A Handle is a network, or the reason why there is none.
type Handle struct {
	network *Network
	err     error
}

// Wrap returns the handle for a constructor's results.
func Wrap(network *Network, err error) Handle { return Handle{network, err} }

// Open returns the network or its error.
func (h Handle) Open() (*Network, error) {
	switch {
	case h.err != nil:
		return nil, h.err
	case h.network == nil:
		return nil, errors.New("graphs: the graph is empty; make one with graphs.Parse or a generator such as graphs.Cycle")
	}
	return h.network, nil
}

// Use is Open for a call that computes a result. It announces the graph's notes.
func (h Handle) Use() (*Network, error) {
	g, err := h.Open()
	if err == nil {
		g.notice.Announce()
	}
	return g, err
}

// A Network is an immutable graph, safe for concurrent use.
type Network struct {
	spec           string
	n, degree      int
	directed       bool
	weighted       bool
	transitive     bool // by construction
	edgeTransitive bool
	assumed        bool // transitive on the user's word
	fromFile       bool
	lastEdit       edit
	names, notes   []string
	positions      [][2]float64
	space          [][3]float64
	notice         *notice.Notice // the notes that the user did not ask for, or nil; derived graphs share it

	adjacency  func(context.Context) (*adjacency.List, error)
	components func() [][]int32                                // nil for a family, which is connected
	closedForm func(context.Context) (spectrum.Measure, error) // nil if there is none
	compressed func(context.Context) (spectrum.Measure, error) // nil unless it avoids listing closedForm
	jumps      func() []int                                    // nil unless the graph is a circulant by construction
	oneWay     func() error                                    // why a directed graph is not TwoWay
	symmetry   lazy.Value[Symmetry]
	measure    lazy.Value[spectrum.Measure]
	counted    lazy.Value[spectrum.Measure]
}

// Spec returns the text that graphs.Parse turns into this graph.
func (g *Network) Spec() string { return g.spec }

// N returns the number of vertices.
func (g *Network) N() int { return g.n }

// Degree returns the out-degree of every vertex, or 0 if they differ.
func (g *Network) Degree() int { return g.degree }

// Directed reports whether the graph's links are arcs rather than edges.
func (g *Network) Directed() bool { return g.directed }

// Weighted reports whether the edges have unequal weights.
func (g *Network) Weighted() bool { return g.weighted }

// EdgeTransitive reports whether the graph is known to look the same from every edge.
func (g *Network) EdgeTransitive() bool { return g.edgeTransitive }

// IsCirculant reports whether the graph is known to join each i to i + s modulo N, for each s of its Jumps.
func (g *Network) IsCirculant() bool { return g.jumps != nil }

// Jumps returns those of a circulant in increasing order. They are shared, so nobody may change them.
func (g *Network) Jumps() []int { return g.jumps() }

// Names returns the vertices' names, or nil if they have only numbers.
func (g *Network) Names() []string { return slices.Clone(g.names) }

// Name returns the name of vertex v, or else its number.
func (g *Network) Name(v int) string {
	if g.names == nil {
		return strconv.Itoa(v)
	}
	return g.names[v]
}

// Notes returns what was changed or assumed when the graph was built.
func (g *Network) Notes() []string { return slices.Clone(g.notes) }

// WithoutNotice returns the same graph with nothing to announce, and the notice that it had, or nil.
func (g *Network) WithoutNotice() (*Network, *notice.Notice) {
	silent := *g
	silent.notice = nil
	return &silent, g.notice
}

// Positions returns where the vertices lie in the plane, or nil.
func (g *Network) Positions() [][2]float64 { return slices.Clone(g.positions) }

// Points returns where the vertices lie in space, or nil. Longitudes and latitudes have become kilometres.
func (g *Network) Points() [][3]float64 {
	points := slices.Clone(g.space)
	for v := len(points); v < len(g.positions); v++ {
		points = append(points, [3]float64{g.positions[v][0], g.positions[v][1]})
	}
	return points
}

// Adjacency returns the arcs, or an error if they are too many to hold.
func (g *Network) Adjacency() (*adjacency.List, error) { return g.adjacency(context.Background()) }

// AdjacencyContext is Adjacency for a caller that can be stopped, as a large family takes seconds to build.
func (g *Network) AdjacencyContext(ctx context.Context) (*adjacency.List, error) {
	return g.adjacency(ctx)
}

// Arcs returns the number of arcs, two to an edge, without building them.
func (g *Network) Arcs() float64 {
	if g.degree > 0 {
		return float64(g.n) * float64(g.degree)
	}
	list, _ := g.Adjacency() // an irregular graph has its arcs from the start
	return float64(len(list.Target))
}

// Label returns the spec, shortened to fit in a message.
func (g *Network) Label() string { return printable.Shorten(g.spec) }

// CheckSize returns an error if a graph of this size cannot be held in memory.
func CheckSize(spec string, vertices, arcs float64) error {
	if vertices > MaxVertices || arcs > MaxArcs {
		return fmt.Errorf("graphs: %s has %.10g vertices and %.10g arcs, and this job needs them in memory: the limits are %d vertices and %d arcs",
			printable.Shorten(spec), vertices, arcs, MaxVertices, MaxArcs)
	}
	return nil
}
