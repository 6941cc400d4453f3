package spectrum_test

import (
	"fmt"
	"math"
	"testing"

	"pushsum/internal/dev/testkit"
	"pushsum/internal/graph/adjacency"
	"pushsum/internal/graph/spectrum"
	"pushsum/internal/solve/secular"
)

func circulant(n int, jumps ...int) *adjacency.List {
	var table []int32
	for v := range n {
		for _, jump := range jumps {
			table = append(table, int32((v+jump)%n), int32((v+n-jump)%n))
		}
	}
	return adjacency.Regular(2*len(jumps), table)
}

// sameBounds holds two measures against each other in all that the bound uses them for.
func sameBounds(t *testing.T, what string, n int, got, want spectrum.Measure, tolerance float64) {
	t.Helper()
	for _, c := range []secular.Coefficients{{U: 1, Alpha: 1, Total: 1}, {U: 1 / float64(n), Total: 1}, {U: 0.5, Alpha: 0.5, Beta: 0.4, Total: 0.9}} {
		for _, qTilde := range []float64{0.01, 0.5, 0.999, 1 - 1e-9, 1} {
			a := secular.Equation{Measure: got, N: n, Coefficients: c, QTilde: qTilde}
			b := a
			b.Measure = want
			testkit.Close(t, fmt.Sprint(what, c, qTilde), a.Largest().Gap, b.Largest().Gap, tolerance)
		}
	}
}

func TestLanczosMatchesTheClosedFormOnPoorExpanders(t *testing.T) {
	for _, c := range []struct {
		n     int
		jumps []int
	}{{3, []int{1}}, {4, []int{1}}, {101, []int{1}}, {3000, []int{1}}, {3001, []int{1}}, {5000, []int{1, 3}}, {20011, []int{1, 140}}, {4000, []int{1, 17, 290, 1001}}} {
		want, _ := spectrum.Circulant(t.Context(), c.n, c.jumps)
		got, _, err := spectrum.Lanczos(t.Context(), circulant(c.n, c.jumps...))
		if err != nil {
			t.Fatal(err)
		}
		// Rounding mixes the weights of neighbouring eigenvalues, by 1e-16 over their distance.
		sameBounds(t, fmt.Sprint(c), c.n, got, want, 1e-13+1e-15/want[0].Re)
	}
}

func TestLanczosGivesUpPastItsLimit(t *testing.T) {
	if testing.Short() {
		t.Skip("takes 20,000 steps")
	}
	_, _, err := spectrum.Lanczos(t.Context(), circulant(2*spectrum.MaxLanczosSteps+100, 1))
	testkit.Refused(t, err, "did not converge")
}

func TestCompressionChangesNoBound(t *testing.T) {
	for _, sides := range [][]int{{2003}, {4100}, {200001}, {300, 301}, {2, 3, 5000}, {40, 40, 41, 7}, {11, 12, 13, 14, 15, 16}} {
		exact, err := spectrum.Torus(t.Context(), sides)
		if err != nil {
			t.Fatal(err)
		}
		n := 1
		for _, side := range sides {
			n *= side
		}
		direct, errDirect := spectrum.CompressedTorus(t.Context(), sides)
		afterwards, errAfterwards := exact.Compressed(t.Context())
		if errDirect != nil || errAfterwards != nil || max(len(direct), len(afterwards)) > 2000 {
			t.Fatal(sides, len(direct), len(afterwards), errDirect, errAfterwards)
		}
		sameBounds(t, fmt.Sprint(sides), n, direct, exact, 1e-11)
		sameBounds(t, fmt.Sprint(sides), n, afterwards, exact, 1e-11)
	}
}

// On a cycle, Σ 1/ν over the non-zero eigenvalues is (N² − 1)/6.
func TestHugeCycleKeepsAKnownSum(t *testing.T) {
	for _, n := range []int{1e6 + 1, 1e12, math.MaxInt} {
		measure, err := spectrum.CompressedTorus(t.Context(), []int{n})
		if err != nil {
			t.Fatal(err)
		}
		mass, sum, size := 0.0, 0.0, float64(n)
		for _, atom := range measure {
			mass += atom.Weight
			sum += atom.Weight / atom.Re
		}
		testkit.Close(t, "mass", mass, 1-1/size, 1e-14)
		testkit.Close(t, "sum", sum, (size-1/size)/6, 1e-13)
	}
}
