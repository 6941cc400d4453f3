// Package spacing makes ranges of numbers. Studies are keyed by these numbers,
// so they must come out the same on every CPU and in every release.
package spacing

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
)

const maxCount = 10_000_000

// Linear returns count evenly spaced values, with both ends.
func Linear(from, to float64, count int) ([]float64, error) {
	return spaced(from, to, count, func(t float64) float64 {
		// The conversions forbid fused multiply-adds, which only some CPUs use.
		x := float64(from*(1-t)) + float64(to*t)
		// 0.3 rather than 0.30000000000000004, so that a finer range meets
		// the points of a coarser one.
		const roundOff = 1e-15
		if short := shorten(x); math.Abs(short-x) <= roundOff*math.Abs(x) {
			return short
		}
		return x
	})
}

// Logarithmic returns count values in a constant ratio, with both ends.
func Logarithmic(from, to float64, count int) ([]float64, error) {
	if from <= 0 || to <= 0 {
		return nil, fmt.Errorf("a logarithmic range needs positive ends, got %v and %v", from, to)
	}
	return spaced(from, to, count, func(t float64) float64 {
		// The last digits of Exp differ between CPUs, and would change seeds.
		return shorten(math.Exp(math.Log(from)*(1-t) + math.Log(to)*t))
	})
}

// Random returns count values drawn uniformly between the ends. A longer
// range with the same seed starts with the shorter one.
func Random(from, to float64, count, seed int) ([]float64, error) {
	if err := checkRange(from, to, count); err != nil {
		return nil, err
	}
	source := rand.NewPCG(uint64(seed), 0x72616e6765)
	values := make([]float64, count)
	for i := range values {
		t := (float64(source.Uint64()>>12) + 0.5) / (1 << 52) // never 0 or 1
		x := float64(from*(1-t)) + float64(to*t)
		values[i] = min(max(x, min(from, to)), max(from, to))
	}
	return values, nil
}

func spaced(from, to float64, count int, at func(t float64) float64) ([]float64, error) {
	if err := checkRange(from, to, count); err != nil {
		return nil, err
	}
	values := make([]float64, count)
	for i := 1; i < count-1; i++ {
		values[i] = at(float64(i) / float64(count-1))
	}
	values[count-1], values[0] = to, from
	return values, nil
}

func checkRange(from, to float64, count int) error {
	if count < 1 || count > maxCount {
		return fmt.Errorf("a range has 1 to %d values, got %d", maxCount, count)
	}
	if width := to - from; math.IsNaN(width) || math.IsInf(width, 0) {
		return fmt.Errorf("a range needs finite ends, got %v and %v", from, to)
	}
	return nil
}

// shorten rounds to 12 significant digits.
func shorten(x float64) float64 { return Round(x, 12) }

// Round rounds to so many significant decimal digits. A result that overflows is an infinity.
func Round(x float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	return rounded
}
