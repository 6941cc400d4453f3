package chart

import (
	"math"
	"testing"

	"gonum.org/v1/plot/vg"
)

func TestTheFontHasTheToolkitsLetters(t *testing.T) {
	for _, r := range splitRuns("q̃ x̄ αβγδεζηλνξρΔΦℓ ½ × − ≤ √ … ‖" + superscripts + subscripts) {
		for _, letter := range r.text {
			if glyph, err := face(10).Face.GlyphIndex(nil, letter); glyph == 0 || err != nil {
				t.Errorf("no glyph for %q", letter)
			}
		}
	}
}

func TestTheTildeSitsOverItsLetter(t *testing.T) {
	letter, both := outline(face(100), vg.Point{}, "q"), outline(face(100), vg.Point{}, "q̃")
	extent := func(path vg.Path) (middle, bottom, top float64) {
		left, right, bottom := math.Inf(1), 0.0, math.Inf(1)
		for _, step := range path {
			x, y := float64(step.Pos.X), float64(step.Pos.Y)
			left, right, bottom, top = min(left, x), max(right, x), min(bottom, y), max(top, y)
		}
		return (left + right) / 2, bottom, top
	}
	letterMiddle, _, letterTop := extent(letter)
	if middle, bottom, _ := extent(both[len(letter):]); !(math.Abs(middle-letterMiddle) <= 1 && bottom > letterTop) {
		t.Errorf("the tilde is at (%v, %v), and the letter's top at (%v, %v)", middle, bottom, letterMiddle, letterTop)
	}
}
