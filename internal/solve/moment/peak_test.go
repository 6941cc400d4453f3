package moment

import (
	"context"
	"fmt"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestNoDenseGapBesideAPeakIsHigher(t *testing.T) {
	for _, rule := range []string{"sync", "async", "pairwise"} {
		m := parseModel("grid:4x4", rule)
		qTilde, gap, ok := m.Peak(background)
		if !ok {
			t.Fatalf("%v has no peak", m)
		}
		m.checkAgainstDense(t, qTilde, gap)
		for _, off := range []float64{-1e-4, -1e-5, 1e-5, 1e-4} {
			if beside := denseGap(m.n, func(x *mat.Dense) *mat.Dense { return m.Apply(qTilde+off, x) }); !(beside <= gap*(1+1e-9)) {
				t.Errorf("%v has the gap %v at q̃ = %v, and %v at %v from there", m, gap, qTilde, beside, off)
			}
		}
	}
}

func TestAPeakOfAnotherModeIsNotConfirmed(t *testing.T) {
	s := parseModel("grid:4x5", "async").Sweep()
	must(0, s.prepare(background))
	b := s.g.rest.withExcess(s.op, normShare)
	peak := must(s.climb(background, b))
	higher, turned := peak, peak
	higher.Height *= 1.001
	must(s.Gap(background, peak.X/2))
	turned.Vector = append([]float64(nil), s.davidson.Vector()...)
	_, ownStands := s.confirmPeak(background, peak, b)
	_, higherStands := s.confirmPeak(background, higher, b)
	_, turnedStands := s.confirmPeak(background, turned, b)
	if !ownStands || higherStands || turnedStands {
		t.Errorf("confirmed: the peak %v, with another height %v, with another vector %v", ownStands, higherStands, turnedStands)
	}
}

// The first has a kink, the second a slope of 0 at q̃ = 1, and the third a walk that is not reversible.
func TestHardPeaksAreLeftToTheScan(t *testing.T) {
	for graph, rule := range map[string]string{"star:36": "sync", "complete:20": "ratio", "exponential:20": "async"} {
		if qTilde, gap, ok := parseModel(graph, rule).Peak(background); ok {
			t.Errorf("%s with %s: got the gap %v at q̃ = %v", graph, rule, gap, qTilde)
		}
	}
}

func TestACancelledClimbLeavesNoTrace(t *testing.T) {
	cancelEverywhere(t, "a climb", 0, func() func(context.Context) (float64, error) {
		m := parseModel("path:40", "async")
		return func(ctx context.Context) (float64, error) {
			if _, gap, ok := m.Peak(ctx); ok {
				return gap, nil
			}
			return 0, fmt.Errorf("no peak: %w", context.Cause(ctx))
		}
	})
}
