package design

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"

	"pushsum/internal/base/progress"
)

// A Stop says why a search has ended.
type Stop string

const (
	Converged   Stop = "converged"   // its last steps have gained next to nothing
	Stalled     Stop = "stalled"     // the gradient is not small, but no step along it gains, as at a kink
	OutOfBudget Stop = "budget"      // it has used its evaluations
	Interrupted Stop = "interrupted" // its context has ended
)

// maxIdle ends a line search that gains nothing. Where a score jumps, gonum's can ask for one point for ever.
const maxIdle = 25

// A climb makes a score small by L-BFGS (Liu and Nocedal, Math. Program. 45, 1989).
type climb struct {
	box
	score  score
	budget int     // of evaluations
	gain   float64 // below which it has converged, over its last ten steps
	bar    *progress.Bar

	evaluations      int
	idle             int       // the points that were asked for since the best
	at               []float64 // the angles of the last evaluation
	value            float64
	gradient         []float64
	best             []float64 // angles; nil until an evaluation has worked
	least, steepness float64   // its score, and the norm of its gradient
	failure          error     // the first
}

// run leaves the best angles in c.best. It fails only if the start has no score.
func (c *climb) run(ctx context.Context, start []float64) (Stop, error) {
	if c.evaluate(ctx, start); c.best == nil {
		return Interrupted, c.failure
	}
	problem := optimize.Problem{
		Func: func(angles []float64) float64 {
			c.idle++
			return c.evaluate(ctx, angles)
		},
		Grad: func(gradient, angles []float64) {
			c.evaluate(ctx, angles)
			copy(gradient, c.gradient)
		},
		Status: func() (optimize.Status, error) {
			if ctx.Err() != nil || c.evaluations >= c.budget {
				return optimize.FunctionEvaluationLimit, nil
			}
			if c.idle > maxIdle {
				return optimize.Failure, optimize.ErrLinesearcherFailure
			}
			return optimize.NotTerminated, nil
		},
	}
	// A line search that fails has mostly met a kink, and L-BFGS gets past it once it forgets its curvatures.
	for {
		const flat = 1e-3
		before := c.least
		c.idle = 0
		settings := &optimize.Settings{Converger: &optimize.FunctionConverge{Absolute: c.gain, Iterations: 10}}
		method := &optimize.LBFGS{Store: 30, GradStopThreshold: 1e-9, Linesearcher: &optimize.MoreThuente{DecreaseFactor: 1e-4, StepTolerance: 1e-3}}
		_, err := optimize.Minimize(problem, c.best, settings, method)
		switch {
		case ctx.Err() != nil:
			return Interrupted, nil
		case c.evaluations >= c.budget:
			return OutOfBudget, nil
		case err == nil || before-c.least <= c.gain && c.steepness <= flat:
			return Converged, nil
		case before-c.least <= c.gain:
			return Stalled, nil
		}
	}
}

// evaluate takes a setting that has no score for a bad one, so that the line search draws back.
func (c *climb) evaluate(ctx context.Context, angles []float64) float64 {
	if slices.Equal(angles, c.at) {
		return c.value
	}
	c.at, c.evaluations = append(c.at[:0], angles...), c.evaluations+1
	c.bar.Add(1)
	s, byAngle := c.setting(angles)
	value, slopes, err := c.score(ctx, s)
	if err == nil && !(math.Abs(value+floats.Dot(slopes, byAngle)) < math.Inf(1)) {
		err = errNotContracting
	}
	if err != nil {
		if c.failure == nil {
			c.failure = err
		}
		c.value, c.gradient = c.least+1, make([]float64, len(angles))
		return c.value
	}
	floats.Mul(slopes, byAngle)
	if c.value, c.gradient = value, slopes; c.best == nil || value < c.least {
		c.best, c.least, c.steepness, c.idle = slices.Clone(angles), value, floats.Norm(slopes, 2), 0
	}
	return value
}
