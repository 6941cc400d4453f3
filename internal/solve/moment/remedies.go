package moment

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"pushsum/internal/numeric/eigen"
)

const (
	// A search that met so sensitive an eigenvalue may have lost it in rounding, and
	// ended at a sturdier one beside it.
	maxTrustedCondition = 1e4
	// Up to this size the eigenvalues of one step cost about as much as a search.
	cheapDenseVertices = 100
	// An arc that is taken more seldom than this is a cliff in the mass at rest.
	cliffBelow = 1e-3
)

// find returns the gap by the usual search, or else by the first remedy that works.
func (s *Sweep) find(ctx context.Context) (float64, error) {
	op, rest, qTilde := s.op, s.g.rest, s.g.qTilde
	attempts := op.attempts(rest)
	first := attempts[0]
	if s.mayCross() {
		first.maxCondition = crossingCondition
	}
	gap, err := s.search(ctx, first)
	if errors.Is(err, eigen.ErrSensitive) {
		if gap, err = s.acrossCrossing(ctx, first, gap); err != nil {
			gap, err = s.search(ctx, attempts[0])
		}
	}
	if ctx.Err() != nil {
		return 0, context.Cause(ctx)
	}
	trusted := err == nil && s.condition < maxTrustedCondition

	// Without noise nothing joins the eigenvectors, and a search can pass a defective one by.
	if op.law.IsCertain() && (!trusted && op.n <= maxDenseVertices || !rest.reversible && op.n <= cheapDenseVertices) {
		dense, ok := op.deterministicGap(ctx, qTilde)
		trusted = trusted && ok && math.Abs(dense-gap) <= tolerance*gap
		if ok && !trusted {
			return dense, nil
		}
	}
	for _, a := range attempts[1:] {
		if err != nil && ctx.Err() == nil {
			gap, err = s.search(ctx, a)
		}
	}
	if ctx.Err() != nil {
		return 0, context.Cause(ctx)
	}
	if err == nil && rest.leastMass() < skewedBelow && slices.Min(op.p) < cliffBelow {
		trusted, err = false, s.confirm(ctx, gap, attempts[0])
	}
	if err != nil && op.n <= maxPreciseVertices || !trusted && op.n <= fewVertices {
		if precise, ok := op.preciseGap(ctx, qTilde); ok {
			return precise, nil
		}
	}
	if err != nil && rest.isDirectedBelow(driftBelow) {
		err = fmt.Errorf("its mass drifts one way, and at rest some vertex holds %.0e of it or less, which makes the gap too sensitive to find; sim.Rate can still measure the rate (%w)",
			rest.leastMass(), err)
	}
	return gap, err
}

// confirm finds a gap again in another norm. Across cliffs, a vector far from any
// eigenvector can have a tiny residual in one norm, but hardly in two.
func (s *Sweep) confirm(ctx context.Context, gap float64, a attempt) error {
	a.noExcess, s.warm = true, false
	again, err := s.search(ctx, a)
	s.warm = false // the next q̃ has the usual norm again
	if err == nil && !(math.Abs(again-gap) <= leastTolerance*max(gap, s.largest)) {
		return errors.New("two searches disagree, as the weights span too many orders of magnitude")
	}
	return err
}
