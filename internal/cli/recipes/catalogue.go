package recipes

import (
	"slices"

	"github.com/go-gota/gota/dataframe"

	"pushsum/pkg/graphs"
	"pushsum/pkg/show"
)

type namedGraph struct{ name, spec string }

const (
	specS5 = "cayley:4,2,1,0,3/3,0,1,4,2"
	specS6 = "cayley:4,0,2,1,5,3/2,3,5,4,0,1"
)

var paperGraphs = []namedGraph{
	{"A5", "cayley:2,0,1,3,4/0,3,2,4,1"},
	{"S5", specS5},
	{"torus", "torus:5x6x7"},
	{"S6", specS6},
}

var otherGraphs = []namedGraph{
	{"triangle", "complete:3"},
	{"square", "cycle:4"},
	{"tetrahedron", "complete:4"},
	{"octahedron", "johnson:4:2"},
	{"triangular prism", "torus:2x3"},
	{"utility", "circulant:6:1,3"},
	{"cube", "hypercube:3"},
	{"Wagner", "circulant:8:1,4"},
	{"complete bipartite 4x4", "circulant:8:1,3"},
	{"Petersen", "petersen"},
	{"truncated tetrahedron", "cayley:1,2,0,3/1,0,3,2"},
	{"Paley 13", "paley:13"},
	{"tesseract", "hypercube:4"},
	{"Clebsch", "cayley:1,0,2,3,4,5,6,7/0,1,3,2,4,5,6,7/0,1,2,3,5,4,6,7/0,1,2,3,4,5,7,6/1,0,3,2,5,4,7,6"},
	{"Shrikhande", "cayley:1,2,3,0,4,5,6,7/0,1,2,3,5,6,7,4/1,2,3,0,5,6,7,4"},
	{"Nauru", "cayley:1,0,2,3/2,1,0,3/3,1,2,0"},
	{"permutohedron", "cayley:1,0,2,3/0,2,1,3/0,1,3,2"},
	{"triangular T8", "johnson:8:2"},
	{"odd graph O4", "kneser:7:3"},
	{"truncated icosahedron", "cayley:1,2,3,4,0/1,0,3,2,4"},
	{"rook 8x8", "hamming:2:8"},
	{"ring 100", "cycle:100"},
	{"complete 100", "complete:100"},
	{"Paley 101", "paley:101"},
	{"pancake 5", "cayley:1,0,2,3,4/2,1,0,3,4/3,2,1,0,4/4,3,2,1,0"},
	{"torus 32x32", "torus:32x32"},
	{"hypercube 10", "hypercube:10"},
	{"S7", "cayley:3,2,4,1,6,5,0/1,4,3,5,2,0,6"},
	{"S8", "cayley:5,4,0,6,3,1,7,2/3,6,1,2,5,0,7,4"},
}

func transitiveGraphs() dataframe.DataFrame {
	return describe(slices.Concat(paperGraphs, otherGraphs)).Arrange(dataframe.Sort("n"))
}

func describe(list []namedGraph) dataframe.DataFrame {
	frames := make([]dataframe.DataFrame, len(list))
	for i, g := range list {
		frames[i] = show.With(graphs.Parse(g.spec).Summary(), "name", func(show.Row) string { return g.name })
	}
	return show.Stack(frames...).Rename("degree", "max_degree").Select([]string{"name", "graph", "n", "degree", "nu2", "nu_max"})
}
