package moment

import (
	"math"
	"slices"

	"pushsum/internal/graph/adjacency"
)

// reverseArcs returns the reverse of each arc, or nil if some arc has none.
func reverseArcs(arcs *adjacency.List) []int32 {
	reverse := make([]int32, len(arcs.Target))
	arcTo := slices.Repeat([]int32{-1}, arcs.N) // the latest arc to each vertex
	for v, entering := range incoming(arcs) {
		for arc := arcs.Start[v]; arc < arcs.Start[v+1]; arc++ {
			arcTo[arcs.Target[arc]] = arc
		}
		for _, in := range entering {
			if reverse[in.arc] = arcTo[in.sender]; reverse[in.arc] < arcs.Start[v] {
				return nil
			}
		}
	}
	return reverse
}

type incomingArc struct{ arc, sender int32 }

// incoming lists the arcs that enter each vertex.
func incoming(arcs *adjacency.List) [][]incomingArc {
	counts := make([]int, arcs.N)
	for _, w := range arcs.Target {
		counts[w]++
	}
	lists, space := make([][]incomingArc, arcs.N), make([]incomingArc, len(arcs.Target))
	for v, count := range counts {
		lists[v], space = space[:0:count], space[count:]
	}
	for v := range int32(arcs.N) {
		for arc := arcs.Start[v]; arc < arcs.Start[v+1]; arc++ {
			lists[arcs.Target[arc]] = append(lists[arcs.Target[arc]], incomingArc{arc, v})
		}
	}
	return lists
}

// isUndirected reports whether every arc has a reverse of the same weight.
func isUndirected(arcs *adjacency.List, reverse []int32) bool {
	for arc, back := range reverse {
		if arcs.ArcWeight(int32(arc)) != arcs.ArcWeight(back) {
			return false
		}
	}
	return reverse != nil
}

// detailedBalance returns weights with visits[v]·p_vw = visits[w]·p_wv on every
// arc, up to rounding, or nil if the walk with the chances p has none.
func detailedBalance(arcs *adjacency.List, p []float64, reverse []int32) (visits []float64) {
	// Rounding adds up along a path of thousands of arcs. A walk that is only this
	// near to reversible does as well, since the answer only steers the search.
	const slack = 1e-9
	if reverse == nil {
		return nil
	}
	visits = make([]float64, arcs.N)
	visits[0] = 1
	for queue := []int32{0}; len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		for arc := arcs.Start[v]; arc < arcs.Start[v+1]; arc++ {
			w, balanced := arcs.Target[arc], visits[v]*p[arc]/p[reverse[arc]]
			if visits[w] == 0 {
				visits[w], queue = balanced, append(queue, w)
			}
			if !(math.Abs(balanced/visits[w]-1) <= slack) { // also after an overflow or underflow
				return nil
			}
		}
	}
	return visits
}
