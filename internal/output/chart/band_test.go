package chart

import (
	"slices"
	"testing"

	"gonum.org/v1/plot/vg"
)

func TestEnvelopeNeverNarrowsABand(t *testing.T) {
	edge := []vg.Point{{X: 0, Y: 1}, {X: 0.5, Y: 9}, {X: 1, Y: -9}, {X: 5, Y: 2}, {X: 10, Y: 3}}
	for direction, extreme := range map[vg.Length]vg.Point{1: edge[1], -1: edge[2]} {
		if got, want := slices.Compact(envelope(edge, direction)), []vg.Point{edge[0], extreme, edge[3], edge[4]}; !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}
