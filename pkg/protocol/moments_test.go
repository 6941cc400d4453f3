package protocol

import (
	"slices"
	"testing"

	"pushsum/internal/dev/testkit"
	"pushsum/pkg/graphs"
)

func TestMomentsNeedNoArcs(t *testing.T) {
	const n = 1 << 57
	for spec, want := range map[string][4]float64{
		"async":                  {1.0 / n, 0, 0, 1},
		"mix:0.25":               {1.0 / n, 0, 0.75, 0.25 + 0.75/57},
		"bernoulli:1":            {1, 1, 1, 1.0 / 57},
		"bernoulli:1+loss:0.25":  {0.75, 0.75, 0.75, 1.0 / 57},
		"sync":                   {1, 1, 0, 1},
		"subset:3":               {3.0 / n, 2.0 / (n - 1), 0, 1},
		"wake:0.25":              {0.25, 0.25, 0, 1},
		"moments:0.5,0.6,0,0.75": {0.5, 0.6, 0, 0.75},
	} {
		df := Parse(spec).Moments(graphs.Hypercube(57))
		for i, name := range []string{"u", "alpha", "beta", "r2"} {
			testkit.Close(t, spec+" "+name, testkit.Cell(t, df, name), want[i], 1e-15)
		}
	}
	testkit.Refused(t, Pairwise().Moments(graphs.Hypercube(57)).Err, "limit")
}

func TestMomentsOfEachVertex(t *testing.T) {
	df := Pairwise().Moments(graphs.Path(3))
	if u := testkit.Column(t, df, "u"); !slices.Equal(u, []float64{0.5, 1, 0.5}) {
		t.Errorf("u is %v", u)
	}
	// A sender is always joined by one of the two others.
	if alpha := testkit.Column(t, df, "alpha"); !slices.Equal(alpha, []float64{0.5, 0.5, 0.5}) {
		t.Errorf("α is %v", alpha)
	}
}
