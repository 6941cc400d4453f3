package datasets_test

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"pushsum/datasets"
	"pushsum/internal/dev/testkit"
	"pushsum/pkg/show"
)

func ExampleLoad() {
	show.Table(datasets.Load("paper-graphs"), "name", "n", "degree", "nu2")
	// Output:
	// name     n  degree       nu2
	// A5      60       4  0.190983
	// S5     120       4  0.156930
	// torus  210       6  0.125503
	// S6     720       4  0.165490
}

func ExampleGraph() {
	fmt.Println(datasets.Graph("S5"))
	// Output: cayley:4,2,1,0,3/3,0,1,4,2
}

func TestEveryColumnIsDescribed(t *testing.T) {
	readme := string(show.Must(os.ReadFile("README.md")))
	t.Chdir(t.TempDir())
	for _, name := range datasets.Names() {
		df := datasets.Load(name + ".csv")
		if df.Err != nil || df.Nrow() == 0 {
			t.Errorf("%s has %d rows: %v", name, df.Nrow(), df.Err)
		}
		for _, word := range append(df.Names(), name) {
			if !strings.Contains(readme, "`"+word+"`") {
				t.Errorf("README.md does not describe `%s` of %s", word, name)
			}
		}
	}
}

func TestUnknownNamesListTheKnown(t *testing.T) {
	testkit.Refused(t, datasets.Load("../go.mod").Err, "../go.mod", "paper-graphs")
	testkit.Refused(t, datasets.Graph("S99").Err(), "S99", "Petersen")
}

// The second-largest adjacency eigenvalues of these graphs are classical.
func TestGraphsDeserveTheirNames(t *testing.T) {
	for name, want := range map[string]struct{ n, degree, eigenvalue float64 }{
		"octahedron":             {6, 4, 0},
		"Wagner":                 {8, 3, 1},
		"Petersen":               {10, 3, 1},
		"Clebsch":                {16, 5, 1},
		"Shrikhande":             {16, 6, 2},
		"Nauru":                  {24, 3, 2},
		"truncated tetrahedron":  {12, 3, 2},
		"permutohedron":          {24, 3, 1 + math.Sqrt2},
		"odd graph O4":           {35, 4, 2},
		"rook 8x8":               {64, 14, 6},
		"truncated icosahedron":  {60, 3, 2.7565982539},
		"complete bipartite 4x4": {8, 4, 0},
	} {
		summary := datasets.Graph(strings.ToUpper(name)).Summary()
		testkit.Near(t, name+": vertices", testkit.Cell(t, summary, "n"), want.n, 0)
		testkit.Near(t, name+": degree", testkit.Cell(t, summary, "max_degree"), want.degree, 0)
		testkit.Near(t, name+": ν₂", testkit.Cell(t, summary, "nu2"), 1-want.eigenvalue/want.degree, 1e-9)
	}
}
