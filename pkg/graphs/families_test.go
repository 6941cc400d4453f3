package graphs_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/topo"
	"gonum.org/v1/gonum/mat"

	"pushsum/internal/dev/testkit"
	"pushsum/pkg/graphs"
)

// The sizes and diameters are textbook values.
var knownGraphs = []struct {
	spec                       string
	n, edges, degree, diameter int
}{
	{"cycle:2", 2, 1, 1, 1}, {"cycle:7", 7, 7, 2, 3}, {"cycle:12", 12, 12, 2, 6},
	{"complete:2", 2, 1, 1, 1}, {"complete:6", 6, 15, 5, 1},
	{"torus:2x2x2", 8, 12, 3, 3}, {"torus:1x5", 5, 5, 2, 2}, {"torus:2x3x4", 24, 60, 5, 4}, {"torus:6x6x6", 216, 648, 6, 9},
	{"hypercube:1", 2, 1, 1, 1}, {"hypercube:5", 32, 80, 5, 5},
	{"circulant:12:1,6", 12, 18, 3, 3}, {"circulant:9:1,8,-2,10", 9, 18, 4, 2},
	{"hamming:3:3", 27, 81, 6, 3}, {"johnson:4:2", 6, 12, 4, 2}, {"johnson:7:4", 35, 210, 12, 3}, {"johnson:2:1", 2, 1, 1, 1},
	{"kneser:7:3", 35, 70, 4, 3}, {"kneser:8:2", 28, 210, 15, 2}, {"kneser:2:1", 2, 1, 1, 1}, {"petersen", 10, 15, 3, 2},
	{"paley:5", 5, 5, 2, 2}, {"paley:29", 29, 203, 14, 2},
	{"exponential:2", 2, 2, 1, 1}, {"exponential:16", 16, 64, 4, 4}, {"exponential:12", 12, 48, 4, 3}, {"directed-circulant:9:1", 9, 9, 1, 8},
	{"cayley:1,0,2/1,2,0", 6, 9, 3, 2}, {"cayley:1,0,2,3/0,2,1,3/0,1,3,2", 24, 36, 3, 6},
	{"path:6", 6, 5, 0, 5}, {"star:6", 6, 5, 0, 2}, {"grid:3x4", 12, 17, 0, 5},
	{"edges:3:0-1*2.5,1-2*1", 3, 2, 0, 2}, {"arcs:3:0-1,1-2,2-0", 3, 3, 1, 2},
}

func TestFamiliesHaveTheirKnownShape(t *testing.T) {
	for _, want := range knownGraphs {
		g := graphs.Parse(want.spec)
		built, err := g.Gonum()
		if err != nil {
			t.Fatal(err)
		}
		diameter := 0
		for v := range int64(g.N()) {
			unweighted := struct{ graph.Graph }{built}
			distances := path.DijkstraFrom(built.Node(v), unweighted)
			for w := range int64(g.N()) {
				diameter = max(diameter, int(distances.WeightTo(w)))
			}
		}
		got := want
		got.spec, got.n, got.edges, got.degree, got.diameter = g.String(), g.N(), g.Edges().Nrow(), g.Degree(), diameter
		if got != want || testkit.Cell(t, g.Summary(), "edges") != float64(want.edges) {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}

func TestClosedFormsMatchTheDenseSpectrum(t *testing.T) {
	for _, known := range knownGraphs {
		g := graphs.Parse(known.spec)
		columns := []string{"nu", "multiplicity", "weight"}
		if g.Directed() {
			columns = append(columns, "lambda_imag")
		}
		for _, column := range columns {
			closed, dense := testkit.Column(t, g.Spectrum(), column), testkit.Column(t, g.DenseSpectrum(), column)
			if !slices.EqualFunc(closed, dense, func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }) {
				t.Errorf("%v, %s: closed form %v, dense %v", g, column, closed, dense)
			}
		}
	}
}

func TestSpectralMeasureCountsClosedWalks(t *testing.T) {
	for _, spec := range []string{"cayley:2,0,1,3,4/0,3,2,4,1", "cayley:4,2,1,0,3/3,0,1,4,2", "petersen", "grid:3x4"} {
		g := graphs.Parse(spec)
		p, err := g.Transition()
		if err != nil {
			t.Fatal(err)
		}
		weights := testkit.Column(t, g.SpectralMeasure(), "weight")
		for _, length := range []int{0, 1, 2, 7, 20, 200} {
			var power mat.Dense
			power.Pow(p, length)
			mean := 0.0
			for i, lambda := range testkit.Column(t, g.SpectralMeasure(), "lambda") {
				mean += weights[i] * math.Pow(lambda, float64(length))
			}
			testkit.Near(t, spec, mean, power.Trace()/float64(g.N()), 1e-14)
		}
	}
}

func TestHugeFamiliesKeepExactMultiplicities(t *testing.T) {
	for _, spec := range []string{"hypercube:62", "complete:9223372036854775807", "johnson:64:32", "kneser:61:30", "hamming:18:11", "paley:1000000009"} {
		g := graphs.Parse(spec)
		counts, err := g.Spectrum().Col("multiplicity").Int()
		if err != nil {
			t.Fatal(spec, g.Err(), err)
		}
		total := 0
		for _, count := range counts {
			total += count
		}
		if total != g.N() {
			t.Errorf("%s: the multiplicities add up to %d, not %d", spec, total, g.N())
		}
	}
}

func TestGonumKeepsTheDirection(t *testing.T) {
	ring, _ := graphs.DirectedCirculant(5, 1).Gonum()
	if directed := ring.(graph.Directed); !directed.HasEdgeFromTo(0, 1) || directed.HasEdgeFromTo(1, 0) {
		t.Error("the ring does not run from 0 to 1 only")
	}
	sparse := graphs.ErdosRenyi(200, 0.008, 1)
	built, _ := sparse.Gonum()
	components := topo.ConnectedComponents(built.(graph.Undirected))
	largest := slices.MaxFunc(components, func(a, b []graph.Node) int { return len(a) - len(b) })
	if got := testkit.Cell(t, sparse.Summary(), "components"); int(got) != len(components) || sparse.LargestComponent().N() != len(largest) {
		t.Errorf("%v components, the largest of %d; gonum finds %d and %d", got, sparse.LargestComponent().N(), len(components), len(largest))
	}
}
