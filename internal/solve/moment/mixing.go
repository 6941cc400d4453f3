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
	return op.alwaysApart.get(ctx)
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
	}
	meet, err := newMeeting(op).allPairsMeet(ctx)
	return !meet, err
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
