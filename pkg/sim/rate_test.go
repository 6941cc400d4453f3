package sim

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"pushsum/internal/dev/testkit"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
)

func mustEstimate(t *testing.T, graph, spec string, qTilde float64, settings Settings) Result {
	t.Helper()
	result, err := Estimate(graphs.Parse(graph), protocol.Parse(spec), qTilde, settings)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestRatesThatAreKnownExactly(t *testing.T) {
	for _, c := range []struct {
		graph, protocol string
		qTilde, factor  float64
	}{
		{"complete:2", "sync", 0.495, 0.01},
		{"complete:2", "sync", 0.5 + 0x1p-34, 0x1p-33},
		{"complete:2", "async", 0.999, 0.001}, // det A
		{"complete:4", "bernoulli:1", 0.5, 1.0 / 3},
		{"complete:50", "bernoulli:1", 0.9702, 0.01},
		{"cycle:6", "bernoulli:1", 0.5, 0.75},
		{"star:300", "sync", 0.9, 0.8}, // the hub's x is multiplied by 1 − 2q̃, and weights underflow
	} {
		r := mustEstimate(t, c.graph, c.protocol, c.qTilde, Settings{Steps: 2000, Replicas: 2})
		for _, got := range []float64{r.Rate, r.CILow, r.CIHigh} {
			testkit.Close(t, c.graph+" "+c.protocol, got, math.Log(c.factor), 1e-7)
		}
		if !(r.Zeta < 0.01 && r.Zeta > 1.01*r.Rate) || !r.Settled {
			t.Errorf("%s %s: got %+v", c.graph, c.protocol, r)
		}
	}
}

// On a complete graph every vector that adds up to 0 shrinks alike, so ζ has no bias.
func TestZetaWithoutBias(t *testing.T) {
	for _, steps := range []int{1, 2, 777} {
		r := mustEstimate(t, "complete:9", "bernoulli:1", 0.8, Settings{Steps: steps})
		testkit.Close(t, "ζ", r.Zeta, math.Log(0.1), 1e-12)
	}
}

func TestExactConsensus(t *testing.T) {
	for _, c := range []struct {
		graph, protocol string
		qTilde          float64
	}{
		{"complete:2", "sync", 0.5}, {"complete:2", "bernoulli:0.1", 0.5}, {"complete:3", "bernoulli:1", 2.0 / 3},
		{"complete:4", "bernoulli:1", 0.75}, {"complete:256", "bernoulli:1", 255.0 / 256}, {"cycle:4", "pairwise", 0.5},
	} {
		r := mustEstimate(t, c.graph, c.protocol, c.qTilde, Settings{Steps: maxSteps})
		for _, got := range []float64{r.Rate, r.CILow, r.CIHigh, r.Zeta} {
			testkit.Close(t, c.graph+" "+c.protocol, got, math.Inf(-1), 0)
		}
	}
}

func TestThePapersTorus(t *testing.T) {
	df := Rate(graphs.Torus(5, 6, 7), protocol.Bernoulli(0.01), 0.1, Settings{Seed: 1})
	for name, want := range map[string]float64{"n": 210, "steps": 20000, "replicas": 8, "seed": 1, "columns": 14, "burn_in": 10000} {
		testkit.Close(t, name, testkit.Cell(t, df, name), want, 0)
	}
	// So small a share leaves little noise, and the rate is within 0.3% of the bound.
	references := testkit.References(t, "bound.csv")
	reference := references[slices.IndexFunc(references, func(r testkit.Reference) bool {
		return r.Graph == "torus:5x6x7" && r.Protocol == "bernoulli:0.01" && r.QTilde == 0.1
	})]
	testkit.Close(t, "rate", testkit.Cell(t, df, "rate"), math.Log1p(-reference.Gap)/2, 0.01)
	_, zeta := textbookRun(t, graphs.Torus(5, 6, 7), 0.01, 0.1, 20_000, 14, 8)
	testkit.Close(t, "ζ", testkit.Cell(t, df, "zeta"), zeta, 0.01)
	testkit.Close(t, "settled", testkit.Cell(t, df, "settled"), 1, 0)
}

// Far from the best share the bound is loose, so only another simulator can say.
func TestRateMatchesTheTextbookWhereTheBoundIsLoose(t *testing.T) {
	want, _ := textbookRun(t, graphs.Petersen(), 0.3, 0.9, 60, 1, 4000)
	got := mustEstimate(t, "petersen", "bernoulli:0.3", 0.9, Settings{Steps: 60, Columns: 1, Replicas: 4000})
	testkit.Close(t, "rate", got.Rate, want, 0.02)
	if bound := testkit.Cell(t, rate.Bound(graphs.Petersen(), protocol.Bernoulli(0.3), 0.9), "rate"); !(want < 1.1*bound) {
		t.Errorf("the rate %v is too near the bound %v to show anything", want, bound)
	}
}

func TestRatesDoNotExceedTheReferenceBounds(t *testing.T) {
	for i, row := range testkit.References(t, "general.csv") {
		r := mustEstimate(t, row.Graph, row.Protocol, row.QTilde, Settings{Steps: 4000, Seed: i})
		// Three half-widths are seven standard errors, as there are many rows.
		if bound := math.Log1p(-row.Gap) / 2; !(r.Rate-3*(r.Rate-r.CILow) <= bound && r.Rate >= 3*bound) {
			t.Errorf("%+v: the bound is %v, and the simulation gave %+v", row, bound, r)
		}
	}
}

// On two vertices the error is multiplied by det A, so the rate is E log |det A|.
func TestIntervalsCoverTheTrueRate(t *testing.T) {
	const seeds = 600
	g, p, truth := graphs.Complete(2), protocol.Bernoulli(0.4), 0.0
	if err := p.Outcomes(g, 0.8, func(probability float64, a *mat.Dense) { truth += probability * math.Log(math.Abs(mat.Det(a))) }); err != nil {
		t.Fatal(err)
	}
	covered := 0.0
	for seed := range seeds {
		if r := mustEstimate(t, g.String(), p.String(), 0.8, Settings{Steps: 200, Replicas: 4, Seed: seed}); r.CILow <= truth && truth <= r.CIHigh {
			covered++
		}
	}
	testkit.Near(t, "coverage", covered/seeds, 0.95, 0.03)
}

func TestAShortRunSaysSo(t *testing.T) {
	r := mustEstimate(t, "cycle:1000", "async", 0.5, Settings{Steps: 20_000, Replicas: 2})
	bound := testkit.Cell(t, rate.Bound(graphs.Cycle(1000), protocol.Async(), 0.5), "rate")
	if r.Settled || !(r.Rate <= 100*bound) {
		t.Errorf("got %+v, and the bound is %v", r, bound)
	}
	if r := mustEstimate(t, "petersen", "bernoulli:1e-30", 0.5, Settings{}); r.Settled || r.Rate != 0 {
		t.Errorf("without a message: got %+v", r)
	}
}

func TestOneReplicaHasNoInterval(t *testing.T) {
	r := mustEstimate(t, "petersen", "sync", 0.5, Settings{Steps: 100, Replicas: 1})
	if !(r.Rate < 0 && math.IsInf(r.CILow, -1) && math.IsInf(r.CIHigh, 1)) {
		t.Errorf("got %+v", r)
	}
}
