package graphs

import (
	"fmt"
	"strings"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/network"
)

// maxGenerated bounds the vertices and the edges of a generated graph with no symmetry.
const maxGenerated = 10_000_000

func init() {
	registerInts("star:N", func(v []int) Graph { return Star(v[0]) })
	registerLinks("edges:N:0-1,1-2", false)
	registerLinks("arcs:N:0-1,1-0", true)
}

func checkGenerated(spec string, vertices int, edges float64) error {
	switch {
	case vertices < 2:
		return fmt.Errorf("graphs: %s: the number of vertices is %d, and must be at least 2", printable.Shorten(spec), vertices)
	case vertices > maxGenerated || edges > maxGenerated:
		return fmt.Errorf("graphs: %s has %d vertices and about %.0f edges, and the limit on each is %d",
			printable.Shorten(spec), vertices, edges, maxGenerated)
	}
	return nil
}

// Star returns "star:N", in which vertex 0 is joined to each of the other n − 1.
func Star(n int) Graph {
	spec := fmt.Sprintf("star:%d", n)
	if err := checkGenerated(spec, n, float64(n)-1); err != nil {
		return wrap(nil, err)
	}
	edges := make([]network.Edge, n-1)
	for i := range edges {
		edges[i].To = i + 1
	}
	return wrap(network.FromEdges(network.EdgeList{Spec: spec, N: n, Edges: edges}))
}

// registerLinks reads the spec that spells a graph out.
func registerLinks(form string, directed bool) {
	registerFields(form, func(f *fields) func() Graph {
		list := network.EdgeList{N: f.int(), Directed: directed}
		list.Edges = f.toLinks(f.next())
		return func() Graph { return wrap(network.FromEdges(list)) }
	})
}

// toLinks reads links between commas. A link may end in a weight, as in 0-1*2.5.
func (f *fields) toLinks(text string) (links []network.Edge) {
	for link := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' }) {
		ends, weight, weighted := strings.Cut(link, "*")
		from, to, _ := strings.Cut(ends, "-")
		edge := network.Edge{From: f.toInt(from), To: f.toInt(to), Weight: 1}
		if weighted {
			if edge.Weight = f.toFloat(weight); edge.Weight == 0 {
				f.fail("a weight is 0, and must be positive")
			}
		}
		links = append(links, edge)
	}
	return links
}
