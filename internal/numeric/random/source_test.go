package random

import (
	"math"
	"testing"
)

// checkCount fails if a binomial count is over five standard deviations from its mean.
func checkCount(t *testing.T, what string, count, trials int, probability float64) {
	t.Helper()
	mean := float64(trials) * probability
	if !(math.Abs(float64(count)-mean) <= 5*math.Sqrt(mean*(1-probability))) {
		t.Errorf("%s happened %d times in %d, and %.1f were expected", what, count, trials, mean)
	}
}

func TestEachArgumentChangesTheStream(t *testing.T) {
	seen := map[float64]bool{}
	for _, s := range []*Source{New("a", 1, 12), New("b", 1, 12), New("a", 11, 2), New("a", -1, 12), New("a", 1, 13)} {
		seen[s.Uniform()] = true
	}
	if len(seen) != 5 || !seen[New("a", 1, 12).Uniform()] {
		t.Errorf("five streams began with %v, which should be different and repeatable", seen)
	}
}

func TestBelowIsUniform(t *testing.T) {
	const trials = 70_000
	source, counts := New("test", 1, 0), make([]int, 7)
	for range trials {
		counts[source.Below(7)]++
	}
	for _, count := range counts {
		checkCount(t, "a value", count, trials, 1.0/7)
	}
}
