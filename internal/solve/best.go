package solve

import (
	"cmp"
	"context"
	"math"
	"slices"

	"pushsum/internal/base/progress"
	"pushsum/internal/model"
	"pushsum/internal/numeric/optimise"
)

// An Optimum is the bound at the best q̃. It is global if its status is Convex.
type Optimum struct {
	Result
	Path []Evaluation // the points that were tried, in order
}

// AtBoundary reports whether the best q̃ is 1.
func (o Optimum) AtBoundary() bool { return o.QTilde == 1 }

// An Evaluation is one point on a search's path.
type Evaluation struct {
	Result
	Slope float64 // dξ₁/dq̃, or NaN if the search did not use it
}

// A Tuner has a search of its own for the best q̃.
type Tuner interface {
	Solver
	Best(ctx context.Context) (Optimum, error)
}

// Best searches (0, 1] for the q̃ with the largest gap, with a solver of the model m.
func Best(ctx context.Context, m *model.Model, s Solver) (Optimum, error) {
	if tuner, ok := s.(Tuner); ok {
		return tuner.Best(ctx)
	}
	const label = "Searching for the best q̃"
	search := search{}
	if p, ok := s.(*polynomial); ok {
		search.bar = p.startIfLong(label)
	} else {
		search.bar = progress.Start(label, 0)
	}
	defer search.bar.Done()

	var best float64
	var err error
	if sloper, ok := s.(Sloper); ok && s.Status().Convex {
		best, err = search.descend(ctx, sloper)
	} else if m.Scheme.Dynamic() {
		best, err = search.climbPeaks(ctx, s)
	} else if climber, ok := s.(climber); ok {
		best, err = search.climbOrScan(ctx, m, climber)
	} else {
		best, err = search.scan(ctx, m, s)
	}
	if err != nil {
		return Optimum{}, err
	}
	return Optimum{search.at(best), search.path}, nil
}

type search struct {
	path []Evaluation
	bar  *progress.Bar
}

func (s *search) record(result Result, slope float64) {
	s.path = append(s.path, Evaluation{result, slope})
	s.bar.Add(1)
}

// descend follows the slope of a convex ξ₁.
func (s *search) descend(ctx context.Context, solver Sloper) (float64, error) {
	return optimise.Concave(func(qTilde float64) (float64, float64, error) {
		result, slope, err := solver.WithSlope(ctx, qTilde)
		s.record(result, slope)
		return result.Gap, -slope, err
	}, -solver.SlopeAtZero())
}

// climbPeaks is for a schedule or a delay, under which the gap can have several peaks.
func (s *search) climbPeaks(ctx context.Context, solver Solver) (float64, error) {
	best, err := optimise.Peaks(func(qTilde float64) (float64, error) {
		result, err := solver.At(ctx, qTilde)
		if err == nil {
			s.record(result, math.NaN())
		}
		return result.Gap, err
	})
	return best, cmp.Or(err, context.Cause(ctx))
}

// A climber can find a smooth peak for the price of about two bounds.
type climber interface {
	Solver
	// climb returns the bound at the peak, or false if it has not found one or was stopped.
	climb(ctx context.Context) (Result, bool)
}

// climbOrScan leaves kinks and other hard cases to the scan.
func (s *search) climbOrScan(ctx context.Context, m *model.Model, solver climber) (float64, error) {
	result, ok := solver.climb(ctx)
	if !ok {
		return s.scan(ctx, m, solver)
	}
	s.record(result, math.NaN())
	return result.QTilde, nil
}

// scan has only values to go by.
func (s *search) scan(ctx context.Context, m *model.Model, solver Solver) (best float64, err error) {
	var failure error // the solver's, which names the model already
	onPath := func(solver Solver) func(float64) (float64, error) {
		return func(qTilde float64) (float64, error) {
			var result Result
			result, failure = solver.At(ctx, qTilde)
			s.record(result, math.NaN())
			return result.Gap, failure
		}
	}
	if sweeper, ok := solver.(Sweeper); ok {
		best, err = optimise.Scan(onPath(sweeper.Sweep()))
		if err != nil || s.isConfirmed(ctx, solver, best) {
			return best, cmp.Or(failure, context.Cause(ctx), Explain(m, err))
		}
		s.path = nil
	}
	best, err = optimise.Scan(onPath(solver))
	return best, cmp.Or(failure, Explain(m, err))
}

// isConfirmed holds a sweep's best point against a fresh search. Where two eigenvalues
// cross, a sweep can stay with the wrong one. Its gap is then too large, which is just
// what a search for the largest is drawn to. A fresh search that fails says nothing.
func (s *search) isConfirmed(ctx context.Context, solver Solver, best float64) bool {
	const tolerance = 1e-9
	fresh, err := solver.At(ctx, best)
	return err != nil || s.at(best).Gap <= fresh.Gap*(1+tolerance)
}

func (s *search) at(qTilde float64) Result {
	return s.path[slices.IndexFunc(s.path, func(e Evaluation) bool { return e.QTilde == qTilde })].Result
}
