package protocol

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"pushsum/internal/dev/testkit"
	"pushsum/pkg/graphs"
)

// A chi-squared test of the whole distribution of A, not only of its moments.
func TestSamplesFollowTheOutcomes(t *testing.T) {
	const qTilde, steps = 0.8, 5000
	key := func(a *mat.Dense) (rounded [16]int32) {
		for i, entry := range a.RawMatrix().Data {
			rounded[i] = int32(math.Round(entry * 1e6))
		}
		return rounded
	}
	onEachSmallCase(t, func(t *testing.T, g graphs.Graph, p Protocol) {
		expected, seen := map[[16]int32]float64{}, map[[16]int32]float64{}
		if err := p.Outcomes(g, qTilde, func(probability float64, a *mat.Dense) { expected[key(a)] += probability * steps }); err != nil {
			t.Fatal(err)
		}
		sample, err := p.Sample(g, qTilde, steps, 1)
		if err != nil {
			t.Fatal(err)
		}
		for _, a := range sample {
			if seen[key(a)]++; expected[key(a)] == 0 {
				t.Fatalf("an impossible step was drawn:\n%v", mat.Formatted(a))
			}
		}
		statistic, cells, rareSeen, rareExpected := 0.0, 0, 0.0, 0.0
		add := func(seen, expected float64) {
			statistic, cells = statistic+(seen-expected)*(seen-expected)/expected, cells+1
		}
		for k, count := range expected {
			if count >= 10 {
				add(seen[k], count)
			} else {
				rareSeen, rareExpected = rareSeen+seen[k], rareExpected+count
			}
		}
		if rareExpected >= 5 {
			add(rareSeen, rareExpected)
		}
		if cells == 0 || math.IsNaN(rareExpected) || cells > 1 && !(distuv.ChiSquared{K: float64(cells - 1)}.Survival(statistic) >= 1e-6) {
			t.Errorf("χ² is %.1f over %v cells", statistic, cells)
		}
	})
}

func TestMatricesAreStochasticAtOne(t *testing.T) {
	g, p := graphs.Complete(10), Mix(0.5).WithLoss(0.1)
	check := func(_ float64, a *mat.Dense) {
		for v := range 10 {
			testkit.Close(t, "a column's sum", mat.Sum(a.ColView(v)), 1, 1e-15)
		}
		if least := slices.Min(a.RawMatrix().Data); !(least >= 0) {
			t.Fatalf("an entry is %v", least)
		}
	}
	sample, err := p.Sample(g, 1, 100, 1)
	if err != nil {
		t.Fatal(err)
	}
	for _, a := range sample {
		check(0, a)
	}
	if err := p.Outcomes(g, 1, check); err != nil {
		t.Fatal(err)
	}
}

func TestMatricesRefuse(t *testing.T) {
	g := graphs.Petersen()
	never := func(float64, *mat.Dense) { t.Fatal("a refused enumeration began") }
	testkit.Refused(t, Bernoulli(0.5).Outcomes(g, 0.5, never), "1.073742e+09 outcomes", "2097152")
	testkit.Refused(t, Sync().Outcomes(graphs.Cycle(22), 0.5, never), "4194304 outcomes")
	testkit.Refused(t, Async().Outcomes(graphs.Hypercube(57), 0.5, never), "at most 1600")
	testkit.Refused(t, Async().Outcomes(g, math.NaN(), never), "NaN", "(0, 1]")
	testkit.Refused(t, Async().Outcomes(g, 0.5, nil), "nil")
	testkit.Refused(t, FromMoments(0.1, 0, 0, 1).Outcomes(g, 0.5, never), "only moments")
	for _, steps := range []int{0, -1, math.MaxInt} {
		_, err := Async().Sample(g, 0.5, steps, 1)
		testkit.Refused(t, err, "at least one")
	}
	_, err := Async().Sample(graphs.Hypercube(57), 0.5, 1, 1)
	testkit.Refused(t, err, "134217728 entries")
}
