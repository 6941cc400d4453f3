package network

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"pushsum/internal/graph/suffix"
)

// Components returns the number of (strongly) connected components.
func (g *Network) Components() int {
	if g.components == nil {
		return 1
	}
	return len(g.components())
}

// CheckConnected returns an error unless push-sum can reach consensus on the
// graph: it needs two vertices or more, and a path from each to each.
func (g *Network) CheckConnected() error {
	if g.n < 2 {
		return fmt.Errorf("graphs: %s has one vertex; averaging needs at least 2", g.Label())
	}
	count := g.Components()
	if count == 1 {
		return nil
	}
	const listed = 8
	var sizes []string
	for _, component := range g.components()[:min(count, listed)] {
		sizes = append(sizes, strconv.Itoa(len(component)))
	}
	if count > listed {
		sizes = append(sizes, "…")
	}
	fault := "disconnected"
	if g.directed {
		fault = "not strongly connected"
	}
	return fmt.Errorf("graphs: %s is %s: it has %d components, of sizes %s; take the largest with LargestComponent, or add %s to the spec",
		g.Label(), fault, count, strings.Join(sizes, ", "), suffix.Largest)
}

// LargestComponent returns the largest (strongly) connected component, whose
// vertices keep their order and names. A connected graph is returned as it is.
func (g *Network) LargestComponent() (*Network, error) {
	if g.Components() == 1 {
		return g, nil
	}
	kept := g.components()[0]
	part := EdgeList{
		Spec: g.spec + suffix.Largest, N: len(kept), Directed: g.directed, FromFile: g.fromFile,
		Notes: append(g.Notes(), fmt.Sprintf("kept the largest of %d components: %d of %d vertices", g.Components(), len(kept), g.n)),
	}
	number := slices.Repeat([]int{-1}, g.n)
	for i, v := range kept {
		number[v] = i
		part.Names = append(part.Names, g.Name(int(v)))
		if g.positions != nil {
			part.Positions = append(part.Positions, g.positions[v])
		}
		if g.space != nil {
			part.Space = append(part.Space, g.space[v])
		}
	}
	edges, err := g.Edges()
	if err != nil {
		return nil, err
	}
	for _, e := range edges {
		if from, to := number[e.From], number[e.To]; from >= 0 && to >= 0 {
			part.Edges = append(part.Edges, Edge{from, to, e.Weight})
		}
	}
	largest, err := FromEdges(part)
	if err == nil {
		largest.notice = g.notice // the cut was asked for, so it is no news
	}
	return largest, err
}
