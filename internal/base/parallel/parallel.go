// Package parallel spreads numbered pieces of work over the cores. A result that
// is put together in the order of the pieces does not depend on how many there are.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Workers returns how many goroutines For would use now for so many pieces.
func Workers(pieces int) int { return max(1, min(pieces, runtime.GOMAXPROCS(0))) }

// For calls do for each piece from 0 to pieces−1, and returns when all are done.
func For(pieces int, do func(piece int)) {
	On(Workers(pieces), pieces, func(_, piece int) { do(piece) })
}

// On is For with a fixed number of workers, each of which may have work space of its own.
// Pieces are begun in increasing order.
func On(workers, pieces int, do func(worker, piece int)) {
	var taken atomic.Int64
	work := func(worker int) {
		for piece := int(taken.Add(1)) - 1; piece < pieces; piece = int(taken.Add(1)) - 1 {
			do(worker, piece)
		}
	}
	var others sync.WaitGroup
	for worker := 1; worker < min(workers, pieces); worker++ {
		others.Go(func() { work(worker) })
	}
	work(0)
	others.Wait()
}
