package graphfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"pushsum/internal/network"
)

// A link is an edge as a file gives it.
type link struct {
	from, to, line int32
	directed       bool
	weight         float64 // NaN if the file gives none
}

var noWeight = math.NaN()

// A builder collects one graph and applies the rules that all formats share.
type builder struct {
	options Options
	n       int
	names   []string // nil if the vertices are numbered
	index   map[string]int
	links   []link
	notes   []string
}

func (b *builder) notef(format string, args ...any) {
	b.notes = append(b.notes, fmt.Sprintf(format, args...))
}

// vertex returns the number of the vertex with this name, which may be new.
func (b *builder) vertex(name string) (int, error) {
	if v, ok := b.index[name]; ok {
		return v, nil
	}
	if name == "" {
		return 0, errors.New("a vertex's name is missing")
	}
	if len(name) > MaxName {
		return 0, fmt.Errorf("the name %s is longer than the limit of %d bytes", quote(name), MaxName)
	}
	name = norm.NFC.String(name) // é is one letter, however it is stored
	if v, ok := b.index[name]; ok {
		return v, nil
	}
	if b.n == MaxVertices {
		return 0, errTooManyVertices
	}
	if b.index == nil {
		b.index = map[string]int{}
	}
	name = strings.Clone(name) // lets go of the file's text
	b.index[name], b.names = b.n, append(b.names, name)
	b.n++
	return b.n - 1, nil
}

func (b *builder) name(v int32) string {
	if b.names == nil {
		return strconv.Itoa(int(v))
	}
	return quote(b.names[v])
}

func (b *builder) add(from, to int, weight float64, directed bool, line int) error {
	if len(b.links) == MaxEdges {
		return errTooManyEdges
	}
	b.links = append(b.links, link{int32(from), int32(to), int32(line), directed, weight})
	return nil
}

// renumber gives vertex v the number target[v], among vertices with these names.
func (b *builder) renumber(target []int32, names []string) {
	for i, l := range b.links {
		b.links[i].from, b.links[i].to = target[l.from], target[l.to]
	}
	b.n, b.names, b.index = len(names), names, nil
}

// finish returns the graph, whose own line is given for errors that belong to no edge.
func (b *builder) finish(line int) (network.EdgeList, error) {
	if b.n == 0 {
		return network.EdgeList{}, errorAt(line, "the graph has no vertices")
	}
	directed, err := b.settleDirections()
	if err != nil {
		return network.EdgeList{}, at(line, err)
	}
	if err := b.settleWeights(); err != nil {
		return network.EdgeList{}, at(line, err)
	}
	if err := b.settleRepeats(directed); err != nil {
		return network.EdgeList{}, err
	}
	b.dropZeros()
	list := network.EdgeList{N: b.n, Directed: directed, Notes: b.notes, Edges: make([]network.Edge, len(b.links))}
	for i, l := range b.links {
		list.Edges[i] = network.Edge{From: int(l.from), To: int(l.to), Weight: l.weight}
	}
	for v, name := range b.names {
		if name != strconv.Itoa(v) {
			list.Names = b.names
			break
		}
	}
	return list, nil
}

func (b *builder) settleDirections() (directed bool, err error) {
	if b.options.Undirected {
		return false, nil
	}
	if !slices.ContainsFunc(b.links, func(l link) bool { return l.directed }) {
		if b.options.Directed && len(b.links) > 0 {
			return false, errors.New("the file says that its graph is undirected, so the option directed does not apply")
		}
		return false, nil
	}
	given := len(b.links)
	for _, l := range b.links {
		if !l.directed && l.from != l.to {
			l.from, l.to = l.to, l.from
			b.links = append(b.links, l)
		}
	}
	if len(b.links) > given {
		b.notef("read %s in a directed graph as two arcs each", count(len(b.links)-given, "undirected edge"))
	}
	return true, nil
}

// settleWeights gives every link a weight. Those of loops do not matter, as loops are dropped.
func (b *builder) settleWeights() error {
	missing := 0
	for i, l := range b.links {
		switch {
		case b.options.Unweighted || math.IsNaN(l.weight):
			b.links[i].weight = 1
			missing++
		case l.from == l.to || l.weight == 0:
		case l.weight < 0:
			return errorAt(int(l.line), "the weight %v is negative; weights set how often a neighbour is chosen, "+
				"and the option unweighted ignores them", l.weight)
		case l.weight < minWeight || l.weight > maxWeight:
			return errorAt(int(l.line), "the weight %v is outside the range from %v to %v", l.weight, minWeight, maxWeight)
		}
	}
	switch {
	case missing == 0:
	case missing < len(b.links):
		b.notef("gave weight 1 to %s that had none", count(missing, "edge"))
	case b.options.Weight != "":
		return fmt.Errorf("no edge has the attribute %s", quote(b.options.Weight))
	}
	return nil
}

// dropZeros removes the edges that would never be chosen. Their vertices stay.
func (b *builder) dropZeros() {
	given := len(b.links)
	if b.links = slices.DeleteFunc(b.links, func(l link) bool { return l.weight == 0 }); len(b.links) < given {
		b.notef("dropped %s of weight 0", count(given-len(b.links), "edge"))
	}
}

// settleRepeats adds up repeated edges if asked to, and otherwise checks that
// they agree, so that merging them loses nothing.
func (b *builder) settleRepeats(directed bool) error {
	unequal := slices.ContainsFunc(b.links, func(l link) bool { return l.weight != b.links[0].weight })
	if len(b.links) == 0 || !unequal && !b.options.Sum {
		return nil
	}
	pair := func(l link) int64 {
		if !directed && l.from > l.to {
			return int64(l.to)<<32 | int64(l.from)
		}
		return int64(l.from)<<32 | int64(l.to)
	}
	slices.SortFunc(b.links, func(x, y link) int { return cmp.Or(cmp.Compare(pair(x), pair(y)), int(x.line-y.line)) })
	kept := b.links[:1]
	for _, l := range b.links[1:] {
		last := &kept[len(kept)-1]
		switch {
		case pair(l) != pair(*last) || l.from == l.to:
		case b.options.Sum:
			last.weight += l.weight
			continue
		case l.weight != last.weight:
			return b.conflict(*last, l)
		}
		kept = append(kept, l)
	}
	if summed := len(b.links) - len(kept); summed > 0 {
		b.notef("added up the weights of %s", count(summed, "repeated edge"))
	}
	b.links = kept
	return nil
}

func (b *builder) conflict(first, second link) error {
	remedy := "the option sum adds them up, and unweighted ignores them"
	if first.from != second.from {
		remedy = "the option directed keeps both directions, sum adds them up, and unweighted ignores them"
	}
	return errorAt(int(second.line), "the edge from %s to %s has weight %v here but %v at line %d; %s",
		b.name(second.from), b.name(second.to), second.weight, first.weight, first.line, remedy)
}
