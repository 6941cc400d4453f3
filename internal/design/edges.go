package design

import (
	"fmt"

	"pushsum/internal/graph/network"
	"pushsum/internal/model"
	"pushsum/internal/solve/moment"
)

// maxArcs keeps a spec with all the weights, and a search's memory, within reason.
const maxArcs = 2_000_000

func checkSize(m *model.Model) error {
	if g := m.Network; g.N() > moment.MaxVertices || g.Arcs() > maxArcs {
		return fmt.Errorf("tune: %s has %d vertices and %.10g arcs; designing a network needs the exact operator's eigenmatrices, and the limits are %d and %d",
			g.Label(), g.N(), g.Arcs(), moment.MaxVertices, maxArcs)
	}
	return nil
}

// The links of a graph are what has a weight of its own: its edges, or its arcs if it is directed.
// Under a protocol that answers every message, an arc and its reverse are one link.
type links struct {
	graph   *network.Network
	tied    bool // each link is two arcs of a directed graph
	edges   []network.Edge
	all     []network.Edge   // as the graph lists them
	numbers map[[2]int32]int // of each arc's link
}

func linksOf(m *model.Model) (*links, error) {
	if err := checkSize(m); err != nil {
		return nil, err
	}
	return newLinks(m.Network, m.NeedsTwoWay())
}

func newLinks(g *network.Network, tied bool) (*links, error) {
	all, err := g.Edges()
	if err != nil {
		return nil, err
	}
	l := &links{graph: g, tied: tied, all: all, numbers: map[[2]int32]int{}}
	for _, e := range all {
		if l.oneWay() || e.From < e.To {
			l.numbers[ends(e.From, e.To)] = len(l.edges)
			if !l.oneWay() {
				l.numbers[ends(e.To, e.From)] = len(l.edges)
			}
			l.edges = append(l.edges, e)
		}
	}
	return l, nil
}

func ends(from, to int) [2]int32 { return [2]int32{int32(from), int32(to)} }

func (l *links) oneWay() bool { return l.graph.Directed() && !l.tied }

// oriented puts the lower end first, unless the direction matters.
func (l *links) oriented(e network.Edge) network.Edge {
	if !l.oneWay() && e.From > e.To {
		e.From, e.To = e.To, e.From
	}
	return e
}

func (l *links) has(from, to int) bool {
	_, known := l.numbers[ends(from, to)]
	return known
}

func (l *links) weights() []float64 {
	weights := make([]float64, len(l.edges))
	for i, e := range l.edges {
		weights[i] = e.Weight
	}
	return weights
}

// adder returns the function that adds an arc's value to its link's sum. It passes over routes that are no arcs.
func (l *links) adder(sums []float64) func(from, to int32, value float64) {
	return func(from, to int32, value float64) {
		if link, known := l.numbers[[2]int32{from, to}]; known {
			sums[link] += value
		}
	}
}

func (l *links) weighed(weights []float64) (*network.Network, error) {
	each := make([]float64, len(l.all))
	for i, e := range l.all {
		each[i] = weights[l.numbers[ends(e.From, e.To)]]
	}
	return l.graph.WithWeights(each)
}

func (l *links) with(e network.Edge) (*network.Network, error) {
	g, err := l.graph.WithEdge(e.From, e.To, e.Weight)
	if err != nil || !l.tied {
		return g, err
	}
	return g.WithEdge(e.To, e.From, e.Weight)
}

func (l *links) without(e network.Edge) (*network.Network, error) {
	g, err := l.graph.WithoutEdge(e.From, e.To)
	if err != nil || !l.tied {
		return g, err
	}
	return g.WithoutEdge(e.To, e.From)
}
