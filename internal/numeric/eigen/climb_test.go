package eigen

import (
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"pushsum/internal/dev/testkit"
)

// climbDrifts climbs G(x) = (1 − x)·drift + x·(a·drift + b), with the drift's eigenvectors.
func climbDrifts(t *testing.T, a, b float64) (Peak, error) {
	d := NewDavidson(length, 16)
	floats.AddConst(1, d.Guess())
	return d.Climb(t.Context(), Family{
		Apply: func(atZero, atOne, v []float64) error {
			err := drift.Apply(atZero, v)
			floats.ScaleTo(atOne, a, atZero)
			floats.AddScaled(atOne, b, v)
			return err
		},
		Decode: drift.Decode,
		Precondition: func(float64) Preconditioner {
			return func(dst, r []float64, _ float64) error { // many steps of Richardson's iteration
				clear(dst)
				image := make([]float64, length)
				for range 2000 {
					_ = drift.Apply(image, dst) // it never fails
					floats.AddScaled(dst, 0.25, r)
					floats.AddScaled(dst, -0.25, image)
				}
				return nil
			}
		},
	}, 0.5, 1e-10, func(float64) {})
}

func TestClimbFindsTheTopOfAParabola(t *testing.T) {
	least := 2 - 2*math.Sqrt(0.9)*math.Cos(math.Pi/(length+1))
	// The height is x·(1 − (1 − a)·x)·least.
	for a, want := range map[float64]float64{0.1: 1 / 1.8, 0.45: 1 / 1.1, 0.8: 1} {
		peak, err := climbDrifts(t, a, 0)
		if err != nil {
			t.Fatalf("a = %v: %v", a, err)
		}
		height := func(x float64) float64 { return x * (1 - (1-a)*x) * least }
		testkit.Close(t, "the true height there", height(peak.X), height(want), 1e-10)
		testkit.Close(t, "the height", peak.Height, height(want), peak.Doubt)
	}
}

// All eigenvalues cross at x = ⅔, where the rising height of the first gives way to the falling one of the last.
func TestClimbGivesUpAtAKink(t *testing.T) {
	if peak, err := climbDrifts(t, -0.5, 2.5); !errors.Is(err, ErrNoSmoothPeak) {
		t.Errorf("got x = %v, error %v", peak.X, err)
	}
}
