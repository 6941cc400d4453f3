package spectrum

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"pushsum/internal/dev/testkit"
)

func TestAddedAnglesKeepTheirRelativeAccuracy(t *testing.T) {
	for _, n := range []int{2, 7, 1 << tableBits, 1<<tableBits + 1, 1_000_003, 2*MaxModes + 1} {
		c := newCircle(n)
		for j := 0; j <= n; j += 1 + j/1000 {
			for _, place := range []int{j, n - j} {
				testkit.Close(t, "sine", c.quarter(place), math.Sin(math.Pi/2*(float64(place)/float64(n))), 1e-15)
			}
		}
	}
}

// The mean of λᵗ is the chance that a walk is back after t steps.
func TestLongDirectedSpectrumCountsClosedWalks(t *testing.T) {
	for _, n := range []int{100_000, 100_003} {
		measure, err := DirectedCirculant(t.Context(), n, []int{1, 2, n - 3})
		if err != nil || !slices.IsSortedFunc(measure, func(a, b Atom) int { return int(math.Round((a.Re - b.Re) * 1e12)) }) {
			t.Fatalf("n = %d: the atoms are out of order, or %v", n, err)
		}
		for steps, want := range []float64{1, 0, 0, 6.0 / 27, 4.0 / 81} {
			mean := complex(1/float64(n), 0)
			for _, atom := range measure {
				mean += complex(atom.Weight, 0) * cmplx.Pow(complex(1-atom.Re, -atom.Im), complex(float64(steps), 0))
			}
			testkit.Near(t, "the chance to be back", cmplx.Abs(mean-complex(want, 0)), 0, 1e-11)
		}
	}
}
