package parallel

import (
	"sync"
	"sync/atomic"
)

// patientLooks is some tens of microseconds of waiting, about as long as a piece takes.
const patientLooks = 100_000

// Sweep is On for one of many short passes over the same memory. Even workers take pieces from
// the front and odd ones from the back, so that on two cores a piece mostly finds its data in the
// cache where the last pass left it. That matters where the cores share no cache.
func Sweep(workers, pieces int, do func(worker, piece int)) {
	var begun, ended atomic.Int64
	var fromEnd [2]atomic.Int64
	// The wait is for pieces and not for workers, so one that finds no free core holds nothing up.
	var all sync.WaitGroup
	all.Add(pieces)
	work := func(worker int) {
		for int(begun.Add(1)) <= pieces {
			piece := int(fromEnd[worker%2].Add(1)) - 1
			if worker%2 == 1 {
				piece = pieces - 1 - piece
			}
			do(worker, piece)
			all.Done()
			ended.Add(1)
		}
	}
	for worker := 1; worker < min(workers, pieces); worker++ {
		go work(worker)
	}
	work(0)
	// A goroutine that sleeps wakes on its waker's core, which would swap the two halves.
	for range patientLooks {
		if int(ended.Load()) == pieces {
			break
		}
	}
	all.Wait()
}
