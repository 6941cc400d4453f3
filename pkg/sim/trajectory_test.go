package sim

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"pushsum/internal/dev/testkit"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

func drawCase(t *rapid.T) (graphs.Graph, protocol.Protocol) {
	n, chance := rapid.IntRange(3, 12).Draw(t, "n"), rapid.Float64Range(0.01, 1)
	g := rapid.SampledFrom([]graphs.Graph{
		graphs.Cycle(n), graphs.Star(n), graphs.Exponential(n), graphs.Parse("edges:3:0-1*5,1-2*0.1,0-2*1"),
		graphs.ErdosRenyi(n+10, 0.4, rapid.IntRange(0, 1000).Draw(t, "seed")).LargestComponent(),
	}).Draw(t, "graph")
	each := rapid.SliceOfN(chance, g.N(), g.N())
	p := rapid.SampledFrom([]protocol.Protocol{
		protocol.Async(), protocol.Sync(), protocol.Pairwise(), protocol.Mix(chance.Draw(t, "mix")), protocol.Subset(2),
		protocol.Bernoulli(chance.Draw(t, "ρ")), protocol.Wake(each.Draw(t, "wake")...),
	}).Filter(func(p protocol.Protocol) bool { return p.Check(g) == nil }).Draw(t, "protocol")
	if rapid.Bool().Draw(t, "extended") {
		p = p.WithLoss(1 - chance.Draw(t, "arrives")).WithShares(each.Draw(t, "shares")...)
	}
	return g, p
}

func TestTrajectoryIsTheProductOfTheSampledSteps(t *testing.T) {
	const steps = 40
	testkit.Check(t, func(t *rapid.T) {
		g, p := drawCase(t)
		n, qTilde, seed := g.N(), rapid.Float64Range(0.01, 0.99).Draw(t, "q̃"), rapid.Int().Draw(t, "seed")
		values := rapid.SliceOfN(rapid.Float64Range(-10, 10), n, n).Draw(t, "values")
		sample, err := p.Sample(g, qTilde, steps, seed)
		if err != nil {
			t.Fatal(err)
		}
		settings := Settings{Steps: steps, Seed: seed}
		whole, each := Trajectory(g, p, qTilde, values, settings), VertexTrajectory(g, p, qTilde, values, settings)
		estimates, errors := testkit.Column(t, each, "estimate"), testkit.Column(t, each, "abs_error")
		xs, ws := testkit.Column(t, each, "x"), testkit.Column(t, each, "w")
		mass, worst, lightest := testkit.Column(t, whole, "mass"), testkit.Column(t, whole, "max_error"), testkit.Column(t, whole, "min_weight")

		x, w := mat.NewVecDense(n, slices.Clone(values)), mat.NewVecDense(n, slices.Repeat([]float64{1}, n))
		for step := range steps + 1 {
			if step > 0 {
				x.MulVec(sample[step-1], x)
				w.MulVec(sample[step-1], w)
			}
			for v := range n {
				row, want := step*n+v, x.AtVec(v)/w.AtVec(v)
				testkit.Near(t, "x", xs[row], x.AtVec(v), 1e-11)
				testkit.Close(t, "w", ws[row], w.AtVec(v), 1e-11)
				testkit.Near(t, "estimate", estimates[row], want, 1e-11)
				testkit.Near(t, "error", errors[row], math.Abs(want-floats.Sum(values)/float64(n)), 1e-11)
			}
			testkit.Close(t, "worst error", worst[step], slices.Max(errors[step*n:][:n]), 0)
			testkit.Close(t, "smallest weight", lightest[step], slices.Min(w.RawVector().Data), 1e-11)
			testkit.Near(t, "mass", mass[step], floats.Sum(values), 1e-11)
			testkit.Close(t, "total weight", floats.Sum(ws[step*n:][:n]), float64(n), 1e-13)
		}
	})
}

func TestTrajectoryBelowRoundOff(t *testing.T) {
	df := Trajectory(graphs.Complete(2), protocol.Sync(), 0.495, []float64{1e6 - 1, 1e6 + 1}, Settings{})
	for step, got := range testkit.Column(t, df, "log10_max_error") {
		testkit.Near(t, "log₁₀ of the error", got, -2*float64(step), 1e-10)
	}
	testkit.Close(t, "the error at step 100", testkit.Column(t, df, "max_error")[100], 1e-200, 1e-10)
}

func TestTrajectoryAtConsensus(t *testing.T) {
	g, p := graphs.Complete(4), protocol.Bernoulli(1)
	for _, values := range [][]float64{{0.1, 0.1, 0.1, 0.1}, {0, 0, 0, 0}, {0.1, 0.2, 0.7, 5}, {5e-324, 0, 0, 0}, {1e150, -1e150, 3, 0}} {
		df := Trajectory(g, p, 0.75, values, Settings{Steps: 3})
		for _, got := range testkit.Column(t, df, "log10_max_error")[1:] {
			testkit.Close(t, "log₁₀ of the error", got, math.Inf(-1), 0)
		}
	}
}

func TestEstimatesOutliveTheirWeights(t *testing.T) {
	values := make([]float64, 1000)
	floats.Span(values, 0, 1)
	df := VertexTrajectory(graphs.Star(1000), protocol.Sync(), 0.9, values, Settings{Steps: 600, Every: 600})
	untouched := 0
	estimates, weights := testkit.Column(t, df, "estimate")[1000:], testkit.Column(t, df, "w")[1000:]
	for v, estimate := range estimates {
		testkit.Near(t, "an estimate", estimate, 0.5, 0.5+1e-12)
		if weights[v] == 0 && math.Abs(estimate-values[v]) < 1e-12 {
			untouched++
		}
	}
	// A leaf keeps its own value until the hub first sends to it.
	testkit.Near(t, "leaves that heard nothing", float64(untouched), 999*math.Exp(-600.0/999), 40)
}

func TestReportedSteps(t *testing.T) {
	g, p, values := graphs.Cycle(3), protocol.Async(), []float64{1, 2, 3}
	if got := testkit.Column(t, Trajectory(g, p, 0.5, values, Settings{Steps: 10, Every: 4}), "step"); !slices.Equal(got, []float64{0, 4, 8, 10}) {
		t.Errorf("the steps are %v", got)
	}
	if rows := Trajectory(g, p, 0.5, values, Settings{Steps: 20_000}).Nrow(); rows != 1001 {
		t.Errorf("there are %d rows", rows)
	}
}

func TestVerticesKeepTheirNames(t *testing.T) {
	g := graphs.Parse("edges:5:0-1,2-3,3-4").LargestComponent()
	df := VertexTrajectory(g, protocol.Async(), 0.5, []float64{1, 2, 3}, Settings{Steps: 1})
	if got := df.Col("vertex").Records(); !slices.Equal(got, []string{"2", "3", "4", "2", "3", "4"}) {
		t.Errorf("the vertices are %q", got)
	}
}

func TestBadValuesAreRefused(t *testing.T) {
	for mention, values := range map[string][]float64{
		"0 initial values": nil, "vertex 1 is NaN": {1, math.NaN(), 3}, "-Inf": {math.Inf(-1), 0, 0}, "1e+151": {0, 0, 1e151},
	} {
		testkit.Refused(t, Trajectory(graphs.Cycle(3), protocol.Async(), 0.5, values, Settings{}).Err, "sim:", mention)
	}
}
