package network

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"slices"
	"strconv"
	"sync"

	"pushsum/internal/base/notice"
	"pushsum/internal/graph/adjacency"
)

// Weights outside this range could overflow or vanish when they are added up and divided.
const minWeight, maxWeight = 1e-150, 1e150

// An Edge joins two vertices, numbered from 0.
type Edge struct {
	From, To int
	Weight   float64
}

// An EdgeList describes any graph.
type EdgeList struct {
	Spec      string // if empty, the spec lists the edges
	N         int
	Names     []string     // nil, or one for each vertex
	Positions [][2]float64 // nil, or one for each vertex
	Space     [][3]float64 // nil, or where the vertices lie if Positions are only a map of that
	Edges     []Edge       // weights are all positive, or all 0 for an unweighted graph
	Directed  bool
	Notes     []string
	FromFile  bool // the spec alone does not fix the graph
}

// FromEdges returns the network that list describes. It drops loops and merges
// repeats, and notes both. Repeats with different weights are an error. The
// graph may be disconnected.
func FromEdges(list EdgeList) (*Network, error) {
	g := &Network{
		spec: list.Spec, n: list.N, directed: list.Directed, fromFile: list.FromFile,
		names: slices.Clone(list.Names), notes: slices.Clone(list.Notes), positions: list.Positions, space: list.Space,
	}
	label := cmp.Or(g.Label(), "the graph")
	if list.N < 1 {
		return nil, fmt.Errorf("graphs: %s has no vertices", label)
	}
	if list.Names != nil && len(list.Names) != list.N {
		return nil, fmt.Errorf("graphs: %s has %d vertices but %d names", label, list.N, len(list.Names))
	}
	if err := CheckSize(label, float64(list.N), float64(len(list.Edges)*g.arcsPerEdge())); err != nil {
		return nil, err
	}
	edges, err := g.simplify(list.Edges)
	if err != nil {
		return nil, fmt.Errorf("graphs: %s: %w", label, err)
	}
	if g.spec == "" {
		g.spec = g.inlineSpec(edges)
	}
	g.notice = notice.New(g.spec, g.Label(), g.notes)
	arcs := g.group(edges)
	g.degree = arcs.Degree
	g.adjacency = func(context.Context) (*adjacency.List, error) { return arcs, nil }
	g.components = sync.OnceValue(arcs.Components)
	g.oneWay = sync.OnceValue(func() error { return g.findOneWay(arcs) })
	return g.withAnalysis(), nil
}

func (g *Network) arcsPerEdge() int {
	if g.directed {
		return 1
	}
	return 2
}

// simplify returns the edges sorted, without loops and repeats.
func (g *Network) simplify(given []Edge) ([]Edge, error) {
	hasWeights := slices.ContainsFunc(given, func(e Edge) bool { return e.Weight != 0 })
	edges := make([]Edge, 0, len(given))
	for _, e := range given {
		if min(e.From, e.To) < 0 || max(e.From, e.To) >= g.n {
			return nil, fmt.Errorf("the edge from %d to %d leaves the vertices 0 to %d", e.From, e.To, g.n-1)
		}
		if e.From == e.To {
			continue
		}
		if !hasWeights {
			e.Weight = 1
		}
		if err := g.checkWeight(e); err != nil {
			return nil, err
		}
		if !g.directed && e.From > e.To {
			e.From, e.To = e.To, e.From
		}
		edges = append(edges, e)
	}
	g.noteCount("dropped %d loop", len(given)-len(edges))

	adjacency.SortPairs(edges, g.n, func(e Edge) (int, int) { return e.From, e.To })
	withRepeats := len(edges)
	edges = slices.Compact(edges)
	for i := 1; i < len(edges); i++ {
		a, b := edges[i-1], edges[i]
		if a.From == b.From && a.To == b.To {
			return nil, fmt.Errorf("the edge from %s to %s is given twice, with weights %v and %v",
				g.Name(a.From), g.Name(a.To), min(a.Weight, b.Weight), max(a.Weight, b.Weight))
		}
		g.weighted = g.weighted || a.Weight != b.Weight
	}
	g.noteCount("merged %d repeated edge", withRepeats-len(edges))
	return edges, nil
}

