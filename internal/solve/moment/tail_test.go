package moment

import (
	"fmt"
	"math"
	"testing"

	"pushsum/internal/dev/testkit"
)

func TestTailMatchesTheSeries(t *testing.T) {
	for _, m := range []subject{parseModel("path:120", "async"), parseModel("path:120", "sync"), parseModel("directed-circulant:70:1,2", "async")} {
		early, late := must(m.Curve(0.6)), must(m.Curve(0.6))
		scale := 1 / must(m.Gap(background, 0.6))
		for _, c := range []*Curve{early, late} {
			must(c.LogTrace(background, math.Floor(scale/2)))
		}
		early.tailDue, late.tailDue = 0, math.MaxInt
		for _, times := range []float64{1e6, 1, 2, 5, 20} {
			step := math.Floor(times * scale)
			want := must(late.LogTrace(background, step))
			testkit.Near(t, fmt.Sprint(m, " at step ", step), must(early.LogTrace(background, step)), want, curveTolerance*max(1, math.Abs(want)))
		}
		if len(early.tail) < 2 || len(late.tail) != 1 {
			t.Errorf("%v: the tails have %d and %d modes", m, len(early.tail), len(late.tail))
		}
	}
}

// No series could reach these steps. The triangles' difference is all that is left.
func TestCurveAcrossAWeakEdge(t *testing.T) {
	m := barbell(1e-12)
	curve, slope := must(m.Curve(0.5)), math.Log1p(-must(m.Gap(background, 0.5)))
	start := m.stepped(0.5, 300)[300]
	for _, step := range []float64{1e15, 1e12, 1e9} {
		want := start + (step-300)*slope
		testkit.Near(t, fmt.Sprint("step ", step), must(curve.LogTrace(background, step)), want, curveTolerance*max(1, math.Abs(want)))
	}
}
