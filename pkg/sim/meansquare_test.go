package sim

import (
	"math"
	"testing"

	"pushsum/internal/dev/testkit"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
)

func TestMeanSquareMatchesTheExactCurve(t *testing.T) {
	for graph, spec := range map[string]string{"petersen": "bernoulli:0.4+loss:0.2", "star:6": "async", "cycle:5": "pairwise"} {
		g, p := graphs.Parse(graph), protocol.Parse(spec)
		df := MeanSquare(g, p, 0.4, Settings{Steps: 12, Every: 4, Replicas: 4000})
		got, high := testkit.Column(t, df, "mean_square"), testkit.Column(t, df, "ci_high")
		for i, want := range testkit.Column(t, rate.MeanSquare(g, p, 0.4, 0, 4, 8, 12), "mean_square") {
			testkit.Near(t, graph, got[i], want, 2*(high[i]-got[i])+1e-12)
			testkit.Close(t, "the interval's end on "+graph, high[i], got[i], 0.1)
		}
	}
}

func TestMeanSquareBeyondFloats(t *testing.T) {
	g, p := graphs.Complete(2), protocol.Sync()
	logs := testkit.Column(t, MeanSquare(g, p, 0.495, Settings{Replicas: 2}), "log_mean_square")
	testkit.Close(t, "log at step 1000", logs[1000], 2000*math.Log(0.01), 1e-12)
	df := MeanSquare(g, p, 0.5, Settings{Steps: 1})
	for _, name := range []string{"mean_square", "ci_low", "ci_high"} {
		testkit.Close(t, name+" at consensus", testkit.Column(t, df, name)[1], 0, 0)
	}
}
