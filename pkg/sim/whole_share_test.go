package sim

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"pushsum/internal/dev/testkit"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

const smallDigraph = "arcs:4:0-1,1-2,2-3,3-0,0-2"

// ratioStep is the matrix of classical ratio consensus on smallDigraph.
var ratioStep = mat.NewDense(4, 4, []float64{
	1.0 / 3, 0, 0, 0.5,
	1.0 / 3, 0.5, 0, 0,
	1.0 / 3, 0.5, 0.5, 0,
	0, 0, 0.5, 0.5,
})

func TestRatioConsensusIsThePowersOfItsMatrix(t *testing.T) {
	const steps = 12
	g, p, values := graphs.Parse(smallDigraph), protocol.Ratio(), []float64{3, -1, 0.5, 8}
	run := VertexTrajectory(g, p, 1, values, Settings{Steps: steps})
	x, w, absError := testkit.Column(t, run, "x"), testkit.Column(t, run, "w"), testkit.Column(t, run, "abs_error")
	maxError := testkit.Column(t, Trajectory(g, p, 1, values, Settings{Steps: steps}), "max_error")
	curve := testkit.Column(t, MeanSquare(g, p, 1, Settings{Steps: steps, Replicas: 4000}), "mean_square")
	for step := range steps + 1 {
		var power mat.Dense
		power.Pow(ratioStep, step)
		worst, meanSquare := 0.0, 0.0
		for v := range 4 {
			wantX, wantW := mat.Dot(power.RowView(v), mat.NewVecDense(4, values)), mat.Sum(power.RowView(v))
			wantError := math.Abs(wantX/wantW - 10.5/4)
			testkit.Close(t, "x", x[4*step+v], wantX, 1e-13)
			testkit.Close(t, "w", w[4*step+v], wantW, 1e-13)
			testkit.Near(t, "abs_error", absError[4*step+v], wantError, 1e-13)
			worst = max(worst, wantError)
			meanSquare += mat.Dot(power.RowView(v), power.RowView(v)) - wantW*wantW/4
		}
		testkit.Near(t, "max_error", maxError[step], worst, 1e-13)
		testkit.Close(t, "mean_square", curve[step], meanSquare, 0.05) // over four standard errors of 8,000 starts
	}
}

func TestTheRateOfRatioConsensusIsItsSecondEigenvalue(t *testing.T) {
	var eigen mat.Eigen
	if !eigen.Factorize(ratioStep, mat.EigenNone) {
		t.Fatal("no eigenvalues")
	}
	second := 0.0
	for _, value := range eigen.Values(nil) {
		if size := cmplx.Abs(value); size < 1-1e-9 {
			second = max(second, size)
		}
	}
	r := mustEstimate(t, smallDigraph, "ratio", 1, Settings{})
	if testkit.Close(t, "rate", r.Rate, math.Log(second), 1e-3); !r.Settled {
		t.Errorf("%+v has not settled", r)
	}
	if r := mustEstimate(t, "complete:5", "ratio", 1, Settings{}); !math.IsInf(r.Rate, -1) {
		t.Errorf("one step averages a complete graph, but the rate is %v", r.Rate)
	}
}

func sendingPart(part float64) protocol.Protocol {
	return protocol.EachVertex("part", func(s *protocol.Step, v int) { s.Send(v, s.Neighbour(v), part) })
}

func TestTheWholeShareNeedsEveryVertexToKeepSome(t *testing.T) {
	g := graphs.Petersen()
	halves := slices.Repeat([]float64{0.5}, 10)
	for _, c := range []struct {
		p       protocol.Protocol
		refusal string
	}{
		{protocol.Metropolis(), ""},
		{protocol.Sync().WithShares(halves...), ""},
		{sendingPart(0.9), ""},
		{protocol.Sync().WithShares(append([]float64{1}, halves[1:]...)...), "no weight"},
		{protocol.Mixture([]float64{0.5, 0.5}, protocol.Ratio(), protocol.Async()), "no weight"},
		{sendingPart(1), "vertex 0"},
		{protocol.FromMoments(1, 1, 0, 1), "only moments"},
	} {
		for name, call := range calls(g, c.p, 1) {
			switch err := call(Settings{Steps: 20}); {
			case c.refusal == "" && err != nil:
				t.Errorf("%s with %s: %v", name, c.p, err)
			case c.refusal != "" && name != "Optimum":
				testkit.Refused(t, err, c.refusal)
			}
		}
	}
	broken := sendingPart(1.5)
	if got, want := Rate(g, broken, 1, Settings{}).Err, Rate(g, broken, 0.5, Settings{}).Err; got == nil || fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("a broken rule gave %v at 1, and %v below it", got, want)
	}
}

func TestOptimumGoesOnToOneWhereThatIsAllowed(t *testing.T) {
	// A step on two vertices takes the error to |1 − 2·factor·q̃| of itself.
	for factor, want := range map[float64]float64{0.4: 1, 0.5 / 0.9925: 0.9925, 0.5 / 0.7025: 0.7025} {
		df := Optimum(graphs.Complete(2), protocol.Sync().WithShares(factor, factor), Settings{Steps: 100, Replicas: 2})
		qTilde := testkit.Cell(t, df, "q_tilde")
		testkit.Near(t, "q_tilde", qTilde, want, 0.004)
		testkit.Close(t, "rate", testkit.Cell(t, df, "rate"), math.Log(math.Abs(1-2*factor*qTilde)), 1e-9)
		if atBoundary := testkit.Cell(t, df, "at_boundary") == 1; atBoundary != (want == 1) || !(testkit.Cell(t, df, "q_tilde_high") >= want) {
			t.Errorf("got %v", df.Records())
		}
	}
}
