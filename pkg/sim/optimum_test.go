package sim

import (
	"math"
	"testing"

	"pushsum/internal/dev/testkit"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

func TestOptimumOfADeterministicProtocol(t *testing.T) {
	// The best q̃ is 2/(ν₂ + ν_max).
	for graph, want := range map[string]float64{"petersen": 6.0 / 7, "hypercube:3": 0.75, "complete:2": 0.5} {
		df := Optimum(graphs.Parse(graph), protocol.Bernoulli(1), Settings{Steps: 2000, Replicas: 3})
		testkit.Near(t, graph, testkit.Cell(t, df, "q_tilde"), want, 0.004)
		testkit.Near(t, graph+", low end", testkit.Cell(t, df, "q_tilde_low"), want-0.005, 0.005)
		testkit.Near(t, graph+", high end", testkit.Cell(t, df, "q_tilde_high"), want+0.005, 0.005)
		testkit.Close(t, "at_boundary", testkit.Cell(t, df, "at_boundary"), 0, 0)
	}
}

func TestOptimumAtTheBoundary(t *testing.T) {
	df := Optimum(graphs.Complete(2), protocol.Async(), Settings{Steps: 100})
	for name, want := range map[string]float64{"q_tilde": 0.99, "q_tilde_high": 1, "at_boundary": 1, "rate": math.Log(0.01)} {
		testkit.Close(t, name, testkit.Cell(t, df, name), want, 1e-12)
	}
}

func TestOptimumIntervalsCoverTheBestOfALongRun(t *testing.T) {
	const seeds = 40
	g, p := graphs.Petersen(), protocol.Sync()
	truth := testkit.Cell(t, Optimum(g, p, Settings{Steps: 20_000, BurnIn: 200, Seed: -1}), "q_tilde")
	covered, width := 0, 0.0
	for seed := range seeds {
		df := Optimum(g, p, Settings{Steps: 400, Seed: seed})
		low, high := testkit.Cell(t, df, "q_tilde_low"), testkit.Cell(t, df, "q_tilde_high")
		width += (high - low) / seeds
		if low <= truth && truth <= high {
			covered++
		}
	}
	t.Logf("%d of %d intervals cover %v, and their mean width is %.3f", covered, seeds, truth, width)
	if covered < seeds-5 || !(width <= 0.2) {
		t.Fail()
	}
}

// In 20,000 steps these tiny factors take the error down only sevenfold.
func TestOptimumSearchesAtALengthThatSettles(t *testing.T) {
	if testing.Short() {
		t.Skip("takes some seconds")
	}
	g, p := graphs.Path(3), protocol.Parse("bernoulli:1+shares:1e-4,1e-4,1e-4")
	df := Optimum(g, p, Settings{Replicas: 2})
	steps := int(testkit.Cell(t, df, "steps"))
	if steps <= defaultSteps || testkit.Cell(t, df, "settled") != 1 {
		t.Errorf("got %v", df.Records())
	}
	given := Optimum(g, p, Settings{Steps: steps, Replicas: 2})
	for _, name := range []string{"q_tilde", "q_tilde_low", "rate"} {
		testkit.Close(t, name, testkit.Cell(t, df, name), testkit.Cell(t, given, name), 0)
	}
}

func TestOptimumIsReproducedByRate(t *testing.T) {
	settings := Settings{Steps: 300, Seed: 5}
	df := Optimum(graphs.Cycle(6), protocol.Sync(), settings)
	again := mustEstimate(t, "cycle:6", "sync", testkit.Cell(t, df, "q_tilde"), settings)
	testkit.Close(t, "rate", testkit.Cell(t, df, "rate"), again.Rate, 0)
}
