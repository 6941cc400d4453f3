package rule

import (
	"math"
	"testing"

	"pushsum/internal/dev/testkit"
	"pushsum/internal/graph/adjacency"
	"pushsum/internal/numeric/random"
)

func TestNeighboursFollowTheWeights(t *testing.T) {
	const trials = 30_000
	start, target := []int32{0, 3, 4, 6, 7}, []int32{1, 2, 3, 0, 0, 3, 2}
	for _, arcs := range []*adjacency.List{
		adjacency.Regular(2, []int32{1, 2, 0, 2, 0, 1}),
		{N: 4, Start: start, Target: target},
		{N: 4, Start: start, Target: target, Weight: []float64{1e100, 2e100, 5e100, 7, 1e-100, 3e-100, 1}},
	} {
		neighbours, source, p := NewNeighbours(arcs), random.New("test", 1, 0), arcs.Probabilities()
		twin := random.New("test", 1, 0)
		for v := range arcs.N {
			counts := make([]int, arcs.N)
			for range trials {
				to := neighbours.Pick(source, int32(v))
				if same := arcs.Out(v)[neighbours.place(twin, int32(v))]; same != to {
					t.Fatalf("the same random number gave the neighbours %d and %d", to, same)
				}
				counts[to]++
			}
			for arc := arcs.Start[v]; arc < arcs.Start[v+1]; arc++ {
				testkit.Close(t, "the chance", neighbours.chance(v, arc-arcs.Start[v]), p[arc], 1e-15)
				count, mean := float64(counts[arcs.Target[arc]]), trials*p[arc]
				if !(math.Abs(count-mean) <= 5*math.Sqrt(mean*(1-p[arc]))) {
					t.Errorf("arc %d was taken %v times, and %.1f were expected", arc, count, mean)
				}
			}
		}
	}
}
