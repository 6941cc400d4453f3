// Package eigen finds the eigenvalue of least modulus of a large operator G, or that of
// largest modulus. It knows the operator only through functions.
package eigen

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"pushsum/internal/numeric/simd"
)

const (
	epsilon = 0x1p-52
	// Tolerance is the relative error that an eigenvalue may have.
	Tolerance = 1e-10
	// LeastTolerance takes its place where it is so sensitive that rounding alone leaves more.
	LeastTolerance = 1e-8
	// These bound the work for one eigenvalue.
	maxIterations     = 2000
	maxRounds         = 5
	sensitivePatience = 10 // for halving the residual, above a Search's MaxCondition
	maxRetries        = 8  // for one new direction
)

// An Operator is G, with the inner product in which its residuals are measured.
// Its vectors are encoded if their plain inner product is that one.
type Operator struct {
	// Apply sets w = G(v), and then encodes both. It may first replace v by a vector that is the same to G.
	Apply func(w, v []float64) error
	// Decode undoes the encoding.
	Decode func(x []float64)
	// Purify takes from an encoded vector what rounding has added outside G's domain.
	Purify func(x []float64)
}

// A Preconditioner sets dst to an approximation of (G − θ)⁻¹·r or of G⁻¹·r. Neither is encoded.
type Preconditioner func(dst, r []float64, theta float64) error

func unchanged(dst, r []float64, _ float64) error {
	copy(dst, r)
	return nil
}

// A Search says how to look for the least eigenvalue.
type Search struct {
	// Alternative stands in for Precondition now and then, while the residual stands still.
	Precondition, Alternative Preconditioner
	// Tolerance, unless it is 0, takes the place of the constant of that name.
	Tolerance float64
	// Negligible is an absolute error that does not matter. A smaller eigenvalue counts as 0.
	Negligible float64
	// Inherent is an absolute error that G itself has. It is allowed while three digits are left.
	Inherent float64
	// MaxCondition, unless it is 0, cuts a search short that has met a worse condition number. Once the
	// residual no longer falls, that ends with ErrSensitive beside the value that it has.
	MaxCondition float64
	// Patience returns how many iterations it may now take to halve the residual.
	Patience func() int
	// Report gets each iteration's relative residual.
	Report func(residual float64)
}

// ErrSensitive says that an eigenvalue's condition number is above the limit.
var ErrSensitive = errors.New("the eigenvalue is too sensitive")

// A Result is an eigenvalue, with the worst condition number that the search met near it.
type Result struct{ Value, Condition float64 }

// A Davidson is the work space of Davidson's iteration (J. Comput. Phys. 17, 1975),
// which grows a subspace by preconditioned residuals. It serves one goroutine.
type Davidson struct {
	space      *subspace
	residual   []float64
	iterations int
	condition  float64
}

// NewDavidson returns the space for vectors of a length that is a multiple of
// [simd.PanelWidth]. It comes to hold up to twice capacity of them.
func NewDavidson(length, capacity int) *Davidson {
	return &Davidson{space: newSubspace(length, capacity), residual: make([]float64, length)}
}

// Capacity returns the largest dimension of the subspace.
func (d *Davidson) Capacity() int { return d.space.capacity() }

// Guess returns the place for the encoded vector that Least starts from.
func (d *Davidson) Guess() []float64 { return d.residual }

// Vector returns the encoded eigenvector that Least has just found.
func (d *Davidson) Vector() []float64 { return d.space.v[0] }

// Least returns G's eigenvalue of least modulus, which must be real and not negative.
// Rounding lets the stored pairs drift from w = G(v), so each round starts afresh from
// the last one's eigenvector, and a value stands only when the next round confirms it.
func (d *Davidson) Least(ctx context.Context, g Operator, s Search) (Result, error) {
	d.iterations, d.condition = 0, 1
	s.Tolerance = cmp.Or(s.Tolerance, Tolerance)
	last := math.NaN()
	for range maxRounds {
		theta, err := d.round(ctx, g, s)
		if err = cmp.Or(context.Cause(ctx), err); errors.Is(err, ErrSensitive) {
			return Result{theta, d.condition}, err
		} else if err != nil {
			return Result{}, err
		}
		if theta > -s.Negligible && math.Abs(theta-last) <= max(s.Tolerance*theta, s.Negligible, min(s.Inherent, 1e-3*theta)) {
			return Result{max(0, theta), d.condition}, nil
		}
		last = theta
		copy(d.residual, d.Vector())
	}
	return Result{}, errors.New("rounding takes the eigenvalue's digits, as it is too sensitive or too small beside the others")
}

