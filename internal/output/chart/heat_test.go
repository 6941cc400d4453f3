package chart

import (
	"slices"
	"testing"
)

func TestCellsMeetHalfWay(t *testing.T) {
	for _, test := range []struct {
		axis    Axis
		centres []float64
		want    []int
	}{
		{Axis{}, []float64{0, 2, 6}, []int{0, 0, 1, 1, 1, 2, 2, 2, 2}},
		{Axis{Log: true}, []float64{0, 1, 10, 100}, []int{1, 1, 2, 2, 3, 3}},
		{Axis{Fixed: true, Min: -1.5, Max: 2.5}, []float64{0, 1}, []int{-1, 0, 1, -1}},
	} {
		if got := nearestCells(cellScale(test.axis, test.centres), test.centres, len(test.want)); !slices.Equal(got, test.want) {
			t.Errorf("%v: got %v, want %v", test.centres, got, test.want)
		}
	}
}
