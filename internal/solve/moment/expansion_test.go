package moment

import (
	"fmt"
	"math"
	"testing"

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
