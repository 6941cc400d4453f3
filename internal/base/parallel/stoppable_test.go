package parallel

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"
)

func TestEachWorkerEndsAtMostOnePieceAfterAStop(t *testing.T) {
	for _, workers := range []int{1, 3} {
		const pieces, stopAt = 100, 10
		enough := errors.New("enough")
		ctx, cancel := context.WithCancelCause(t.Context())
		var begun, late atomic.Int64
		err := Stoppable(ctx, workers, pieces, func(int, int) {
			if ctx.Err() != nil {
				late.Add(1)
			}
			if begun.Add(1) >= stopAt {
				cancel(enough)
			}
		})
		if !errors.Is(err, enough) || late.Load() >= int64(workers) {
			t.Errorf("%d workers: error %v, and %d pieces were begun late", workers, err, late.Load())
		}
		begun.Store(0)
		if err := Stoppable(t.Context(), workers, pieces, func(int, int) { begun.Add(1) }); err != nil || begun.Load() != pieces {
			t.Errorf("%d workers, not stopped: error %v after %d pieces", workers, err, begun.Load())
		}
	}
}
