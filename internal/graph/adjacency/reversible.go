package adjacency

import (
	"math"
	"slices"
)

// ReversibleVisits is DetailedBalance, but takes the strengths if each arc has a reverse of equal weight, and reports whether it did.
func (l *List) ReversibleVisits(p []float64, reverse []int32) (visits []float64, undirected bool) {
	if l.OneWay(reverse) == NoArc {
		return l.Strengths(), true
	}
	return l.DetailedBalance(p, reverse), false
}

// DetailedBalance returns weights with visits[v]·p_vw = visits[w]·p_wv on every
// arc, up to rounding, or nil if the walk with the chances p has none. It takes the list's Reverses.
func (l *List) DetailedBalance(p []float64, reverse []int32) (visits []float64) {
	// Rounding adds up along a path of thousands of arcs. A walk that is only this
	// near to reversible does as well for steering a search, and for an estimate.
	const slack = 1e-9
	if slices.Contains(reverse, NoArc) {
		return nil
	}
	visits = make([]float64, l.N)
	visits[0] = 1
	for queue := []int32{0}; len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		for arc := l.Start[v]; arc < l.Start[v+1]; arc++ {
			w, balanced := l.Target[arc], visits[v]*p[arc]/p[reverse[arc]]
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
