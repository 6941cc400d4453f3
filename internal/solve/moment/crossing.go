package moment

import (
	"context"
	"errors"
	"math"
)

const (
	// From this condition number on, rounding begins to take the tenth digit.
	crossingCondition = 1e5
	// The gaps on either side are this far apart, relative to the distance from q̃ to 0 or 1.
	// That is far enough from the crossing for ten digits, and near enough for a cubic.
	crossingStep = 1e-3
	// Rounding splits a Jordan block of two by a few times √ε.
	jordanDoubt = 3e-8
)

var errNoCrossing = errors.New("the gaps on the two sides do not lead to this one")

// mayCross reports whether a sensitive eigenvalue is likely to be so only near one q̃.
// A drift, or masses of very different sizes, make it so at all of them.
func (s *Sweep) mayCross() bool {
	return s.op.n > fewVertices && s.g.qTilde < 1 && s.g.rest.leastMass() >= lopsidedBelow
}

// acrossCrossing returns the gap near a q̃ at which two eigenvalues cross while noise feeds one from
// the other, as at the best q̃ of a star. They form a Jordan block there, of which a search keeps half
// the digits or fails. But each is smooth in q̃, so it is carried in from the side on which it is the least.
//
// Two that only come very near look the same from the sides. So the result must also have
// the digits that the search has kept in its rough gap.
func (s *Sweep) acrossCrossing(ctx context.Context, a attempt, rough float64) (gap float64, err error) {
	qTilde, doubt := s.g.qTilde, min(jordanDoubt, tolerance+8*epsilon*s.condition)
	defer func() {
		s.g.setShare(qTilde)
		s.warm, s.condition = false, crossingCondition
	}()
	gap = math.Inf(1)
	for _, side := range []float64{-1, 1} {
		var g [4]float64
		for k := range g {
			s.g.setShare(qTilde + side*float64(k+1)*crossingStep*min(qTilde, 1-qTilde))
			s.warm = false
			if g[k], err = s.search(ctx, a); err != nil {
				return 0, err
			}
		}
		// This is what the cubic adds to the parabola. It is large if the crossing is among the four.
		if third := g[0] - 3*g[1] + 3*g[2] - g[3]; !(math.Abs(third) <= 10*tolerance*g[0]) {
			return 0, errNoCrossing
		}
		gap = min(gap, 4*g[0]-6*g[1]+4*g[2]-g[3])
	}
	if !(math.Abs(gap-rough) <= doubt*gap && gap < 1) {
		return 0, errNoCrossing
	}
	return gap, nil
}
