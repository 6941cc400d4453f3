package chebyshev

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"pushsum/internal/dev/testkit"
)

func TestWalkWeightsSumToThePower(t *testing.T) {
	for _, move := range []float64{1e-200, 1e-9, 0.3, 0.9, 1} {
		for _, steps := range []float64{0, 1, 2, 57, 1000, 100001} {
			weights := walkWeights(move, steps)
			for _, angle := range []float64{1e-3, 0.02, 1, math.Pi} {
				got := 0.0
				for k, weight := range weights {
					got += weight * math.Cos(float64(k)*angle)
				}
				want := math.Pow(1-2*move*math.Pow(math.Sin(angle/2), 2), steps)
				testkit.Near(t, fmt.Sprint("the series for ", move, steps, angle), got, want, 1e-16*(10+steps))
			}
		}
	}
}

func TestSeriesSumsToThePower(t *testing.T) {
	const unit, steps = 0.1, 200
	values := floats.Span(make([]float64, 16), 0.2, 3)
	p := NewPower(unit, 0.2, 3)
	current, change, sum := slices.Repeat([]float64{1}, 16), make([]float64, 16), make([]float64, 16)
	for k, weight := range p.Weights(steps) {
		floats.AddScaled(sum, weight, current)
		if err := p.Advance(diagonal(values), func([]float64) {}, k+1, current, change); err != nil {
			t.Fatal(err)
		}
	}
	for i, value := range values {
		testkit.Near(t, "the power", sum[i], math.Pow(1-unit*value, steps)/math.Exp(steps*p.LogFactor), 1e-13)
	}
}
