package moment

import (
	"context"
	"slices"

	"pushsum/internal/graph/adjacency"
)

// roundingOfMoments is how far rounding may have moved a sum of a law's moments,
// relative to its terms.
const roundingOfMoments = 256 * epsilon

// neverMixes reports whether the gap is exactly 0, which no iteration can tell
// from a tiny one. It is 0 when the mass of some two vertices can never meet.
// If one vertex always keeps a part, mass can wait there for any other.
func (op *Operator) neverMixes(ctx context.Context, qTilde float64) (bool, error) {
	if op.law.KeepsSome || qTilde*slices.Min(op.law.Factor) < 1 {
		return false, nil
	}
	return op.alwaysApart(ctx)
}

// findAlwaysApart reports whether, at q̃ = 1, the mass of some two vertices never meets.
func (op *Operator) findAlwaysApart(ctx context.Context) (bool, error) {
	l, leastU := op.law, slices.Min(op.law.U)
	switch {
	case l.Joint == nil && op.extras.isEmpty():
		// Either some vertex can wait while any other sends, or all move in step.
		return l.Kappa*leastU >= 1-roundingOfMoments && period(op.arcs) > 1, nil
	case leastU >= 1-roundingOfMoments && period(op.arcs) > 1:
		return true, nil // no mass ever waits
	case op.canAlwaysWait(slices.Index(l.U, leastU)):
		return false, nil
	}
	meet, err := newMeeting(op).allPairsMeet(ctx)
	return !meet, err
}

// canAlwaysWait reports whether mass can stay at k whichever arc other mass takes to come to it.
func (op *Operator) canAlwaysWait(k int) bool {
	for i := range op.n {
		for arc := op.arcs.Start[i]; arc < op.arcs.Start[i+1] && i != k; arc++ {
			if !op.canWait(k, i, arc) {
				return false
			}
		}
	}
	return true
}

// canWait reports whether k can keep some mass in a step in which another vertex
// i uses an arc a. That is so if E c_a exceeds Σ E c_a·c_b over the arcs b from k.
func (op *Operator) canWait(k, i int, a int32) bool {
	together := op.overMean(op.extras.withVertex(a, k), i, a)
	together.add(op.kappa(i, k) * op.law.U[k])
	return 1-together.value > roundingOfMoments*max(1, together.size)
}

// overMean divides a sum by the mean of an arc from i, which keeps tiny moments from underflow.
func (op *Operator) overMean(s sum, i int, arc int32) sum {
	if s.size == 0 {
		return s
	}
	mean := op.law.U[i] * op.p[arc]
	return sum{s.value / mean, s.size / mean}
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
