package tune_test

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pushsum/internal/base/notice"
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
	testkit.Refused(t, tune.Rank([]graphs.Graph{graphs.Petersen(), graphs.Cycle(5)}, protocol.Bernoulli(7)).Err, "7")
	testkit.Refused(t, tune.Rank([]graphs.Graph{graphs.Parse("nonsense"), graphs.Parse("edges:3:0-1")}, protocol.Sync()).Err, "none of the 2", "nonsense")
}

func TestRankKeepsGoingPastAFailure(t *testing.T) {
	var announced []string
	notice.SetDisplay(func(headline, details string) { announced = append(announced, headline+": "+details) })
	t.Cleanup(func() { notice.SetDisplay(func(string, string) {}) })

	p := protocol.Pairwise()
	// The last passes the protocol's check, and is refused by the solver.
	ranked := tune.Rank([]graphs.Graph{
		graphs.Parse("nonsense"), graphs.Cycle(8), graphs.Parse("edges:3:0-1"), graphs.DirectedCirculant(5, 1), graphs.Complete(8), graphs.Circulant(1<<30, 1, 2),
	}, p)
	sound := tune.Rank([]graphs.Graph{graphs.Cycle(8), graphs.Complete(8)}, p)
	if ranked.Err != nil || !slices.Equal(ranked.Names(), append(sound.Names(), "reason")) {
		t.Fatalf("got the columns %v and %v", ranked.Names(), ranked.Err)
	}
	if got := ranked.Subset([]int{0, 1}).Drop("reason"); !reflect.DeepEqual(got.Maps(), sound.Maps()) {
		t.Errorf("failures changed the other rows from %v to %v", sound, got)
	}
	const want = "[1 2 NaN NaN NaN NaN] [complete:8 cycle:8  edges:3:0-1 directed-circulant:5:1 circulant:1073741824:1,2]"
	if got := fmt.Sprint(ranked.Col("rank"), ranked.Col("graph")); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	for row, mention := range []string{"", "", "nonsense", "disconnected", "no reverse", "the limit for the general operator"} {
		reason, gap := ranked.Col("reason").Records()[row], ranked.Col("gap").Float()[row]
		if !strings.Contains(reason, mention) || (reason == "") != (mention == "") || math.IsNaN(gap) != (mention != "") {
			t.Errorf("row %d has the gap %v and the reason %q, want %q", row, gap, reason, mention)
		}
	}
	if len(announced) != 1 || !strings.Contains(announced[0], "4 of 6 graphs") {
		t.Errorf("announced %q", announced)
	}
}

func TestAFailedScheduleHasNoKnownEnd(t *testing.T) {
	ranked := tune.Rank([]graphs.Graph{graphs.Parse("edges:3:0-1"), graphs.Exponential(8)}, protocol.Rotate())
	if got := fmt.Sprint(ranked.Col("exact_after").Float(), ranked.Names()[ranked.Ncol()-2:]); got != "[3 NaN] [exact_after reason]" {
		t.Errorf("got %s", got)
	}
}

func ExampleRank() {
	ranked := tune.Rank([]graphs.Graph{graphs.Circulant(64, 1, 2, 3), graphs.Hypercube(6), graphs.Torus(4, 4, 4), graphs.Circulant(64, 1, 4, 25)}, protocol.Sync())
	fmt.Println(ranked.Col("rank"), ranked.Col("graph"))
	// Output: [1 2 2 4] [circulant:64:1,4,25 hypercube:6 torus:4x4x4 circulant:64:1,2,3]
}
