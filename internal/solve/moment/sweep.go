package moment

import (
	"context"
	"fmt"
	"math"

	"pushsum/internal/model/law"
	"pushsum/internal/numeric/simd"
)

// A Sweep finds gaps at one q̃ after another, and starts each search from the
// last one's eigenvector. It keeps its work space, and serves one goroutine.
type Sweep struct {
	op              *Operator
	g               *adjoint
	space           *subspace
	balance         balance
	residual, spare []float64
	warm            bool    // whether the first vector of space is the last eigenvector
	largest         float64 // of the gaps so far
	condition       float64 // the worst that the last search met
	plan            plan
	iterations      int
}

// Sweep returns a new Sweep.
func (op *Operator) Sweep() *Sweep { return &Sweep{op: op} }

// Gap returns 1 − exp(η₂) at qTilde, to ten digits of the largest gap so far.
// That is all that a search for the largest needs.
func (s *Sweep) Gap(ctx context.Context, qTilde float64) (float64, error) {
	op := s.op
	if err := law.CheckShare(qTilde); err != nil {
		return 0, err
	}
	if ctx.Err() != nil {
		return 0, fmt.Errorf("operator: %w", context.Cause(ctx))
	}
	if op.neverMixes(qTilde) {
		return 0, nil
	}
	if s.g == nil {
		s.prepare(newAdjoint(op))
	}
	s.g.setShare(qTilde)
	gap, err := s.find()
	if err != nil {
		return 0, fmt.Errorf("operator: η₂ did not converge at q̃ = %v on this graph of %d vertices: %w", qTilde, op.n, err)
	}
	if gap > 1-16*epsilon {
		gap = 1
	}
	s.largest = max(s.largest, gap)
	return gap, nil
}

// prepare allocates the work space.
func (s *Sweep) prepare(g *adjoint) {
	size := g.layout.PackedSize()
	s.g, s.space = g, newSubspace(size, g.basisSize())
	s.residual, s.spare = make([]float64, size), make([]float64, size)
}

// start puts the first guess in s.residual. It always has a share of the
// identity, which no eigenvector of the gap is orthogonal to: the last
// eigenvector alone may by now belong to another eigenvalue.
func (s *Sweep) start(b balance, even bool) {
	if s.warm {
		s.balance.fromBalanced(s.space.v[0])
	}
	y := s.residual
	clear(y)
	for v := range s.op.n {
		if y[b.layout.Index(v, v)] = 1 / b.weight[v]; even {
			y[b.layout.Index(v, v)] /= b.stretch(v)
		}
	}
	b.centre(y)
	b.toBalanced(y)
	if s.warm {
		last := s.space.v[0]
		b.centre(last)
		b.toBalanced(last)
		// Noise couples the eigenvectors, so they swap places only where there is next to none.
		share := 1e-6
		if s.op.noise() < 1e-2 {
			share = 1e-2
		}
		simd.Mix(y, share/math.Sqrt(simd.Inner(y, y)), y, math.Copysign(1/math.Sqrt(simd.Inner(last, last)), simd.Inner(y, last)), last)
	}
	s.balance, s.warm, s.iterations = b, false, 0
}

// basisSize is the number of pairs that a subspace holds, which is most of the memory.
func (op *Operator) basisSize() int {
	if op.n > 2500 {
		return 12
	}
	return 16
}
