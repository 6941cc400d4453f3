// Package solve finds the second-moment rate of a model. Each method is a
// Solver, and Fastest chooses among them: the rate polynomial or its block form where
// that is exact, Fourier modes for a rotation on a circulant, the operator Φ* on any
// other small graph, and an estimate on a large one.
package solve

import (
	"context"
	"errors"
	"fmt"

	"pushsum/internal/base/progress"
	"pushsum/internal/model"
	"pushsum/internal/solve/secular"
)

// A Solver gives one model's bound at any q̃. It is safe for concurrent use. What
// else it can do is in the optional interfaces Sloper, Sweeper and Curver.
type Solver interface {
	// Status is what the solver's results will carry.
	Status() Status
	// At returns the bound at a q̃ in (0, 1], or the context's cause once that has ended.
	At(ctx context.Context, qTilde float64) (Result, error)
}

// A Sloper knows the bound's derivative.
type Sloper interface {
	Solver
	// WithSlope is At with dξ₁/dq̃, which at a kink is that of one side.
	WithSlope(ctx context.Context, qTilde float64) (Result, float64, error)
	// SlopeAtZero returns the limit of dξ₁/dq̃ as q̃ falls to 0.
	SlopeAtZero() float64
}

// A Sweeper is quicker if it may start each point from the one before.
type Sweeper interface {
	Solver
	// Sweep returns a Solver for one goroutine, whose last digits depend on its earlier points.
	Sweep() Solver
}

// A Curver knows the mean square at each step.
type Curver interface {
	Solver
	Curve(qTilde float64) (Curve, error)
}

// A Curve gives log Tr X_t for a whole t ≥ 0. It serves one goroutine.
type Curve interface {
	LogTrace(ctx context.Context, t float64) (float64, error)
}

// A Result is the bound at one q̃, and how it was found.
type Result struct {
	Point
	Status
	// ExactAfter is the number of steps after which a schedule has brought exact agreement, or 0 if it never does.
	ExactAfter int
	Interval   // only if the method is Estimated
}

// A Point is the numbers of a Result.
type Point struct {
	QTilde, Q      float64
	Xi1, Gap, Rate float64
}

// A Status says how a result was found, and what is proved of it.
type Status struct {
	Method string // as in a frame's column of that name
	Convex bool   // ξ₁ is convex in q̃
}

// newPoint takes q/q̃, which is √u, or the root mean square of that over the vertices.
func newPoint(qTilde, qPerShare, xi1, gap float64) Point {
	return Point{QTilde: qTilde, Q: qTilde * qPerShare, Xi1: xi1, Gap: gap, Rate: secular.Rate(xi1, gap)}
}

// CheckShares returns an error unless there is a q̃, and each is in (0, 1].
func CheckShares(qTildes ...float64) error {
	if len(qTildes) == 0 {
		return errors.New("rate: no q̃ was given; give one or more in (0, 1]")
	}
	for _, qTilde := range qTildes {
		if !(qTilde > 0 && qTilde <= 1) {
			return fmt.Errorf("rate: q̃ is %v; it must be in (0, 1]", qTilde)
		}
	}
	return nil
}

// AtEach returns the bound at each q̃, and shows its progress.
func AtEach(ctx context.Context, s Solver, qTildes []float64) ([]Result, error) {
	var bar *progress.Bar
	if len(qTildes) > 1 {
		bar = progress.Start("Bounds", int64(len(qTildes)))
	} else if p, ok := s.(*polynomial); ok {
		bar = p.startIfLong("Finding the largest root")
	}
	defer bar.Done()
	results := make([]Result, len(qTildes))
	for i, qTilde := range qTildes {
		var err error
		if results[i], err = s.At(ctx, qTilde); err != nil {
			return nil, err
		}
		bar.Add(1)
	}
	return results, nil
}

// Explain puts the names of the graph and the protocol before a solver's error.
// The model's own errors have them already.
func Explain(m *model.Model, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("rate: %s with %s: %w", m.Network.Label(), m.Scheme.Label(), err)
}
