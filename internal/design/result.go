package design

import (
	"context"
	"math"
	"time"

	"pushsum/internal/model"
	"pushsum/internal/solve"
)

// A Result is what a search has found.
type Result struct {
	Model         *model.Model
	Before, After solve.Point // the model that was given, and this one
	Spread        float64
	Objective     string // what was climbed for, or Given
	Stop          Stop
	Evaluations   int
}

// These are the objectives.
const (
	Given      = "given"
	Gap        = "gap"
	GapAndWait = "gap and wait"
)

// grace is how long an interrupted search may take to check its best. GoNB ends a cell five seconds after an interrupt.
const grace = 3 * time.Second

// withGrace returns a context that ends a little after ctx does.
func withGrace(ctx context.Context) (context.Context, context.CancelFunc) {
	later, cancel := context.WithCancel(context.WithoutCancel(ctx))
	release := context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })
	return later, func() {
		release()
		cancel()
	}
}

func unknownAt(qTilde float64) solve.Point {
	return solve.Point{QTilde: qTilde, Q: math.NaN(), Xi1: math.NaN(), Gap: math.NaN(), Rate: math.NaN()}
}

func exactBest(ctx context.Context, m *model.Model) (solve.Point, error) {
	solver, err := solve.Exact(ctx, m)
	if err != nil {
		return solve.Point{}, err
	}
	best, err := solve.Best(ctx, m, solver)
	return best.Point, err
}

func exactAt(ctx context.Context, m *model.Model, qTilde float64) (solve.Result, error) {
	solver, err := solve.Exact(ctx, m)
	if err != nil {
		return solve.Result{}, err
	}
	return solver.At(ctx, qTilde)
}
