package moment

import (
	"context"
	"fmt"

	"pushsum/internal/model/law"
	"pushsum/internal/numeric/eigen"
)

// A Sweep finds gaps at one q̃ after another, and starts each search from the
// last one's eigenvector. It keeps its work space, and serves one goroutine.
type Sweep struct {
	op        *Operator
	g         *adjoint
	plan      *plan
	davidson  *eigen.Davidson
	balance   balance // of the last search
	warm      bool    // whether davidson holds the last eigenvector
	largest   float64 // of the gaps so far
	condition float64 // the worst that the last search met
}

// Sweep returns a new Sweep.
func (op *Operator) Sweep() *Sweep { return &Sweep{op: op} }

// Gap returns 1 − exp(η₂) at qTilde, to ten digits of the largest gap so far.
// That is all that a search for the largest needs. Just past a crossing of two eigenvalues
// it may still follow the old one, so confirm a result with [Operator.Gap]. A Sweep still works after
// a call that was cancelled.
func (s *Sweep) Gap(ctx context.Context, qTilde float64) (float64, error) {
	if err := law.CheckShare(qTilde); err != nil {
		return 0, err
	}
	gap, err := s.solve(ctx, qTilde)
	if ctx.Err() != nil {
		return 0, fmt.Errorf("operator: the search for η₂ at q̃ = %v was stopped: %w", qTilde, context.Cause(ctx))
	}
	if err != nil {
		return 0, fmt.Errorf("operator: η₂ did not converge at q̃ = %v on this graph of %d vertices: %w", qTilde, s.op.n, err)
	}
	if gap > 1-16*epsilon {
		gap = 1
	}
	s.largest = max(s.largest, gap)
	return gap, nil
}

func (s *Sweep) solve(ctx context.Context, qTilde float64) (float64, error) {
	if never, err := s.op.neverMixes(ctx, qTilde); never || err != nil {
		return 0, err
	}
	if err := s.prepare(ctx); err != nil {
		return 0, err
	}
	s.g.setShare(qTilde)
	return s.find(ctx)
}

// prepare makes the work space, unless that is done.
func (s *Sweep) prepare(ctx context.Context) error {
	if s.g != nil {
		return nil
	}
	g, err := newAdjoint(ctx, s.op)
	if err == nil {
		s.g, s.plan = g, newPlan(g)
	}
	return err
}
