package moment

import (
	"context"
	"math"

	"pushsum/internal/numeric/eigen"
	"pushsum/internal/numeric/simd"
)

const (
	// A smaller graph has too few modes for a climb, and a scan of it takes milliseconds.
	leastClimbVertices = 16
	// The best q̃ is mostly between 0.6 and 1.
	firstShare = 0.7
	// One norm must serve the whole climb. That of a high q̃ does little harm at a low one, but not the other way round.
	normShare = 0.95
	// This is half the 1e-9 that the top is promised to, which leaves room for the gap's own error.
	peakTolerance = 5e-10
	// A mode that the climb has missed moves the slope by about the square of its part in the eigenvector.
	maxStrayPart = 1e-3
)

// Peak returns a q̃ at which the gap is at its top to 1e-9, and the very gap that [Operator.Gap]
// has there. It reports false if it was stopped, and in the cases that need a scan: a kink,
// a walk that is not reversible, and masses of very different sizes.
//
// G is linear in q̃, so the climb keeps one subspace all the way, and costs about as much
// as one gap. A search from nothing then gives the ten digits, and must find the same mode.
func (op *Operator) Peak(ctx context.Context) (qTilde, gap float64, ok bool) {
	s := op.Sweep()
	if op.n < leastClimbVertices || s.prepare(ctx) != nil || !s.g.rest.isTame() {
		return 0, 0, false
	}
	b := s.g.rest.withExcess(op, normShare)
	peak, err := s.climb(ctx, b)
	if err != nil {
		return 0, 0, false
	}
	gap, ok = s.confirmPeak(ctx, peak, b)
	return peak.X, gap, ok
}

// confirmPeak returns the gap at a peak, and whether it belongs to the mode that the climb has followed.
func (s *Sweep) confirmPeak(ctx context.Context, peak eigen.Peak, b balance) (gap float64, ok bool) {
	s.warm, s.plan.slow, s.largest = false, false, 0 // as in a new Sweep, whose bits the gap then has
	gap, err := s.Gap(ctx, peak.X)
	if err != nil || gap == 0 || s.condition >= maxTrustedCondition {
		return 0, false
	}
	found := s.davidson.Vector()
	s.balance.fromBalanced(found)
	b.toBalanced(found)
	along := simd.Inner(found, peak.Vector)
	straySquare := 1 - along*along/(simd.Inner(found, found)*simd.Inner(peak.Vector, peak.Vector))
	return gap, straySquare <= maxStrayPart*maxStrayPart && math.Abs(peak.Height*s.op.busiest/gap-1) <= peak.Doubt+tolerance
}

// climb returns the peak of the gap over busiest, with its eigenvector in the balance b.
func (s *Sweep) climb(ctx context.Context, b balance) (eigen.Peak, error) {
	g := s.g
	never, err := s.op.neverMixes(ctx, 1)
	if err != nil {
		return eigen.Peak{}, err
	}
	apply := func(atZero, atOne, v []float64) error {
		g.op.layout.MirrorAll(v)
		g.rest.centre(v) // for the reason in inBalance
		for end, w := range [][]float64{atZero, atOne} {
			g.setShare(float64(end))
			if err := g.apply(ctx, w, v); err != nil {
				return err
			}
			b.toBalanced(w)
		}
		b.toBalanced(v)
		return nil
	}
	planned := math.Inf(1) // the distance from 1 that the preconditioner was made for
	precondition := func(qTilde float64) eigen.Preconditioner {
		g.setShare(qTilde)
		if distance := max(leastKept, 1-qTilde); math.Abs(distance/planned-1) > 0.3 {
			s.plan.begin()
			planned = distance
		}
		return s.plan.preconditioner(ctx)
	}
	s.davidson = eigen.NewDavidson(s.op.layout.PackedSize(), s.op.basisSize())
	s.start(b, false)
	bar := startCountdown("Climbing to the best q̃", peakTolerance)
	defer bar.Done()
	family := eigen.Family{Apply: apply, Decode: b.fromBalanced, Precondition: precondition, SingularAtOne: never}
	return s.davidson.Climb(ctx, family, firstShare, peakTolerance, bar.report)
}
