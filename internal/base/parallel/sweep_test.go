package parallel

import (
	"slices"
	"testing"
)

func TestASweepDoesEachPieceOnceFromItsWorkersEnd(t *testing.T) {
	for _, workers := range []int{1, 2, 7} {
		for _, pieces := range []int{0, 1, 1000} {
			done, end := make([]int, pieces), make([]int, pieces)
			Sweep(workers, pieces, func(worker, piece int) { done[piece]++; end[piece] = worker % 2 })
			if !slices.Equal(done, slices.Repeat([]int{1}, pieces)) || !slices.IsSorted(end) {
				t.Errorf("%d workers did the pieces %v times, from the ends %v", workers, done, end)
			}
		}
	}
}
