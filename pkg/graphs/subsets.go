package graphs

import (
	"context"
	"fmt"
	"slices"

	"pushsum/internal/graph/network"
	"pushsum/internal/graph/spectrum"
	"pushsum/internal/numeric/combin"
)

func init() {
	registerInts("johnson:N:K", func(v []int) Graph { return Johnson(v[0], v[1]) })
	registerInts("kneser:N:K", func(v []int) Graph { return Kneser(v[0], v[1]) })
	registerInts("petersen", func([]int) Graph { return Petersen() })
}

// Johnson returns "johnson:N:K", whose vertices are the k-subsets of n points,
// joined when they share all but one point, for 0 < k < n. The subsets are
// numbered in colexicographic order, or their complements are if 2k > n.
// Johnson(4, 2) is the octahedron.
func Johnson(n, k int) Graph {
	spec := fmt.Sprintf("johnson:%d:%d", n, k)
	if k < 1 || k >= n {
		return failf("%s: K must be from 1 to N − 1", spec)
	}
	k = min(k, n-k)
	size, fits := combin.Binomial(n, k)
	if !fits {
		return tooManyVertices(spec)
	}
	degree := k * (n - k)
	return fromFamily(network.Family{
		Spec: spec, N: size, Degree: degree, EdgeTransitive: true,
		Spectrum: func(context.Context) (spectrum.Measure, error) { return spectrum.Johnson(n, k, size), nil },
		Table: func(ctx context.Context) ([]int32, error) {
			return subsetTable(ctx, n, k, size*degree, func(inside, outside, neighbour []int, add func()) {
				for leaving := range inside {
					for _, joining := range outside {
						copy(neighbour, inside)
						neighbour[leaving] = joining
						slices.Sort(neighbour)
						add()
					}
				}
			})
		},
	})
}

// Kneser returns "kneser:N:K", whose vertices are the k-subsets of n points in
// colexicographic order, joined when they are disjoint. It is connected for
// n > 2k. Kneser(n, 1) is the complete graph.
func Kneser(n, k int) Graph { return kneser(fmt.Sprintf("kneser:%d:%d", n, k), n, k) }

// Petersen returns "petersen", which is Kneser(5, 2): 10 vertices of degree 3.
func Petersen() Graph { return kneser("petersen", 5, 2) }

func kneser(spec string, n, k int) Graph {
	if oneEdge := n == 2 && k == 1; k < 1 || n < 2 || k > (n-1)/2 && !oneEdge {
		return failf("%s: K must be at least 1, and N more than 2K, or the graph is disconnected", spec)
	}
	size, fits := combin.Binomial(n, k)
	if !fits {
		return tooManyVertices(spec)
	}
	degree, _ := combin.Binomial(n-k, k)
	return fromFamily(network.Family{
		Spec: spec, N: size, Degree: degree, EdgeTransitive: true,
		Spectrum: func(context.Context) (spectrum.Measure, error) { return spectrum.Kneser(n, k, size), nil },
		Table: func(ctx context.Context) ([]int32, error) {
			return subsetTable(ctx, n, k, size*degree, func(_, outside, neighbour []int, add func()) {
				for chosen := range combin.Subsets(n-k, k) {
					for i, place := range chosen {
						neighbour[i] = outside[place]
					}
					add()
				}
			})
		},
	})
}

// subsetTable lists the neighbours of each k-subset of n points. Given a subset
// and its complement, neighbours writes each neighbour in increasing order and calls add.
func subsetTable(ctx context.Context, n, k, arcs int, neighbours func(inside, outside, neighbour []int, add func())) ([]int32, error) {
	table := make([]int32, 0, arcs)
	ranker := combin.NewRanker(n, k)
	neighbour, outside := make([]int, k), make([]int, 0, n-k)
	add := func() { table = append(table, ranker.Rank(neighbour)) }
	for inside := range combin.Subsets(n, k) {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		outside = outside[:0]
		for point := range n {
			if !slices.Contains(inside, point) {
				outside = append(outside, point)
			}
		}
		neighbours(inside, outside, neighbour, add)
	}
	return table, nil
}
