package tune_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pushsum/internal/dev/testkit"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/tune"
)

func TestRankMatchesBruteForce(t *testing.T) {
	candidates := []graphs.Graph{
		graphs.Circulant(16, 1, 2), graphs.Torus(4, 4), graphs.Grid(4, 4), graphs.Circulant(16, 1, 6), graphs.Hypercube(4), graphs.Cycle(16),
	}
	p := protocol.Sync()
	brute := map[string]float64{}
	for _, g := range candidates {
		brute[g.String()] = bruteForceRate(t, g, p, 100)
	}
	ranked := tune.Rank(candidates, p)
	ranks, specs := testkit.Column(t, ranked, "rank"), ranked.Col("graph").Records()
	for row, spec := range specs {
		want := 1.0
		for _, other := range brute {
			if other < brute[spec]*(1+1e-9) {
				want++
			}
		}
		if ranks[row] != want {
			t.Errorf("%s has rank %v, and %v by brute force", spec, ranks[row], want)
		}
	}
	// The 4×4 torus is the 4-cube.
	torus := slices.Index(specs, "torus:4x4")
	if !slices.IsSorted(ranks) || specs[torus+1] != "hypercube:4" || ranks[torus] != ranks[torus+1] {
		t.Errorf("got %v with ranks %v", specs, ranks)
	}
}

func TestRankRefusesBadInput(t *testing.T) {
	if tune.Rank(nil, protocol.Sync()).Err == nil {
		t.Error("no graphs were ranked without an error")
	}
	err := tune.Rank([]graphs.Graph{graphs.Petersen(), graphs.Parse("nonsense")}, protocol.Sync()).Err
	if err == nil || !strings.Contains(err.Error(), "nonsense") {
		t.Errorf("got %v, want the bad graph's error", err)
	}
}

func ExampleRank() {
	ranked := tune.Rank([]graphs.Graph{graphs.Circulant(64, 1, 2, 3), graphs.Hypercube(6), graphs.Torus(4, 4, 4), graphs.Circulant(64, 1, 4, 25)}, protocol.Sync())
	fmt.Println(ranked.Col("rank"), ranked.Col("graph"))
	// Output: [1 2 2 4] [circulant:64:1,4,25 hypercube:6 torus:4x4x4 circulant:64:1,2,3]
}
