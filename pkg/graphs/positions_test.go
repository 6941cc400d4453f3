package graphs_test

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"pushsum/internal/dev/testkit"
	"pushsum/internal/graph/network"
	"pushsum/pkg/graphs"
)

func positionsOf(t interface{ Fatal(...any) }, g graphs.Graph) [][2]float64 {
	net, err := network.Handle(g).Open()
	if err != nil {
		t.Fatal(err)
	}
	return net.Positions()
}

func TestPositionsOnALatticeMakeAGrid(t *testing.T) {
	var x, y []float64
	for v := range 25 {
		x, y = append(x, 500_000+0.1*float64(v/5)), append(y, 5_200_000+0.1*float64(v%5))
	}
	if got, want := graphs.FromPositions(x, y, 0.1).Edges().Maps(), graphs.Grid(5, 5).Edges().Maps(); len(want) == 0 || !reflect.DeepEqual(got, want) {
		t.Errorf("the edges are %v, want %v", got, want)
	}
}

func TestPositionsSurviveTheirSpec(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(2, 12).Draw(t, "n")
		coordinates := rapid.SliceOfN(rapid.Float64(), n, n)
		x, y := coordinates.Draw(t, "x"), coordinates.Draw(t, "y")
		whole := graphs.FromPositions(x, y, rapid.Float64Min(5e-324).Draw(t, "range"))
		for v, position := range positionsOf(t, whole) {
			if position != [2]float64{x[v], y[v]} || strings.Contains(whole.String(), "+") {
				t.Errorf("vertex %d of %v lies at %v", v, whole, position)
			}
		}
		for _, g := range []graphs.Graph{whole, whole.LargestComponent()} {
			again := graphs.Parse(g.String())
			if again.String() != g.String() || !slices.Equal(positionsOf(t, again), positionsOf(t, g)) || !reflect.DeepEqual(again.Edges().Maps(), g.Edges().Maps()) {
				t.Errorf("%v came back as %v", g, again)
			}
		}
	})
}

func TestPointsMayHaveExponentsBesideASuffix(t *testing.T) {
	g := graphs.Parse("points:1e+06:0,0/1e+22,0/0,1e+06+largest")
	if want := "points:1000000:0,0/1e22,0/0,1000000+largest"; g.String() != want || !slices.Equal(positionsOf(t, g), [][2]float64{{0, 0}, {0, 1e6}}) {
		t.Errorf("got %v at %v, want %s", g, positionsOf(t, g), want)
	}
}

func TestBadPositionsNameTheirFault(t *testing.T) {
	two := []float64{0, 1}
	for mention, g := range map[string]graphs.Graph{
		"2 values of x and 1 of y": graphs.FromPositions(two, two[:1], 1),
		"at least 2":               graphs.FromPositions(nil, nil, 1),
		"point 1 has y = NaN":      graphs.FromPositions(two, []float64{0, math.NaN()}, 1),
		"the range is 0":           graphs.FromPositions(two, two, 0),
		"more than 10000000 pairs": graphs.FromPositions(make([]float64, 5000), make([]float64, 5000), 1),
		"x = +Inf":                 graphs.Parse("points:1:Inf,0/0,0"),
		`"1,2,3" is not a point`:   graphs.Parse("points:1:0,0/1,2,3"),
		`"" is not a point`:        graphs.Parse("points:1:0,0/1,2/"),
		`"north" is not a number`:  graphs.Parse("points:1:0,0/1,north"),
		"missing":                  graphs.Parse("points:1"),
	} {
		testkit.Refused(t, g.Err(), "graphs: ", mention)
	}
}
