package build

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/file/scan"
	"pushsum/internal/graph/network"
)

// A Link is an edge as a file gives it.
type Link struct {
	From, To, line int32
	Directed       bool
	weight         float64 // NaN if the file gives none
}

func (l Link) ends() (from, to int) { return int(l.From), int(l.To) }

// NoWeight is the weight of an edge that the file gives none.
var NoWeight = math.NaN()

// A Builder collects one graph and applies the rules that all formats share.
type Builder struct {
	Options   Options
	N         int
	Names     []string // nil if the vertices are numbered
	index     index
	Links     []Link
	Positions [][2]float64 // nil, or one for each vertex
	Space     [][3]float64 // the same, before they were flattened
	notes     []string
}

// Notef records what was assumed or dropped.
func (b *Builder) Notef(format string, args ...any) {
	b.notes = append(b.notes, fmt.Sprintf(format, args...))
}

// Vertex returns the number of the vertex with this name, which may be new.
func (b *Builder) Vertex(name string) (int, error) {
	if v, ok := b.index.find(name); ok {
		return v, nil
	}
	if name == "" {
		return 0, errors.New("a vertex's name is missing")
	}
	if len(name) > MaxName {
		return 0, fmt.Errorf("the name %s is longer than the limit of %d bytes", scan.Quote(name), MaxName)
	}
	name = norm.NFC.String(name) // é is one letter, however it is stored
	if v, ok := b.index.find(name); ok {
		return v, nil
	}
	if b.N == MaxVertices {
		return 0, ErrTooManyVertices
	}
	name = strings.Clone(name) // lets go of the file's text
	b.index.add(name, b.N)
	b.Names = append(b.Names, name)
	b.N++
	return b.N - 1, nil
}

// Find returns the vertex with this name, if there is one.
func (b *Builder) Find(name string) (v int, found bool) { return b.index.find(name) }

// Expect makes room for up to this many more edges.
func (b *Builder) Expect(edges int) { b.Links = slices.Grow(b.Links, min(edges, MaxEdges)) }

// NumberFromOne gives the graph n vertices, named 1 to n.
func (b *Builder) NumberFromOne(n int) {
	b.N, b.Names = n, make([]string, n)
	for v := range b.Names {
		b.Names[v] = strconv.Itoa(v + 1)
	}
}

func (b *Builder) name(v int32) string {
	if b.Names == nil {
		return strconv.Itoa(int(v))
	}
	return scan.Quote(b.Names[v])
}

// Add appends an edge, up to their limit.
func (b *Builder) Add(from, to int, weight float64, directed bool, line int) error {
	if len(b.Links) == MaxEdges {
		return ErrTooManyEdges
	}
	b.Links = append(b.Links, Link{int32(from), int32(to), int32(line), directed, weight})
	return nil
}

// Renumber gives vertex v the number target[v], among vertices with these names.
func (b *Builder) Renumber(target []int32, names []string) {
	for i, l := range b.Links {
		b.Links[i].From, b.Links[i].To = target[l.From], target[l.To]
	}
	b.N, b.Names, b.index = len(names), names, index{}
}

// Finish returns the graph, whose own line is given for errors that belong to no edge.
func (b *Builder) Finish(line int) (network.EdgeList, error) {
	if b.N == 0 {
		return network.EdgeList{}, scan.ErrorAt(line, "the graph has no vertices")
	}
	directed, err := b.settleDirections()
	if err != nil {
		return network.EdgeList{}, scan.At(line, err)
	}
	if err := b.settleWeights(); err != nil {
		return network.EdgeList{}, scan.At(line, err)
	}
	if err := b.settleRepeats(directed); err != nil {
		return network.EdgeList{}, err
	}
	if err := b.dropZeros(); err != nil {
		return network.EdgeList{}, scan.At(line, err)
	}
	list := network.EdgeList{N: b.N, Directed: directed, Positions: b.Positions, Space: b.Space, Notes: b.notes, Edges: make([]network.Edge, len(b.Links))}
	for i, l := range b.Links {
		if b.Options.Reversed {
			l.From, l.To = l.To, l.From
		}
		list.Edges[i] = network.Edge{From: int(l.From), To: int(l.To), Weight: l.weight}
	}
	for v, name := range b.Names {
		if name != strconv.Itoa(v) {
			list.Names = b.Names
			break
		}
	}
	return list, nil
}

// Graphs is like Finish, for a file of one graph.
func (b *Builder) Graphs(line int) (*Graphs, error) {
	list, err := b.Finish(line)
	return GraphsOf(list), err
}

func (b *Builder) settleDirections() (directed bool, err error) {
	if b.Options.Undirected {
		return false, nil
	}
	if !slices.ContainsFunc(b.Links, func(l Link) bool { return l.Directed }) {
		if b.Options.Directed && len(b.Links) > 0 {
			return false, errors.New("the file says that its graph is undirected, so the option directed does not apply")
		}
		return false, nil
	}
	given := len(b.Links)
	for _, l := range b.Links {
		if !l.Directed && l.From != l.To {
			l.From, l.To = l.To, l.From
			b.Links = append(b.Links, l)
		}
	}
	if len(b.Links) > given {
		b.Notef("read %s in a directed graph as two arcs each", printable.Count(len(b.Links)-given, "undirected edge"))
	}
	return true, nil
}
