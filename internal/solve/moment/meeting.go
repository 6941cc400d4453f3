package moment

import (
	"context"

	"pushsum/internal/graph/adjacency"
)

// A meeting searches for the pairs of vertices whose mass can come together at
// q̃ = 1. It goes backwards from the pairs (v, v). In a step, either both of a pair
// move, or one moves while the other waits.
type meeting struct {
	op       *Operator
	entering [][]incomingArc
	meets    []bool  // for (i, k), at i·N + k
	found    []int32 // the pairs that meet, with i ≤ k, in the order of their discovery
	// tried marks (i, l) once an arc from i with no extras has been tried beside all
	// arcs into l. Any other such arc from i would find the same pairs.
	tried []bool
}

func newMeeting(op *Operator) *meeting {
	n := op.n
	return &meeting{op: op, entering: incoming(op.arcs), meets: make([]bool, n*n), tried: make([]bool, n*n)}
}

// allPairsMeet tries a move of both only when single moves find no more. Those
// cost O(N²·d) in all, and are enough for most laws.
func (m *meeting) allPairsMeet(ctx context.Context) (bool, error) {
	n := m.op.n
	for v := range n {
		m.reach(v, v)
	}
	for single, double := 0, 0; len(m.found) < n*(n+1)/2; {
		switch {
		case ctx.Err() != nil:
			return false, context.Cause(ctx)
		case single < len(m.found):
			j, l := int(m.found[single])/n, int(m.found[single])%n
			m.undoSingleMoves(j, l)
			m.undoSingleMoves(l, j)
			single++
		case double < len(m.found):
			m.undoDoubleMoves(int(m.found[double])/n, int(m.found[double])%n)
			double++
		default:
			return false, nil
		}
	}
	return true, nil
}

func (m *meeting) reach(i, k int) {
	n := m.op.n
	m.meets[i*n+k], m.meets[k*n+i] = true, true
	m.found = append(m.found, int32(min(i, k)*n+max(i, k)))
}

// undoSingleMoves finds the pairs (i, k) from which mass can go to j while k keeps some.
func (m *meeting) undoSingleMoves(j, k int) {
	for _, in := range m.entering[j] {
		if i := int(in.sender); !m.meets[k*m.op.n+i] && m.op.canWait(k, i, in.arc) {
			m.reach(i, k)
		}
	}
}

// undoDoubleMoves finds the pairs from which mass can go to j and to l in one step.
func (m *meeting) undoDoubleMoves(j, l int) {
	op := m.op
	hasProducts := len(op.extras.products) > 0
	onlyPairs := !hasProducts && op.law.Joint == nil && op.law.Kappa == 0
	for _, a := range m.entering[j] {
		partners := op.extras.partnersOf(a.arc)
		if onlyPairs && len(partners) < len(m.entering[l]) {
			for _, b := range partners {
				if int(op.arcs.Target[b.arc]) == l {
					m.tryTogether(a, incomingArc{b.arc, op.extras.sender[b.arc]})
				}
			}
			continue
		}
		if at := int(a.sender)*op.n + l; !hasProducts && len(partners) == 0 {
			if m.tried[at] {
				continue
			}
			m.tried[at] = true
		}
		for _, b := range m.entering[l] {
			m.tryTogether(a, b)
		}
	}
}

// tryTogether reaches the pair of two arcs' senders if E c_a·c_b is positive.
func (m *meeting) tryTogether(a, b incomingArc) {
	op, i, k := m.op, int(a.sender), int(b.sender)
	if m.meets[i*op.n+k] {
		return
	}
	together := op.overMean(op.extras.withArc(a.arc, b.arc), i, a.arc)
	together.add(op.kappa(i, k) * op.law.U[k] * op.p[b.arc])
	if together.value > roundingOfMoments*together.size {
		m.reach(i, k)
	}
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
