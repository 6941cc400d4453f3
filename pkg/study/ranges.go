package study

import (
	"math"

	"pushsum/internal/numeric/spacing"
	"pushsum/internal/study/plan"
)

// Linear returns count evenly spaced values from one end to the other.
// Values that are short decimals come out as such: 0.3, not
// 0.30000000000000004.
//
// Like the other ranges, it returns a single NaN, which every plan refuses,
// if an end is not finite or count is not between 1 and 10⁷.
func Linear(from, to float64, count int) []float64 {
	return orNaN(spacing.Linear(from, to, count))
}

// Logarithmic returns count values in a constant ratio from one positive end
// to the other. Those between the ends are rounded to 12 digits.
func Logarithmic(from, to float64, count int) []float64 {
	return orNaN(spacing.Logarithmic(from, to, count))
}

// Random returns count values drawn uniformly between the ends, in the order
// drawn. With the same seed a larger count adds values after the same ones.
func Random(from, to float64, count, seed int) []float64 {
	return orNaN(spacing.Random(from, to, count, seed))
}

// Specs returns one spec for each value, which takes the place of every {} in
// the pattern.
func Specs[T int | float64](pattern string, values ...T) []string {
	return plan.Specs(pattern, values)
}

func orNaN(values []float64, err error) []float64 {
	if err != nil {
		return []float64{math.NaN()}
	}
	return values
}