// round iterates from the vector in d.residual until it has an eigenvalue, and
// leaves the eigenvector first in the subspace. It returns 0 for one that is
// negligible, and NaN if it has only a better vector to start from.
func (d *Davidson) round(ctx context.Context, g Operator, s Search) (float64, error) {
	space := d.space
	space.size = 0
	if isNew, err := d.expand(ctx, g, unchanged, 0); !isNew {
		return 0, err // with no error, G maps it to zero
	}
	var previous []float64
	record, before, halved, stalls := math.Inf(1), 0.0, d.iterations, 0
	for ; ; d.iterations++ {
		r, ok := newRitz(space.matrix())
		if !ok {
			return 0, fmt.Errorf("the iteration overflowed after %d steps", d.iterations)
		}
		best, theta := r.vectors[0], 1/r.value
		outside := space.residual(ctx, d.residual, best)
		if outside < 1e-8*r.value {
			// What rounding has left outside G's domain now matters, and no step would reduce it.
			g.Purify(d.residual)
			outside = math.Sqrt(simd.Inner(d.residual, d.residual))
		}
		residual := math.Hypot(outside, r.defect) * math.Abs(theta)
		s.Report(residual)
		if residual < 1e-4 { // before that, it says little of G itself
			d.condition = max(d.condition, r.condition)
		}
		if s.MaxCondition > 0 && d.condition > s.MaxCondition && (outside*math.Abs(theta) < 1e-14 || d.iterations > halved+sensitivePatience) {
			return theta, ErrSensitive
		}
		if math.Abs(theta) < s.Negligible*math.Hypot(1, residual) { // that is |G(y)|/|y|
			space.shrink(ctx, r.vectors[:1])
			return 0, nil
		}
		allowed := max(s.Tolerance, min(1e-3, s.Negligible/theta)) / 4
		if residual < 1e-14 {
			allowed = max(allowed, LeastTolerance/4)
		}
		if max(residual, epsilon)*r.condition <= allowed {
			space.shrink(ctx, r.vectors[:1])
			return theta, nil
		}
		if residual < record/2 {
			record, halved = residual, d.iterations
		}
		if d.iterations >= min(maxIterations, halved+s.Patience()) {
			return 0, fmt.Errorf("the relative residual is still %.1g after %d steps", residual*r.condition, d.iterations)
		}
		precondition := s.Precondition
		if stalls++; math.Abs(residual-before) > 0.01*before {
			stalls = 0
		}
		before = residual
		// If the residual stands still, the same correction would come again.
		switch stalls % 4 {
		case 1, 3:
			copy(d.residual, space.w[space.size-1])
		case 2:
			precondition = s.Alternative
		}
		if space.size == space.capacity() {
			// A restart keeps the best vectors, and the best of the step before, without
			// which it would forget the direction that the search was going in.
			space.shrink(ctx, orthonormal(append(r.vectors[:space.size/2-1], append(previous, 0))))
			best = make([]float64, space.size)
			best[0] = 1
		}
		previous = best
		isNew, err := d.expand(ctx, g, precondition, theta)
		if err != nil {
			return 0, err
		}
		if !isNew {
			// The new vector's image was known, so G nearly annihilates what is left of it.
			copy(space.v[0], space.v[space.size])
			return math.NaN(), nil
		}
	}
}

// expand adds to the subspace the direction that precondition makes of
// d.residual, and reports whether it was a new one.
func (d *Davidson) expand(ctx context.Context, g Operator, precondition Preconditioner, theta float64) (isNew bool, err error) {
	if ctx.Err() != nil {
		return false, context.Cause(ctx)
	}
	v, w := d.space.next()
	g.Decode(d.residual)
	if err := precondition(v, d.residual, theta); err != nil {
		return false, err
	}
	for retry := 0; retry < maxRetries && !isNew && err == nil; retry++ {
		if retry > 0 {
			g.Decode(v)
		}
		if err = g.Apply(w, v); err == nil {
			isNew, err = d.space.add(ctx), context.Cause(ctx)
		}
	}
	return isNew && err == nil, err
}
