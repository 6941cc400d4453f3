package random

import (
	"fmt"
	"testing"

	"pushsum/internal/graph/adjacency"
)

func TestNeighboursFollowTheWeights(t *testing.T) {
	const trials = 30_000
	start, target := []int32{0, 3, 4, 6, 7}, []int32{1, 2, 3, 0, 0, 3, 2}
	for _, arcs := range []*adjacency.List{
		adjacency.Regular(2, []int32{1, 2, 0, 2, 0, 1}),
		{N: 4, Start: start, Target: target},
		{N: 4, Start: start, Target: target, Weight: []float64{1e100, 2e100, 5e100, 7, 1e-100, 3e-100, 1}},
	} {
		neighbours, source, p := NewNeighbours(arcs), New("test", 1, 0), arcs.Probabilities()
		for v := range arcs.N {
			counts := make([]int, arcs.N)
			for range trials {
				counts[neighbours.Pick(source, int32(v))]++
			}
			for arc := arcs.Start[v]; arc < arcs.Start[v+1]; arc++ {
				checkCount(t, fmt.Sprint("arc ", arc), counts[arcs.Target[arc]], trials, p[arc])
			}
		}
	}
}
