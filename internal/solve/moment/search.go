package moment

import (
	"context"
	"math"
	"slices"

	"pushsum/internal/numeric/eigen"
	"pushsum/internal/numeric/simd"
)

const (
	epsilon = 0x1p-52
	// A gap has the accuracy of an eigenvalue.
	tolerance, leastTolerance = eigen.Tolerance, eigen.LeastTolerance
	// A brisk search halves its residual within this many iterations.
	briskly = 10
	// Where two eigenvectors nearly coincide, a mixture of them has next to no
	// residual, and would pass for either. Only a fresh start tells them apart.
	maxWarmCondition = 30
)

// search returns the gap, from G's least eigenvalue.
func (s *Sweep) search(ctx context.Context, a attempt) (float64, error) {
	g := s.g
	if s.davidson == nil || s.davidson.Capacity() != a.capacity {
		s.davidson, s.warm = eigen.NewDavidson(s.op.layout.PackedSize(), a.capacity), false
	}
	if !a.noExcess {
		a.balance = a.balance.withExcess(s.op, g.qTilde)
	}
	s.start(a.balance, a.evenStart)
	s.plan.begin()
	bar := startCountdown("Second moment", tolerance/10)
	defer bar.Done()
	search := eigen.Search{
		Precondition: s.plan.preconditioner(ctx),
		Alternative:  s.plan.alternative(ctx),
		Negligible:   tolerance * s.largest / g.unit,
		MaxCondition: a.maxCondition,
		Patience: func() int {
			if s.plan.spent*float64(s.op.n) > a.work {
				return briskly
			}
			return a.patience
		},
		Report: bar.report,
	}
	// A gap that is small because a vertex sends nearly everything depends on what
	// it keeps, of which q̃ and the moments themselves hold only so many digits.
	if g.qTilde*slices.Max(s.op.law.Factor) > 0.999 {
		search.Inherent = 32 * epsilon
	}
	least, err := s.davidson.Least(ctx, g.inBalance(ctx, a.balance), search)
	s.condition = least.Condition
	s.warm = err == nil && least.Value > search.Negligible && least.Condition < maxWarmCondition
	return least.Value * g.unit, err
}

// inBalance returns G with the inner product of a balance.
func (g *adjoint) inBalance(ctx context.Context, b balance) eigen.Operator {
	apply := func(w, v []float64) error {
		// Any centring gives the same image. A slow v is nearly constant across arcs, and
		// G's differences lose no digits on it. Centring in b, whose excess varies from
		// vertex to vertex, would add a 1·uᵀ + u·1ᵀ that is far from constant.
		g.op.layout.MirrorAll(v)
		g.rest.centre(v)
		if err := g.apply(ctx, w, v); err != nil {
			return err
		}
		b.toBalanced(v)
		b.toBalanced(w)
		return nil
	}
	return eigen.Operator{Apply: apply, Decode: b.fromBalanced, Purify: b.purify}
}

// start makes the first guess. It always has some of the identity, which no
// eigenvector of the gap is orthogonal to: the last eigenvector alone may by now
// belong to another eigenvalue.
func (s *Sweep) start(b balance, even bool) {
	y := s.davidson.Guess()
	clear(y)
	for v := range s.op.n {
		if y[b.layout.Index(v, v)] = 1 / b.weight[v]; even {
			y[b.layout.Index(v, v)] /= b.stretch(v)
		}
	}
	b.toBalanced(y)
	if s.warm {
		last := s.davidson.Vector()
		s.balance.fromBalanced(last)
		b.toBalanced(last)
		// Noise couples the eigenvectors, so they mostly swap places where there is next to none.
		fresh := 1e-6
		if s.op.noise() < 1e-2 {
			fresh = 1e-2
		}
		simd.Mix(y, fresh/math.Sqrt(simd.Inner(y, y)), y, math.Copysign(1/math.Sqrt(simd.Inner(last, last)), simd.Inner(y, last)), last)
	}
	s.balance = b
}
