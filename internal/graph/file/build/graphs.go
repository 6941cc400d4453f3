package build

import (
	"fmt"
	"slices"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/network"
)

// Graphs are what a file holds: one graph or several. They are safe for concurrent use.
type Graphs struct {
	count int
	graph func(index int) (network.EdgeList, error)
	notes []string // on the file as a whole
}

// GraphsOf returns these graphs.
func GraphsOf(lists ...network.EdgeList) *Graphs {
	return Lazily(len(lists), func(index int) (network.EdgeList, error) { return lists[index], nil })
}

// Lazily returns graphs that are decoded when they are asked for.
func Lazily(count int, graph func(index int) (network.EdgeList, error)) *Graphs {
	return &Graphs{count: count, graph: graph}
}

// AppendGraph adds a parser's result to a file's graphs, up to their limit.
func AppendGraph(lists *[]network.EdgeList, list network.EdgeList, err error) error {
	if len(*lists) == MaxGraphs {
		return ErrTooManyGraphs
	}
	*lists = append(*lists, list)
	return err
}

// Note adds notes on the file as a whole, before the graphs are shared.
func (g *Graphs) Note(notes ...string) { g.notes = append(g.notes, notes...) }

// Len returns the number of graphs.
func (g *Graphs) Len() int { return g.count }

// Graph returns the k-th graph, counted from 1, without a spec. Its loops and
// repeats are left for network.FromEdges. The caller must not change it.
func (g *Graphs) Graph(k int) (network.EdgeList, error) {
	if k < 1 || k > g.count {
		return network.EdgeList{}, fmt.Errorf("there is no graph %d: the file holds %s, counted from 1", k, printable.Count(g.count, "graph"))
	}
	list, err := g.graph(k - 1)
	list.Notes = slices.Concat(g.notes, list.Notes)
	return list, err
}
