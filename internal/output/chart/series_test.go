package chart

import (
	"slices"
	"testing"

	"gonum.org/v1/plot/vg"
)

func TestThinKeepsSpikesAndEnds(t *testing.T) {
	line := make([]vg.Point, 100_000)
	for i := range line {
		line[i].X = vg.Length(i) / 1000
	}
	line[777].Y, line[778].Y = 50, -50
	kept := thin(line)
	for _, i := range []int{0, 777, 778, len(line) - 1} {
		if !slices.Contains(kept, line[i]) {
			t.Errorf("point %d is lost", i)
		}
	}
	if len(kept) > 2000 {
		t.Errorf("%d points are left", len(kept))
	}
}
