package adjacency

import (
	"math/bits"
	"slices"
)

// piles is how many places one round of dealing writes to, which the cache can hold.
const piles = 256

// SortPairs puts items in the order of their ends, which are vertices below n,
// in linear time. Equal pairs keep their order.
func SortPairs[T any](items []T, n int, ends func(T) (from, to int)) {
	order := func(a, b T) int {
		fromA, toA := ends(a)
		fromB, toB := ends(b)
		if fromA != fromB {
			return fromA - fromB
		}
		return toA - toB
	}
	switch {
	case len(items) < piles:
		slices.SortStableFunc(items, order)
	case !slices.IsSortedFunc(items, order):
		spare := make([]T, len(items))
		sortByVertex(items, spare, n, func(item T) int { _, to := ends(item); return to })
		sortByVertex(items, spare, n, func(item T) int { from, _ := ends(item); return from })
	}
}

// sortByVertex deals by the vertex's leading bits, and then each pile by the rest.
func sortByVertex[T any](items, spare []T, n int, vertex func(T) int) {
	shift := bits.Len(uint(n / piles))
	next, start := make([]int32, 1<<shift), int32(0)
	for _, end := range deal(spare, items, make([]int32, piles), func(item T) int { return vertex(item) >> shift }) {
		deal(items[start:end], spare[start:end], next, func(item T) int { return vertex(item) & (1<<shift - 1) })
		start = end
	}
}

// deal copies items into their piles, and returns where each pile ends.
func deal[T any](to, items []T, next []int32, pile func(T) int) []int32 {
	clear(next)
	for _, item := range items {
		next[pile(item)]++
	}
	start := int32(0)
	for p, size := range next {
		next[p], start = start, start+size
	}
	for _, item := range items {
		p := pile(item)
		to[next[p]] = item
		next[p]++
	}
	return next
}
