package engine

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"pushsum/internal/dev/testkit"
)

func TestWideIsFloatArithmeticAtAnyExponent(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		x := rapid.OneOf(rapid.Just(0.0), rapid.Float64Range(1e-100, 1e100)).Draw(t, "x")
		y := rapid.Float64Range(1e-100, 1e100).Draw(t, "y")
		shift := rapid.Int64Range(-1e15, 1e15).Draw(t, "shift")
		a, b := widen(x, 2*shift), widen(y, 2*shift)
		got := [...]Wide{a.plus(b), a.times(b), a.dividedBy(b), a.sqrt()}
		want := [...]Wide{widen(x+y, 2*shift), widen(x*y, 4*shift), widen(x/y, 0), widen(math.Sqrt(x), shift)}
		if got != want || a.less(b) != (x < y) || b.less(a) != (y < x) {
			t.Errorf("got %v, want %v", got, want)
		}
	})
}

func TestWideBeyondFloats(t *testing.T) {
	tiny := widen(3, -5000)
	testkit.Close(t, "log", tiny.Log(), math.Log(3)-5000*math.Ln2, 1e-15)
	testkit.Close(t, "underflow", tiny.Float(), 0, 0)
	testkit.Close(t, "subnormal", widen(5e-324, 0).Float(), 5e-324, 0)
	testkit.Close(t, "log 0", zero.Log(), math.Inf(-1), 0)
	testkit.Close(t, "negligible term", tiny.plus(widen(1, 0)).Float(), 1, 0)
}
