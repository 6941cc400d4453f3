package design

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"pushsum/internal/graph/network"
)

// An Offer says which links may be added. Its fields are those of tune.Links, which documents them.
type Offer struct {
	Candidates    [][2]int
	Range, Weight float64
	Together      bool
}

// list returns the candidates in increasing order, each once.
func (o Offer) list(all *links) ([]network.Edge, error) {
	if !(o.Weight >= 0 && o.Weight < math.Inf(1)) {
		return nil, fmt.Errorf("tune: Weight is %v; it must be positive, or 0 for the median of the graph's weights", o.Weight)
	}
	inRange, err := o.reach(all.graph)
	if err != nil {
		return nil, err
	}
	pairs, err := o.pairs(all)
	if err != nil {
		return nil, err
	}
	weights := slices.Sorted(slices.Values(all.weights()))
	var edges []network.Edge
	for _, pair := range pairs {
		if inRange(pair[0], pair[1]) {
			edges = append(edges, all.oriented(network.Edge{From: pair[0], To: pair[1], Weight: cmp.Or(o.Weight, weights[len(weights)/2])}))
		}
	}
	if len(edges) == 0 {
		return nil, fmt.Errorf("tune: no link that could be added to %s is within the Range %v", all.graph.Label(), o.Range)
	}
	slices.SortFunc(edges, network.ByEnds)
	return slices.Compact(edges), nil
}

// pairs returns at least one.
func (o Offer) pairs(all *links) (pairs [][2]int, err error) {
	g := all.graph
	for _, c := range o.Candidates {
		switch {
		case min(c[0], c[1]) < 0 || max(c[0], c[1]) >= g.N() || c[0] == c[1]:
			return nil, fmt.Errorf("tune: the candidate %d-%d must join two different vertices from 0 to %d", c[0], c[1], g.N()-1)
		case all.has(c[0], c[1]):
			return nil, fmt.Errorf("tune: the candidate %d-%d is a link of %s already", c[0], c[1], g.Label())
		}
	}
	if len(o.Candidates) > 0 {
		return o.Candidates, nil
	} else if o.Candidates != nil {
		return nil, errors.New("tune: Candidates is empty; give some, or leave it nil for all pairs of vertices")
	}
	for from := range g.N() {
		for to := range g.N() {
			if (from < to || from > to && all.oneWay()) && !all.has(from, to) {
				pairs = append(pairs, [2]int{from, to})
			}
		}
	}
	if pairs == nil {
		return nil, fmt.Errorf("tune: %s has every link already", g.Label())
	}
	return pairs, nil
}

// reach returns the test of whether two vertices are within the range, by the rule that joins positions into a graph.
func (o Offer) reach(g *network.Network) (func(from, to int) bool, error) {
	if o.Range == 0 {
		return func(int, int) bool { return true }, nil
	}
	points, n := g.Points(), g.N()
	if points == nil {
		return nil, fmt.Errorf("tune: Range needs the vertices' positions, and %s has none; make it with graphs.FromPositions or from a file of positions, or give Candidates", g.Label())
	}
	near, err := network.WithinRange(points, o.Range, n*n)
	if err != nil {
		return nil, fmt.Errorf("tune: %w, or 0 for any distance", err)
	}
	isNear := make([]bool, n*n)
	for _, e := range near {
		isNear[e.From*n+e.To], isNear[e.To*n+e.From] = true, true
	}
	return func(from, to int) bool { return isNear[from*n+to] }, nil
}
