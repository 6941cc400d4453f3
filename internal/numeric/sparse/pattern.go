// Package sparse factorises shifted Laplacians of directed graphs, and solves
// systems with them a panel at a time.
package sparse

import (
	"context"
	"math/bits"
	"slices"
)

// A Pattern is the shape of the LU factors of any matrix with a graph's arcs:
// N sums of forward substitution, then N of back substitution.
type Pattern struct {
	rows         []int32 // the vertex that each sum is for
	start, index []int32
	work         float64
}

// Entries returns the number of entries off the diagonal in the two factors.
func (p *Pattern) Entries() int { return len(p.index) }

// Work returns the number of multiply-adds in one factorisation.
func (p *Pattern) Work() float64 { return p.work }

// NewPattern orders the vertices by minimum degree (Tinney and Walker, Proc. IEEE
// 55, 1967). The arcs from v lead to target[start[v]:start[v+1]]. Neighbours are
// kept as sets of bits, which suits up to some thousands of vertices.
func NewPattern(ctx context.Context, start, target []int32) (*Pattern, error) {
	n := len(start) - 1
	words := (n + 63) / 64
	sets := make([]uint64, n*words)
	neighbours := func(v int32) []uint64 { return sets[int(v)*words:][:words] }
	for v := range int32(n) {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		for _, w := range target[start[v]:start[v+1]] {
			neighbours(v)[w/64] |= 1 << (w % 64)
			neighbours(w)[v/64] |= 1 << (v % 64)
		}
	}
	degree := make([]int, n)
	for v := range degree {
		degree[v] = len(members(neighbours(int32(v))))
	}

	p := &Pattern{start: []int32{0}}
	earlier, later := make([][]int32, n), make([][]int32, n)
	for range n {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		v := int32(slices.Index(degree, slices.Min(degree)))
		degree[v] = n
		later[v] = members(neighbours(v))
		for _, w := range later[v] {
			earlier[w] = append(earlier[w], v)
			set, count := neighbours(w), 0
			for i, word := range neighbours(v) {
				set[i] |= word
				count += bits.OnesCount64(set[i])
			}
			set[v/64] &^= 1 << (v % 64)
			set[w/64] &^= 1 << (w % 64)
			degree[w] = count - 2
		}
		p.work += float64(len(later[v]) * len(later[v]))
		p.addSum(v, earlier[v])
	}
	for _, v := range slices.Backward(p.rows[:n]) {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		p.addSum(v, later[v])
	}
	return p, nil
}

func (p *Pattern) addSum(v int32, terms []int32) {
	p.rows = append(p.rows, v)
	p.index = append(p.index, terms...)
	p.start = append(p.start, int32(len(p.index)))
}

func members(set []uint64) []int32 {
	var list []int32
	for i, word := range set {
		for ; word != 0; word &= word - 1 {
			list = append(list, int32(64*i+bits.TrailingZeros64(word)))
		}
	}
	return list
}
