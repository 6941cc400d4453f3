package laplacian

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"pushsum/internal/dev/testkit"
)

// ring has the eigenvalues 1 − cos(2πj/n), each twice, with cosines as modes.
func ring(n int) *Operator {
	op := &Operator{Mass: slices.Repeat([]float64{1 / float64(n)}, n)}
	op.Flow.Start = []int32{0}
	for v := range n {
		op.Flow.Index, op.Flow.Value = append(op.Flow.Index, int32((v+1)%n), int32((v+n-1)%n)), append(op.Flow.Value, 0.5, 0.5)
		op.Flow.Start = append(op.Flow.Start, int32(2*v+2))
	}
	return op
}

func ofRing(n, j int) float64 { return 2 * math.Pow(math.Sin(math.Pi*float64(j)/float64(n)), 2) }

func TestTheEndsAreBracketedAtEveryStage(t *testing.T) {
	const n = 1201
	least, greatest, looks := ofRing(n, 1), ofRing(n, n/2), 0
	bottom, top, err := ring(n).NewLanczos().Refine(t.Context(), math.Inf(1), func(bottom, top End) bool {
		if looks++; !(bottom.Outer <= least+Rounding && least <= bottom.Inner+Rounding && top.Inner <= greatest+Rounding && greatest <= top.Outer+Rounding) {
			t.Errorf("%v and %v do not hold %v and %v", bottom, top, least, greatest)
		}
		return max(bottom.Doubt(), top.Doubt()) < 1e-13
	})
	if err != nil || looks < 10 {
		t.Fatalf("%d looks, error %v", looks, err)
	}
	testkit.Close(t, "the least", bottom.Inner, least, 1e-9)
	testkit.Close(t, "the greatest", top.Inner, greatest, 1e-13)
}

func TestModesAreFoundAsOftenAsTheyOccur(t *testing.T) {
	const n = 601
	for side, mode := range map[Side]func(a int) int{Bottom: func(a int) int { return 1 + a/2 }, Top: func(a int) int { return n/2 - a/2 }} {
		modes, err := ring(n).NewModes(side)
		for i := 0; i < 14 && err == nil; i++ {
			err = modes.Improve(t.Context(), ofRing(n, mode(0)), 1+float64(side), 1000)
		}
		if err != nil {
			t.Fatal(err)
		}
		for a := range Width / 2 {
			testkit.Near(t, "an eigenvalue", modes.Values[a], ofRing(n, mode(a)), 1e-11)
		}
		total := 0.0
		for v := range n {
			total += modes.PartOn(v)
		}
		testkit.Close(t, "the squared norms", total, Width, 1e-9)
	}
}

func TestFilterScalesEachModeAndRemovesTheConstant(t *testing.T) {
	const n = 700
	op, pole := ring(n), func(k float64) float64 { return 1 / (k - 0.05) }
	series := NewSeries(Interval{0.5, 2}, []int{60}, func(k float64, values []float64) { values[0] = pole(k) })
	whole := NewSeries(Interval{ofRing(n, 1), 2}, []int{20, 21}, func(k float64, values []float64) { values[0], values[1] = math.Exp(k), math.Cos(k) })
	for _, k := range []float64{0.5, 1.234, 2} {
		testkit.Close(t, "a series", series.At(k)[0], pole(k), 1e-12)
	}
	start, sums := op.NewPanel(), [][]float64{op.NewPanel(), op.NewPanel()}
	want := [][]float64{op.NewPanel(), op.NewPanel()}
	for v := range n {
		for c := range Width {
			j := 1 + 23*c
			wave := math.Cos(2 * math.Pi * float64(j*v%n) / n)
			Row(start, v)[c], Row(want[0], v)[c], Row(want[1], v)[c] = 5+wave, wave*math.Exp(ofRing(n, j)), wave*math.Cos(ofRing(n, j))
		}
	}
	if err := op.Filter(t.Context(), whole, sums, start, op.NewPanel()); err != nil {
		t.Fatal(err)
	}
	for f := range sums {
		floats.Sub(sums[f], want[f])
		testkit.Near(t, "the largest error", max(slices.Max(sums[f]), -slices.Min(sums[f])), 0, 1e-12)
	}
	if err := op.Filter(testkit.StopAfter(3), whole, sums, start, op.NewPanel()); !errors.Is(err, context.Canceled) {
		t.Errorf("a stopped filter gave %v", err)
	}
}