func (g *Network) checkWeight(e Edge) error {
	if e.Weight >= minWeight && e.Weight <= maxWeight {
		return nil
	}
	return fmt.Errorf("the edge from %s to %s has weight %v; a weight must be positive, from %v to %v",
		g.Name(e.From), g.Name(e.To), e.Weight, minWeight, maxWeight)
}

func (g *Network) noteCount(singular string, count int) {
	switch {
	case count == 1:
		g.notes = append(g.notes, fmt.Sprintf(singular, count))
	case count > 1:
		g.notes = append(g.notes, fmt.Sprintf(singular, count)+"s")
	}
}

// group turns sorted edges into arcs, each vertex's in increasing order.
func (g *Network) group(edges []Edge) *adjacency.List {
	list := &adjacency.List{N: g.n, Start: make([]int32, g.n+1), Target: make([]int32, len(edges)*g.arcsPerEdge())}
	if g.weighted {
		list.Weight = make([]float64, len(list.Target))
	}
	eachArc := func(visit func(from, to int, weight float64)) {
		for _, e := range edges {
			visit(e.From, e.To, e.Weight)
			if !g.directed {
				visit(e.To, e.From, e.Weight)
			}
		}
	}
	eachArc(func(from, _ int, _ float64) { list.Start[from+1]++ })
	if degrees := list.Start[1:]; slices.Min(degrees) == slices.Max(degrees) {
		list.Degree = int(degrees[0])
	}
	for v := range g.n {
		list.Start[v+1] += list.Start[v]
	}
	next := slices.Clone(list.Start)
	eachArc(func(from, to int, weight float64) {
		list.Target[next[from]] = int32(to)
		if g.weighted {
			list.Weight[next[from]] = weight
		}
		next[from]++
	})
	return list
}

// inlineSpec spells a graph out, as in edges:3:0-1,1-2 or arcs:2:0-1*2.5,1-0*1.
func (g *Network) inlineSpec(edges []Edge) string {
	family := "edges"
	if g.directed {
		family = "arcs"
	}
	spec := fmt.Appendf(nil, "%s:%d:", family, g.n)
	for i, e := range edges {
		if i > 0 {
			spec = append(spec, ',')
		}
		spec = fmt.Appendf(spec, "%d-%d", e.From, e.To)
		if g.weighted {
			spec = strconv.AppendFloat(append(spec, '*'), e.Weight, 'g', -1, 64)
		}
	}
	return string(spec)
}

// Edges returns each edge or arc once, in increasing order. Weights are 1 in
// an unweighted graph.
func (g *Network) Edges() ([]Edge, error) {
	list, err := g.Adjacency()
	if err != nil {
		return nil, err
	}
	edges := make([]Edge, 0, len(list.Target)/g.arcsPerEdge())
	for v := range list.N {
		first := len(edges)
		for arc := list.Start[v]; arc < list.Start[v+1]; arc++ {
			if to := int(list.Target[arc]); g.directed || v < to {
				edges = append(edges, Edge{v, to, list.ArcWeight(arc)})
			}
		}
		slices.SortFunc(edges[first:], func(a, b Edge) int { return a.To - b.To })
	}
	return edges, nil
}

// Fingerprint returns a hash of a graph that came from a file, and "" for a
// graph that its spec fixes. Study folders store it, so it must never change.
func (g *Network) Fingerprint() string {
	if !g.fromFile {
		return ""
	}
	list, _ := g.Adjacency() // a file's graph has its arcs from the start
	hash := sha256.New()
	record := binary.LittleEndian.AppendUint32(nil, uint32(g.arcsPerEdge()))
	for v := range list.N {
		record = binary.LittleEndian.AppendUint32(record, uint32(list.OutDegree(v)))
		for arc := list.Start[v]; arc < list.Start[v+1]; arc++ {
			record = binary.LittleEndian.AppendUint32(record, uint32(list.Target[arc]))
			record = binary.LittleEndian.AppendUint64(record, math.Float64bits(list.ArcWeight(arc)))
		}
		hash.Write(record)
		record = record[:0]
	}
	return hex.EncodeToString(hash.Sum(nil))
}
