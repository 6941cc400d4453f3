package chebyshev

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"pushsum/internal/dev/testkit"
)

func diagonal(values []float64) Operator {
	return func(x []float64, use func(int, []float64)) error {
		use(0, floats.MulTo(make([]float64, len(x)), values, x))
		return nil
	}
}

func TestInverseLeavesAChebyshevPolynomial(t *testing.T) {
	values, ones := floats.Span(make([]float64, 16), 1.5, 9.5), slices.Repeat([]float64{1}, 16)
	for degree := range 6 {
		p, got := Inverse{Shift: 0.5, Middle: 5, Focus: 0.8, Degree: degree}, make([]float64, 16)
		if err := p.Apply(diagonal(values), got, ones, make([]float64, 16)); err != nil {
			t.Fatal(err)
		}
		for i, value := range values {
			order := float64(degree + 1)
			want := math.Cos(order*math.Acos((5.5-value)/4)) / math.Cosh(order*math.Acosh(1/0.8))
			testkit.Near(t, "the residual", 1-(value-0.5)*got[i], want, 1e-14)
		}
	}
}
