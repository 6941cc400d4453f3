package graphs_test

import (
	"math"
	"strings"
	"testing"

	"pushsum/internal/dev/testkit"
	"pushsum/internal/graph/network"
	"pushsum/pkg/graphs"
)

func TestRandomCayleyGraphsSpanTheirGroup(t *testing.T) {
	factorial := 2
	for k := 3; k <= 9; k++ {
		factorial *= k
		for seed := range 10 {
			count := 2 + seed%2
			symmetric, alternating := graphs.RandomSymmetricCayley(k, count, seed), graphs.RandomAlternatingCayley(k+1, count, seed)
			if symmetric.N() != factorial || 2*alternating.N() != factorial*(k+1) || strings.Count(symmetric.String(), "/") != count-1 {
				t.Errorf("k = %d: got %v and %v", k, symmetric, alternating)
			}
		}
	}
	testkit.Refused(t, graphs.RandomSymmetricCayley(20, 2, 1).Err(), "S_20", "limit")
	testkit.Refused(t, graphs.RandomSymmetricCayley(math.MaxInt, 2, 1).Err(), "limit")
	testkit.Refused(t, graphs.RandomSymmetricCayley(5, 1, 1).Err(), "from 2")
	testkit.Refused(t, graphs.RandomSymmetricCayley(3, 5, 1).Err(), "it has 4")
	testkit.Refused(t, graphs.RandomAlternatingCayley(2, 1, 1).Err(), "at least 3")
}

func TestRandomRegularIsRegular(t *testing.T) {
	for n := 2; n <= 30; n++ {
		for degree := 1 + n%2; degree < n; degree += 1 + n%2 {
			if g := graphs.RandomRegular(n, degree, n); g.Degree() != degree || g.Notes() != nil {
				t.Errorf("%v has degree %d and the notes %v", g, g.Degree(), g.Notes())
			}
		}
	}
}

func TestErdosRenyiJoinsEachPairEquallyOften(t *testing.T) {
	const n, p, trials = 5, 0.3, 4000
	var counts [n][n]float64
	for seed := range trials {
		net, _ := network.Handle(graphs.ErdosRenyi(n, p, seed)).Open()
		edges, _ := net.Edges()
		for _, e := range edges {
			counts[e.From][e.To]++
		}
	}
	for to := range n {
		for from := range to {
			testkit.Near(t, "frequency", counts[from][to]/trials, p, 4*math.Sqrt(p*(1-p)/trials))
		}
	}
	if edges := graphs.ErdosRenyi(7, 1, 1).Edges().Nrow(); edges != 21 {
		t.Errorf("at p = 1 there are %d of 21 edges", edges)
	}
}

func TestRandomGeometricJoinsExactlyTheNearPairs(t *testing.T) {
	for _, radius := range []float64{0.02, 0.1, 0.34, 2} {
		net, _ := network.Handle(graphs.RandomGeometric(300, radius, 1)).Open()
		points, near := net.Positions(), 0
		for i, a := range points {
			for _, b := range points[:i] {
				if math.Hypot(a[0]-b[0], a[1]-b[1]) <= radius {
					near++
				}
			}
		}
		testkit.Close(t, "edges", net.Arcs()/2, float64(near), 0)
	}
}

// Stored results name these graphs by their seed, so what a seed gives may never change.
func TestSeedsKeepTheirGraphs(t *testing.T) {
	for spec, want := range map[string]string{
		"regular:6:3:1":       "edges:6:0-1,0-3,0-4,1-4,1-5,2-3,2-4,2-5,3-5",
		"erdos-renyi:6:0.4:1": "edges:6:0-1,0-3,0-4,1-2,1-4,2-5,3-4",
		"geometric:6:0.5:1":   "edges:6:0-1,0-2,1-2,1-5,2-5,3-4",
	} {
		net, _ := network.Handle(graphs.Parse(spec)).Open()
		edges, _ := net.Edges()
		if spelled, _ := network.FromEdges(network.EdgeList{N: net.N(), Edges: edges}); spelled.Spec() != want {
			t.Errorf("%s is now %s", spec, spelled.Spec())
		}
	}
}
