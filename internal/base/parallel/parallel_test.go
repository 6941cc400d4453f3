package parallel

import (
	"slices"
	"testing"
)

func TestEachPieceIsDoneOnceByAKnownWorker(t *testing.T) {
	for _, workers := range []int{1, 2, 7} {
		for _, pieces := range []int{0, 1, 100} {
			done, byWorker := make([]int, pieces), make([]int, workers)
			On(workers, pieces, func(worker, piece int) { done[piece]++; byWorker[worker]++ })
			For(pieces, func(piece int) { done[piece]++ })
			if !slices.Equal(done, slices.Repeat([]int{2}, pieces)) {
				t.Errorf("%d workers did the pieces %v times in two calls", workers, done)
			}
		}
	}
}
