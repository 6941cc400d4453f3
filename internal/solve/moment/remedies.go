package moment

import (
	"errors"
	"fmt"
	"math"
	"slices"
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
func (s *Sweep) find() (float64, error) {
	op, qTilde := s.op, s.g.qTilde
	attempts := op.attempts()
	gap, err := s.try(attempts[0])
	trusted := err == nil && s.condition < maxTrustedCondition

	// Without noise nothing joins the eigenvectors, and a search can pass a defective one by.
	if op.isDeterministic() && (!trusted && op.n <= maxDenseVertices || !op.balance().reversible && op.n <= cheapDenseVertices) {
		dense, ok := op.deterministicGap(qTilde)
		trusted = trusted && ok && math.Abs(dense-gap) <= tolerance*gap
		if ok && !trusted {
			return dense, nil
		}
	}
	for _, a := range attempts[1:] {
		if err != nil {
			gap, err = s.try(a)
		}
	}
	if err == nil && op.leastMass() < skewedBelow && slices.Min(op.p) < cliffBelow {
		trusted, err = false, s.confirm(gap, attempts[0])
	}
	if err != nil && op.n <= maxPreciseVertices || !trusted && op.n <= fewVertices {
		if precise, ok := op.preciseGap(qTilde); ok {
			return precise, nil
		}
	}
	if err != nil && op.isDirectedBelow(driftBelow) {
		err = fmt.Errorf("its mass drifts one way, and at rest some vertex holds %.0e of it or less, which makes the gap too sensitive to find; sim.Rate can still measure the rate (%w)",
			op.leastMass(), err)
	}
	return gap, err
}

func (s *Sweep) try(a attempt) (gap float64, err error) {
	if a.capacity != s.space.capacity() {
		s.space, s.warm = newSubspace(s.space.length, a.capacity), false
	}
	theta, err := s.search(a)
	return theta * s.g.unit, err
}

// confirm finds a gap again in another norm. Across cliffs, a vector far from any
// eigenvector can have a tiny residual in one norm, but hardly in two.
func (s *Sweep) confirm(gap float64, a attempt) error {
	a.noExcess, s.warm = true, false
	again, err := s.try(a)
	s.warm = false // the next q̃ has the usual norm again
	if err == nil && !(math.Abs(again-gap) <= leastTolerance*max(gap, s.largest)) {
		return errors.New("two searches disagree, as the weights span too many orders of magnitude")
	}
	return err
}
