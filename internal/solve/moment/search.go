package moment

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"pushsum/internal/base/progress"
	"pushsum/internal/numeric/simd"
)

const (
	epsilon = 0x1p-52
	// tolerance is the relative error that a gap may have.
	tolerance = 1e-10
	// leastTolerance takes its place where the gap is so sensitive that rounding alone leaves more.
	leastTolerance = 1e-8
	// These bound the work for one gap.
	maxIterations = 2000
	maxRounds     = 5
	maxRetries    = 8 // for one new direction
	// A brisk search halves its residual within this many iterations.
	briskly = 10
	// Where two eigenvectors nearly coincide, a mixture of them has next to no
	// residual, and would pass for either. Only a fresh start tells them apart.
	maxWarmCondition = 30
)

// search returns G's least eigenvalue. Rounding lets the stored pairs drift
// from w = G(v), so each round starts afresh from the last one's eigenvector,
// and a value stands only when the next round confirms it.
func (s *Sweep) search(a attempt) (float64, error) {
	if !a.noExcess {
		a.balance = a.balance.withExcess(s.op, s.g.qTilde)
	}
	s.start(a.balance, a.evenStart)
	s.plan.begin(s.g)
	const steps = 100
	bar, shown := progress.Start("Second moment", steps), int64(0)
	defer bar.Done()
	report := func(residual float64) {
		if done := int64(steps * math.Log(residual) / math.Log(tolerance/10)); done > shown {
			bar.Add(min(done, steps) - shown)
			shown = min(done, steps)
		}
	}
	negligible := tolerance * s.largest / s.g.unit
	// A gap that is small because a vertex sends nearly everything depends on what
	// it keeps, of which q̃ and the moments themselves hold only so many digits.
	inherent := 0.0
	if s.g.qTilde*slices.Max(s.op.law.Factor) > 0.999 {
		inherent = 32 * epsilon
	}
	last := math.NaN()
	s.condition = 1
	for range maxRounds {
		theta, err := s.round(a, negligible, report)
		if err != nil {
			return 0, err
		}
		if theta > -negligible && math.Abs(theta-last) <= max(tolerance*theta, negligible, min(inherent, 1e-3*theta)) {
			s.warm = theta > negligible && s.condition < maxWarmCondition
			return max(0, theta), nil
		}
		last = theta
		copy(s.residual, s.space.v[0])
	}
	return 0, errors.New("rounding takes the gap's digits, as it is too sensitive or too small beside the other rates")
}

// round iterates from the vector in s.residual until it has an eigenvalue, and
// leaves the eigenvector first in the subspace. It returns 0 for one that is
// negligible, and NaN if it has only a better vector to start from.
func (s *Sweep) round(a attempt, negligible float64, report func(residual float64)) (float64, error) {
	space := s.space
	space.size = 0
	if !s.expand(func(dst, r []float64) { copy(dst, r) }) {
		return 0, nil // G maps it to zero
	}
	var previous []float64
	record, before, halved, stalls := math.Inf(1), 0.0, s.iterations, 0
	for ; ; s.iterations++ {
		r, ok := newRitz(space.matrix())
		if !ok {
			return 0, fmt.Errorf("the iteration overflowed after %d steps", s.iterations)
		}
		best, theta := r.vectors[0], 1/r.value
		outside := space.residual(s.residual, best)
		if outside < 1e-8*r.value {
			// Beside a hub, centring leaves a trace of 1·vᵀ + v·1ᵀ that no step would reduce.
			s.balance.purify(s.residual)
			outside = math.Sqrt(simd.Inner(s.residual, s.residual))
		}
		residual := math.Hypot(outside, r.defect) * math.Abs(theta)
		report(residual)
		if residual < 1e-4 { // before that, it says little of G itself
			s.condition = max(s.condition, r.condition)
		}
		if math.Abs(theta) < negligible*math.Hypot(1, residual) { // that is |G(y)|/|y|
			space.shrink(r.vectors[:1])
			return 0, nil
		}
		allowed := max(tolerance, min(1e-3, negligible/theta)) / 4
		if residual < 1e-14 {
			allowed = max(allowed, leastTolerance/4)
		}
		if max(residual, epsilon)*r.condition <= allowed {
			space.shrink(r.vectors[:1])
			return theta, nil
		}
		if residual < record/2 {
			record, halved = residual, s.iterations
		}
		patience := a.patience
		if s.plan.spent*float64(s.op.n) > a.work {
			patience = briskly
		}
		if s.iterations >= min(maxIterations, halved+patience) {
			return 0, fmt.Errorf("the relative residual is still %.1g after %d steps", residual*r.condition, s.iterations)
		}
		precondition := func(dst, r []float64) { s.plan.precondition(dst, r, s.spare, theta) }
		if stalls++; math.Abs(residual-before) > 0.01*before {
			stalls = 0
		}
		before = residual
		// If the residual stands still, the same correction would come again.
		switch stalls % 4 {
		case 1, 3:
			copy(s.residual, space.w[space.size-1])
		case 2:
			precondition = func(dst, r []float64) { s.g.polynomial(dst, r, s.spare, theta) }
		}
		if space.size == space.capacity() {
			// The step before keeps the momentum that a restart would lose.
			space.shrink(orthonormal(append(r.vectors[:space.size/2-1], append(previous, 0))))
			best = make([]float64, space.size)
			best[0] = 1
		}
		previous = best
		if !s.expand(precondition) {
			// The new vector's image was known, so G nearly annihilates what is left of it.
			copy(space.v[0], space.v[space.size])
			return math.NaN(), nil
		}
	}
}

// expand adds to the subspace the direction that precondition makes of
// s.residual, and reports whether it was a new one.
func (s *Sweep) expand(precondition func(dst, r []float64)) bool {
	b := s.balance
	v, w := s.space.next()
	b.fromBalanced(s.residual)
	precondition(v, s.residual)
	for range maxRetries {
		// Centring with the excess would roughen a slow v, and its image would lose digits.
		s.op.balance().centre(v)
		s.g.apply(w, v)
		b.centre(v)
		b.centre(w)
		b.toBalanced(v)
		b.toBalanced(w)
		if s.space.add() {
			return true
		}
		b.fromBalanced(v)
		s.op.layout.MirrorAll(v)
	}
	b.toBalanced(v)
	return false
}
