package moment

import (
	"slices"

	"pushsum/internal/graph/adjacency"
)

// neverMixes reports whether the gap is exactly 0, which no iteration can tell
// from a tiny one. It is 0 when the mass of some two vertices can never meet,
// and for that a sender must keep nothing.
func (op *Operator) neverMixes(qTilde float64) bool {
	law := op.law
	switch {
	case qTilde*slices.Min(law.Factor) < 1:
		return false
	case law.Reply == 1: // every exchange is a swap
		return true
	case law.Joint == nil: // unless all always send, either of two can wait for the other
		return op.period > 1 && slices.Min(law.U) == 1 && law.Kappa == 1
	}
	return !op.allPairsMeet()
}

// allPairsMeet searches backwards from the pairs (v, v), under a law with sender
// sets. A move of both is split into two halves, which keeps the search O(N²·d).
func (op *Operator) allPairsMeet() bool {
	n := op.n
	senders := make([][]int32, n)
	for v := range n {
		for _, w := range op.arcs.Out(v) {
			senders[w] = append(senders[w], int32(v))
		}
	}
	meets, meetsIfFirstMoves := make([]bool, n*n), make([]bool, n*n)
	var pending []int32
	found := 0
	reach := func(i, k int) {
		for _, pair := range [2]int{i*n + k, k*n + i} {
			if !meets[pair] {
				meets[pair], pending, found = true, append(pending, int32(pair)), found+1
			}
		}
	}
	for v := range n {
		reach(v, v)
	}
	for len(pending) > 0 && found < n*n {
		pair := int(pending[len(pending)-1])
		pending = pending[:len(pending)-1]
		k := pair % n
		for _, sender := range senders[pair/n] {
			i := int(sender)
			if meetsIfFirstMoves[i*n+k] {
				continue
			}
			meetsIfFirstMoves[i*n+k] = true
			if op.kappa(i, k)*op.law.U[k] < 1-64*epsilon { // i can send while k does not
				reach(i, k)
			}
			for _, other := range senders[k] {
				if op.kappa(i, int(other)) > 0 {
					reach(i, int(other))
				}
			}
		}
	}
	return found == n*n
}

// period returns the greatest common divisor of the lengths of a graph's cycles.
func period(arcs *adjacency.List) int {
	level := make([]int, arcs.N)
	level[0] = 1
	divisor := 0
	for queue := []int32{0}; len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		for _, w := range arcs.Out(int(v)) {
			if level[w] == 0 {
				level[w] = level[v] + 1
				queue = append(queue, w)
			}
			for rest := level[v] + 1 - level[w]; rest != 0; {
				divisor, rest = rest, divisor%rest
			}
		}
	}
	return max(divisor, -divisor)
}
