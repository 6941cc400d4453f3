package parallel

import (
	"context"
	"sync/atomic"
)

// Stoppable is Sweep for long work. Once the context has ended it begins no more
// pieces, and returns the cause.
func Stoppable(ctx context.Context, workers, pieces int, do func(worker, piece int)) error {
	if workers == 1 { // small problems come here very often, so this allocates nothing
		for piece := range pieces {
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			do(0, piece)
		}
		return nil
	}
	var stopped atomic.Bool
	Sweep(workers, pieces, func(worker, piece int) {
		if stopped.Load() || ctx.Err() != nil {
			stopped.Store(true)
			return
		}
		do(worker, piece)
	})
	if stopped.Load() {
		return context.Cause(ctx)
	}
	return nil
}
