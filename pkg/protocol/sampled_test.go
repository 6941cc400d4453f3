package protocol

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	"pushsum/internal/dev/testkit"
	"pushsum/pkg/graphs"
)

func checkSampled(t *testing.T, g graphs.Graph, p Protocol) {
	df := p.SampledMoments(g, 5000, 1)
	sampled, stdError := testkit.Column(t, df, "sampled"), testkit.Column(t, df, "std_error")
	for i, formula := range testkit.Column(t, df, "formula") {
		testkit.Near(t, p.String()+" "+df.Col("moment").Elem(i).String(), sampled[i], formula, 5*stdError[i]+1e-12)
	}
}

func TestSampledMomentsMatchTheFormulas(t *testing.T) {
	onEachSmallCase(t, func(t *testing.T, g graphs.Graph, p Protocol) {
		// Two live arcs at once are too rare there for a standard error to be known.
		if first, _ := cutSuffix(p.String()); first != "bernoulli:0.03" {
			checkSampled(t, g, p)
		}
	})
	for _, p := range []Protocol{Bernoulli(0.02), Bernoulli(0.7).WithLoss(0.2), Subset(50), Wake(0.01), Mix(0.4)} {
		checkSampled(t, graphs.Torus(5, 6, 7), p)
	}
}

func TestStandardErrorIsTheSpreadOverSeeds(t *testing.T) {
	var sampled, stdErrors [4][]float64
	for seed := range 400 {
		df := Bernoulli(0.4).SampledMoments(graphs.Petersen(), 100, seed)
		for i := range 4 {
			sampled[i] = append(sampled[i], testkit.Column(t, df, "sampled")[i])
			stdErrors[i] = append(stdErrors[i], testkit.Column(t, df, "std_error")[i])
		}
	}
	for i := range 4 {
		testkit.Close(t, "standard error", stat.Mean(stdErrors[i], nil), stat.StdDev(sampled[i], nil), 0.15)
	}
}

func TestSampledMomentsRefuse(t *testing.T) {
	g := graphs.Petersen()
	testkit.Refused(t, Async().SampledMoments(g, 1, 1).Err, "from 2 to")
	testkit.Refused(t, Async().SampledMoments(g, math.MaxInt, 1).Err, "from 2 to")
	testkit.Refused(t, FromMoments(0.1, 0, 0, 1).SampledMoments(g, 10, 1).Err, "only moments")
	testkit.Refused(t, Async().SampledMoments(graphs.Hypercube(57), 10, 1).Err, "limit")
}
