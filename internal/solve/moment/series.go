package moment

import (
	"context"
	"math"

	"pushsum/internal/numeric/chebyshev"
	"pushsum/internal/numeric/simd"
)

// A series holds the terms of the Chebyshev series of Y_{t+T}, one at a time.
type series struct {
	g       *adjoint
	uniform balance
	power   chebyshev.Power

	base            []float64 // Y_t
	current, change []float64
	applications    int
}

func newSeries(g *adjoint) *series {
	size := g.op.layout.PackedSize()
	return &series{
		g: g, uniform: uniformBalance(g.op.layout),
		base: make([]float64, size), current: make([]float64, size), change: make([]float64, size),
	}
}

// advance makes current the k-th term, given the one before.
func (s *series) advance(ctx context.Context, k int) error {
	if k == 0 {
		copy(s.current, s.base)
		clear(s.change)
		return nil
	}
	s.applications++
	// What centring removes decays more slowly than the rest, and would drown it.
	return s.power.Advance(s.g.inStretches(ctx), s.uniform.centre, k, s.current, s.change)
}

// trace returns the trace of a packed matrix, and a bound on it to which its rounding is proportional.
func (s *series) trace(y []float64) (trace, bound float64) {
	op := s.g.op
	for v := range op.n {
		trace += y[op.layout.Index(v, v)]
	}
	return trace, math.Sqrt(2 * float64(op.n) * simd.Inner(y, y))
}
