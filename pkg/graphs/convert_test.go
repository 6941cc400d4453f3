package graphs_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/go-gota/gota/dataframe"
	"gonum.org/v1/gonum/graph/encoding/graph6"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/mat"

	"pushsum/internal/dev/testkit"
	"pushsum/internal/output/frame"
	"pushsum/pkg/graphs"
)

func TestConversionsUndoGonumAndEdges(t *testing.T) {
	for _, spec := range []string{"petersen", "exponential:6", "edges:3:0-1*3.2e-09,1-2*0.30000000000000004", "arcs:3:0-1*2,1-0,1-2,2-0"} {
		g := graphs.Parse(spec)
		copied, err := g.Gonum()
		if err != nil {
			t.Fatal(err)
		}
		direction := map[bool]string{true: "directed", false: "undirected"}[g.Directed()]
		for _, back := range []graphs.Graph{graphs.FromGonum(copied), graphs.FromFrame(g.Edges(), direction)} {
			checkSameEdges(t, back, g)
			checkSameEdges(t, graphs.Parse(back.String()), g)
		}
	}
	named := graphs.Read(sampleFiles + "square-spreadsheet.csv")
	checkSameEdges(t, graphs.FromFrame(named.Edges()), named)
}

func TestFromGonum(t *testing.T) {
	checkSameEdges(t, graphs.FromGonum(graph6.Graph("Bw")), graphs.Cycle(3))

	g := simple.NewWeightedUndirectedGraph(0, 0)
	g.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(30), T: simple.Node(-4), W: 2})
	g.AddNode(simple.Node(7))
	if got := graphs.FromGonum(g); got.String() != "edges:3:0-2" || !slices.Equal(got.Names(), []string{"-4", "7", "30"}) {
		t.Errorf("got %s with the names %v", got, got.Names())
	}
	g.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(7), T: simple.Node(30), W: math.NaN()})
	testkit.Refused(t, graphs.FromGonum(g).Err(), "from 7 to 30", "NaN")
	testkit.Refused(t, graphs.FromGonum(simple.NewDirectedGraph()).Err(), "no vertices")
	testkit.Refused(t, graphs.FromGonum(nil).Err(), "nil")
	testkit.Refused(t, graphs.FromGonum((*simple.DirectedGraph)(nil)).Err(), "nil")
}

func TestFromMatrix(t *testing.T) {
	band := mat.NewSymBandDense(4, 1, []float64{0, 1, 0, 1, 0, 1, 0, 0})
	checkSameEdges(t, graphs.FromMatrix(band), graphs.Path(4))
	checkSameEdges(t, graphs.FromMatrix(mat.NewDense(3, 3, []float64{5, 1, 0, 0, 0, 1, 1, 0, 0})), graphs.DirectedCirculant(3, 1))
	testkit.Refused(t, graphs.FromMatrix(mat.NewDense(2, 3, nil)).Err(), "2 rows and 3 columns")
	testkit.Refused(t, graphs.FromMatrix(mat.NewDense(2, 2, []float64{0, -1, 1, 0})).Err(), "(0, 1) is -1")
	testkit.Refused(t, graphs.FromMatrix(&mat.Dense{}).Err(), "empty")
	testkit.Refused(t, graphs.FromMatrix(nil).Err(), "nil")
}

func TestFromFrame(t *testing.T) {
	a, b := frame.Floats("a", []float64{0, 1}), frame.Ints("b", []int{1, 2})
	checkSameEdges(t, graphs.FromFrame(frame.New(a, b)), graphs.Path(3))
	km := frame.New(frame.Floats("km", []float64{2, 3}), a, b)
	checkSameEdges(t, graphs.FromFrame(km, "from:a", "to:b", "weight:km"), graphs.Parse("edges:3:0-1*2,1-2*3"))

	testkit.Refused(t, graphs.FromFrame(frame.New(a, b, frame.Floats("weight", []float64{1, math.NaN()}))).Err(), "row 2", "missing")
	testkit.Refused(t, graphs.FromFrame(frame.New(frame.Floats("a", []float64{0, math.NaN()}), b)).Err(), "row 2", "missing")
	testkit.Refused(t, graphs.FromFrame(frame.New(a)).Err(), "two vertices")
	testkit.Refused(t, graphs.FromFrame(dataframe.DataFrame{}).Err(), "no edges")
	testkit.Refused(t, graphs.FromFrame(frame.Fail(errors.New("an earlier fault"))).Err(), "an earlier fault")
}

func ExampleFromMatrix() {
	fmt.Println(graphs.FromMatrix(mat.NewDense(3, 3, []float64{
		0, 2, 0,
		2, 0, 1,
		0, 1, 0,
	})))
	// Output: edges:3:0-1*2,1-2*1
}
