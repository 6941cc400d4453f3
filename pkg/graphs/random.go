package graphs

import (
	"fmt"
	"math"
	"math/rand/v2"

	"pushsum/internal/graph/network"
)

// A seed's graph must stay the same in every release, as its spec holds only
// the seed. So these generators are written here, on Go's frozen PCG stream.

func init() {
	registerRandom("erdos-renyi:N:P:SEED", ErdosRenyi)
	registerRandom("geometric:N:RADIUS:SEED", RandomGeometric)
}

func registerRandom(form string, generate func(n int, parameter float64, seed int) Graph) {
	registerFields(form, func(f *fields) func() Graph {
		n, parameter, seed := f.int(), f.float(), f.int()
		return func() Graph { return generate(n, parameter, seed) }
	})
}

func newRandom(seed int) *rand.Rand {
	const stream = 0x9e3779b97f4a7c15
	return rand.New(rand.NewPCG(uint64(seed), stream))
}

func pairsAmong(n int) float64 { return float64(n) * (float64(n) - 1) / 2 }

// ErdosRenyi returns "erdos-renyi:N:P:SEED", in which each pair of vertices is
// joined with probability p in (0, 1]. It may be disconnected: see
// [Graph.LargestComponent].
func ErdosRenyi(n int, p float64, seed int) Graph {
	spec := fmt.Sprintf("erdos-renyi:%d:%v:%d", n, p, seed)
	if !(p > 0 && p <= 1) {
		return failf("%s: the probability is %v, and must be in (0, 1]", spec, p)
	}
	if err := checkGenerated(spec, n, p*pairsAmong(n)); err != nil {
		return wrap(nil, err)
	}
	random, logMiss := newRandom(seed), math.Log1p(-p)
	var edges []network.Edge
	// Walk the pairs (from < to) row by row, skipping a geometric number of absent ones.
	for from, to := -1, 1; to < n; {
		from += 1 + int(min(math.Log1p(-random.Float64())/logMiss, pairsAmong(n)))
		for ; from >= to && to < n; to++ {
			from -= to
		}
		if to < n {
			edges = append(edges, network.Edge{From: from, To: to})
		}
	}
	return wrap(network.FromEdges(network.EdgeList{Spec: spec, N: n, Edges: edges}))
}

// RandomGeometric returns "geometric:N:RADIUS:SEED": n uniform points of the
// unit square, joined when they are at most radius apart. It is the usual model
// of a sensor field. It may be disconnected: see [Graph.LargestComponent].
func RandomGeometric(n int, radius float64, seed int) Graph {
	spec := fmt.Sprintf("geometric:%d:%v:%d", n, radius, seed)
	if !(radius > 0) || math.IsInf(radius, 0) {
		return failf("%s: the radius is %v, and must be positive and finite", spec, radius)
	}
	if err := checkGenerated(spec, n, min(1, math.Pi*radius*radius)*pairsAmong(n)); err != nil {
		return wrap(nil, err)
	}
	random := newRandom(seed)
	list := network.EdgeList{Spec: spec, N: n, Positions: make([][2]float64, n)}
	// In square cells at least radius wide, a point's neighbours lie in the nine cells around it.
	side := max(1, int(min(1/radius, math.Sqrt(float64(n)))))
	cells := make([][]int32, side*side)
	for v := range n {
		x, y := random.Float64(), random.Float64()
		list.Positions[v] = [2]float64{x, y}
		column, row := min(side-1, int(x*float64(side))), min(side-1, int(y*float64(side)))
		for r := max(0, row-1); r <= min(side-1, row+1); r++ {
			for c := max(0, column-1); c <= min(side-1, column+1); c++ {
				for _, w := range cells[r*side+c] {
					if math.Hypot(x-list.Positions[w][0], y-list.Positions[w][1]) <= radius {
						list.Edges = append(list.Edges, network.Edge{From: int(w), To: v})
					}
				}
			}
		}
		cells[row*side+column] = append(cells[row*side+column], int32(v))
	}
	return wrap(network.FromEdges(list))
}
