package eigen

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"pushsum/internal/base/parallel"
	"pushsum/internal/numeric/simd"
)

const (
	// block is how much of each basis vector is worked on at once, so that a
	// second look at it finds it in the cache.
	block = 1024
	// stretch is how much a core takes at a time. It is fixed, so that sums have the same bits on any number of cores.
	stretch = 8 * block
	// Shorter vectors are done before another core has woken.
	sharedFrom = 7 * stretch
)

// sumBlocks calls do for each block of a vector, and returns the totals of what
// it adds to so many sums. They are of no use if the context has ended.
func sumBlocks(ctx context.Context, length, count int, do func(from, to int, sums []float64)) []float64 {
	if length <= block {
		sums := make([]float64, count)
		do(0, length, sums)
		return sums
	}
	const cacheLine = 8 // keeps two cores' sums apart
	stretches, stride := (length+stretch-1)/stretch, count+cacheLine
	sums := make([]float64, stretches*stride)
	_ = parallel.Stoppable(ctx, workersFor(length), stretches, func(_, s int) { // callers look at the context
		for from, end := s*stretch, min(length, (s+1)*stretch); from < end; from += block {
			do(from, min(from+block, end), sums[s*stride:][:count])
		}
	})
	for s := 1; s < stretches; s++ {
		floats.Add(sums[:count], sums[s*stride:][:count])
	}
	return sums[:count:count]
}

func eachBlock(ctx context.Context, length int, do func(from, to int)) {
	sumBlocks(ctx, length, 0, func(from, to int, _ []float64) { do(from, to) })
}

func workersFor(length int) int {
	if length < sharedFrom {
		return 1
	}
	return parallel.Workers(length / stretch)
}

// addInner adds to sums[k] the inner product of x with vectors[k] from an offset on.
func addInner(sums, x []float64, vectors [][]float64, offset int) {
	for k, vector := range vectors {
		sums[k] += simd.Inner(x, vector[offset:])
	}
}

// recombine replaces the first vectors by the combinations of all that have these coordinates.
func recombine(ctx context.Context, vectors, kept [][]float64) {
	length := len(vectors[0])
	workers, size := workersFor(length), min(block, length)
	buffers := make([]float64, workers*len(kept)*size)
	_ = parallel.Stoppable(ctx, workers, (length+stretch-1)/stretch, func(worker, s int) { // callers look at the context
		buffer := buffers[worker*len(kept)*size:]
		for from, end := s*stretch, min(length, (s+1)*stretch); from < end; from += block {
			to := min(from+block, end)
			for k, coordinates := range kept {
				simd.Combine(buffer[k*size:][:to-from], coordinates, vectors, from)
			}
			for k := range kept {
				copy(vectors[k][from:to], buffer[k*size:])
			}
		}
	})
}
