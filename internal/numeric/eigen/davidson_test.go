package eigen

import (
	"context"
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"pushsum/internal/dev/testkit"
)

const length = 64

// drift is tridiagonal, with 2 on the diagonal, −1 below it and −0.9 above it.
var drift = Operator{
	Apply: func(w, v []float64) error {
		floats.ScaleTo(w, 2, v)
		floats.AddScaled(w[1:], -1, v[:length-1])
		floats.AddScaled(w[:length-1], -0.9, v[1:])
		return nil
	},
	Decode: func([]float64) {},
	Purify: func([]float64) {},
}

// sweep solves with the lower triangle of drift.
func sweep(dst, r []float64, _ float64) error {
	before := 0.0
	for i := range dst {
		dst[i] = (r[i] + before) / 2
		before = dst[i]
	}
	return nil
}

func least(ctx context.Context, precondition Preconditioner, patience int) (Result, error) {
	d := NewDavidson(length, 16)
	floats.AddConst(1, d.Guess())
	return d.Least(ctx, drift, Search{
		Precondition: precondition, Alternative: precondition, Patience: func() int { return patience }, Report: func(float64) {},
	})
}

func TestLeastEigenvalueOfADrift(t *testing.T) {
	got, err := least(t.Context(), sweep, 100)
	if err != nil || !(got.Condition >= 1) {
		t.Fatalf("got %v, error %v", got, err)
	}
	testkit.Close(t, "the eigenvalue", got.Value, 2-2*math.Sqrt(0.9)*math.Cos(math.Pi/(length+1)), Tolerance)
}

func TestLeastSaysWhyItStopped(t *testing.T) {
	_, err := least(t.Context(), sweep, 1)
	testkit.Refused(t, err, "residual is still")
	_, err = least(t.Context(), func(_, _ []float64, _ float64) error { return errors.New("broken") }, 100)
	testkit.Refused(t, err, "broken")
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(errors.New("enough"))
	_, err = least(ctx, sweep, 100)
	testkit.Refused(t, err, "enough")
}

func TestSolveLeavesTheAllowedResidual(t *testing.T) {
	b, image := make([]float64, length), make([]float64, length)
	b[7] = 1
	x, err := NewDavidson(length, length).Solve(t.Context(), drift, sweep, b, 1e-10)
	if err != nil || drift.Apply(image, x) != nil {
		t.Fatal(err)
	}
	floats.Sub(image, b)
	testkit.Near(t, "the residual", math.Sqrt(floats.Dot(image, image)), 0, 1e-10)
}
