package network

import (
	"cmp"
	"fmt"
	"slices"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/suffix"
)

// maxEdited bounds the edges of a graph that is edited, as each edit lists them all.
const maxEdited = 10_000_000

// An edit is the suffix that ends a spec, which the next of its kind replaces or extends.
type edit struct {
	kind  string
	start int // in the spec
}

// WithWeights returns the graph with a new weight for each of its Edges, in their order.
func (g *Network) WithWeights(weights []float64) (*Network, error) {
	edges, err := g.edgesToEdit()
	if err != nil {
		return nil, err
	}
	if len(weights) != len(edges) {
		return nil, fmt.Errorf("graphs: %s needs a weight for each %s, in the order of Edges: that is %d, and it got %d",
			g.Label(), g.linkWord(), len(edges), len(weights))
	}
	base := g.spec
	if g.lastEdit.kind == suffix.Weights {
		base = base[:g.lastEdit.start]
	}
	const usualLetters = 20
	spec := append(append(make([]byte, 0, len(base)+usualLetters*(len(weights)+1)), base...), suffix.Weights...)
	for i, weight := range weights {
		edges[i].Weight = weight
		if err := g.checkWeight(edges[i]); err != nil {
			return nil, fmt.Errorf("graphs: cannot weigh %s: %w", g.Label(), err)
		}
		if i > 0 {
			spec = append(spec, ',')
		}
		spec = suffix.AppendNumber(spec, weight)
	}
	weighed, err := g.edited(string(spec), edit{suffix.Weights, len(base)}, edges)
	if err == nil {
		weighed.components = g.components // weights do not change them
	}
	return weighed, err
}

// WithEdge returns the graph with one more edge or arc. Its weight is on the scale of Edges.
func (g *Network) WithEdge(from, to int, weight float64) (*Network, error) {
	return g.WithEdges([]Edge{{from, to, weight}})
}

// WithEdges is WithEdge for one or more at once.
func (g *Network) WithEdges(added []Edge) (*Network, error) {
	edges, err := g.edgesToEdit()
	if err != nil {
		return nil, err
	}
	spec, last := g.openSuffix(suffix.Add)
	if len(edges) == 0 {
		last = edit{} // the first edges set the scale of the weights, so later ones need a suffix of their own
	}
	seen := map[[2]int]bool{}
	for _, e := range added {
		e, err := g.orient(e)
		if err == nil {
			err = g.checkWeight(e)
		}
		if _, there := slices.BinarySearchFunc(edges, e, ByEnds); err == nil && (there || seen[[2]int{e.From, e.To}]) {
			err = fmt.Errorf("%s is already there", g.linkName(e))
		}
		if err != nil {
			return nil, fmt.Errorf("graphs: cannot add to %s: %w", g.Label(), err)
		}
		seen[[2]int{e.From, e.To}] = true
		spec = fmt.Appendf(spec, "%d-%d", e.From, e.To)
		if e.Weight != 1 {
			spec = suffix.AppendNumber(append(spec, '*'), e.Weight)
		}
		spec = append(spec, ',')
	}
	return g.edited(string(spec[:len(spec)-1]), last, append(edges, added...))
}

// WithoutEdge returns the graph with one edge or arc fewer. It may be disconnected.
func (g *Network) WithoutEdge(from, to int) (*Network, error) {
	return g.WithoutEdges([]Edge{{From: from, To: to}})
}

// WithoutEdges is WithoutEdge for one or more at once. It ignores their weights.
func (g *Network) WithoutEdges(removed []Edge) (*Network, error) {
	edges, err := g.edgesToEdit()
	if err != nil {
		return nil, err
	}
	spec, last := g.openSuffix(suffix.Remove)
	const gone = 0 // no edge has this weight
	for _, e := range removed {
		e, err := g.orient(e)
		place, there := slices.BinarySearchFunc(edges, e, ByEnds)
		if err == nil && (!there || edges[place].Weight == gone) {
			err = fmt.Errorf("%s is not there", g.linkName(e))
		}
		if err != nil {
			return nil, fmt.Errorf("graphs: cannot remove from %s: %w", g.Label(), err)
		}
		edges[place].Weight = gone
		spec = fmt.Appendf(spec, "%d-%d,", e.From, e.To)
	}
	return g.edited(string(spec[:len(spec)-1]), last, slices.DeleteFunc(edges, func(e Edge) bool { return e.Weight == gone }))
}

func (g *Network) edgesToEdit() ([]Edge, error) {
	if count := g.Arcs() / float64(g.arcsPerEdge()); count > maxEdited {
		return nil, fmt.Errorf("graphs: %s has %.10g %ss, and the limit for changing them is %d", g.Label(), count, g.linkWord(), maxEdited)
	}
	return g.Edges()
}

// openSuffix returns the spec, ready for one more item in a suffix of this kind.
func (g *Network) openSuffix(kind string) ([]byte, edit) {
	if g.lastEdit.kind == kind {
		return []byte(g.spec + ","), g.lastEdit
	}
	return []byte(g.spec + kind), edit{kind, len(g.spec)}
}

// edited returns the graph with the same vertices and other edges.
func (g *Network) edited(spec string, last edit, edges []Edge) (*Network, error) {
	changed, err := FromEdges(EdgeList{
		Spec: spec, N: g.n, Names: g.names, Positions: g.positions, Space: g.space, Edges: edges,
		Directed: g.directed, Notes: g.notes, FromFile: g.fromFile,
	})
	if err == nil {
		changed.notice, changed.lastEdit = g.notice, last
	}
	return changed, err
}

// orient checks a link's ends, and puts them in the order that Edges has.
func (g *Network) orient(e Edge) (Edge, error) {
	switch {
	case min(e.From, e.To) < 0 || max(e.From, e.To) >= g.n:
		return e, fmt.Errorf("the %s from %d to %d leaves the vertices 0 to %d", g.linkWord(), e.From, e.To, g.n-1)
	case e.From == e.To:
		return e, fmt.Errorf("%s is a loop, and a graph has none", g.linkName(e))
	case !g.directed && e.From > e.To:
		e.From, e.To = e.To, e.From
	}
	return e, nil
}

// ByEnds is the order of Edges.
func ByEnds(a, b Edge) int { return cmp.Or(a.From-b.From, a.To-b.To) }

func (g *Network) linkWord() string {
	if g.directed {
		return "arc"
	}
	return "edge"
}

// linkName gives the numbers, which an edit takes, and any names, which may look like other numbers.
func (g *Network) linkName(e Edge) string {
	name := fmt.Sprintf("the %s from %d to %d", g.linkWord(), e.From, e.To)
	if g.names != nil {
		name += fmt.Sprintf(" (named %q and %q)", printable.Shorten(g.names[e.From]), printable.Shorten(g.names[e.To]))
	}
	return name
}
