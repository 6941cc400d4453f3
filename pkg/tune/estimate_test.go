package tune_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"pushsum/internal/dev/testkit"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
	"pushsum/pkg/tune"
)

func TestTheOptimumOfALargeStarIsAtItsKink(t *testing.T) {
	g, p := graphs.Star(4001), protocol.Sync()
	best := tune.Optimum(g, p)
	testkit.Close(t, "q̃", testkit.Cell(t, best, "q_tilde"), 2.0/3, 0.01)
	if low, high := testkit.Cell(t, best, "gap_low"), testkit.Cell(t, best, "gap_high"); !(low <= 8.0/9 && 8.0/9 <= high && high < 1.02*low) {
		t.Errorf("the interval is from %v to %v", low, high)
	}
	columns := strings.Fields("graph protocol n q_tilde q xi1 gap rate method at_boundary convex evaluations gap_low gap_high")
	if !slices.Equal(best.Names(), columns) || best.Col("method").Val(0) != "estimate" {
		t.Errorf("got %v", best.Records())
	}
}

func TestEstimatedOptimumAgainstTheExactOne(t *testing.T) {
	for _, c := range [][2]string{{"regular:60:4:1", "sync"}, {"grid:7x8", "bernoulli:0.3"}, {"grid:7x8", "laplacian"}, {"star:5", "async"}} {
		g, p := graphs.Parse(c[0]), protocol.Parse(c[1])
		got, want := tune.EstimatedOptimum(g, p, rate.Settings{}), tune.Optimum(g, p)
		testkit.Close(t, c[0]+" "+c[1], testkit.Cell(t, got, "gap"), testkit.Cell(t, want, "gap"), 0.01)
		if got.Col("method").Val(0) != "estimate" || got.Col("at_boundary").Val(0) != want.Col("at_boundary").Val(0) {
			t.Errorf("got %v, want %v", got.Records(), want.Records())
		}
	}
	g, p := graphs.Grid(8, 8), protocol.Sync()
	testkit.Refused(t, tune.EstimatedOptimum(g, p, rate.Settings{Accuracy: 2}).Err, "accuracy")
	if err := tune.EstimatedOptimum(g, p, rate.Settings{Context: testkit.StopAfter(300)}).Err; !errors.Is(err, context.Canceled) {
		t.Errorf("a stopped search gave %v", err)
	}
}

func TestRankDoesNotSeparateGapsInsideAnInterval(t *testing.T) {
	ranked := tune.Rank([]graphs.Graph{graphs.Cycle(9), graphs.Star(4001), graphs.Star(9)}, protocol.Sync())
	ranks, lows := testkit.Column(t, ranked, "rank"), ranked.Col("gap_low").Float()
	if !slices.Equal(ranks, []float64{1, 1, 3}) || !(lows[0] > 0.88) || !math.IsNaN(lows[1]) {
		t.Errorf("got %v", ranked.Records())
	}
}
