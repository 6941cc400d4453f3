package design

import (
	"context"
	"math"
	"slices"
	"time"

	"pushsum/internal/base/progress"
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

// A tuned model must have a gap that is larger by this factor to take another's place.
const worthIt = 1 + 1e-4

// Up to this spread, a failure of the exact solver is not put down to the spread.
const safeSpread = 100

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

// LargestGap turns the knobs and q̃ for the largest gap. It returns the given model if that is within the spread and as good.
func (k *Knobs) LargestGap(ctx context.Context, spread float64) (Result, error) {
	if k.given.Scheme.Dynamic() {
		if err := k.checkDifferences(); err != nil {
			return Result{}, err
		}
	}
	before, err := exactBest(ctx, k.given)
	if err != nil {
		return Result{}, err
	}
	own := setting{k.own, before.QTilde}
	s := &search{Knobs: k, spread: spread, stop: Converged, bar: progress.Start("Tuning the "+k.noun, 0)}
	defer s.bar.Done()
	best, allowed := k.unchanged(), own.spread() <= spread
	best.Before, best.After = before, before
	for start, starts := own, 1; ; start, starts = s.scattered(starts, own.qTilde), starts+1 {
		found, err := s.largestFrom(ctx, start, before)
		if err != nil && ctx.Err() == nil && starts == 1 {
			return Result{}, err
		}
		// A tie goes to the earlier start, as the first keeps the graph's symmetry.
		if err == nil && (!allowed || !(found.After.Gap <= best.After.Gap*worthIt)) {
			best, allowed = found, true
		}
		if ctx.Err() != nil || starts >= k.startsFor(best.Objective == Given) {
			break
		}
	}
	if best.Evaluations = s.evaluations; ctx.Err() != nil {
		best.Stop = Interrupted
	}
	return best, nil
}

// startsFor returns how many climbs to make. The gap has several local optima, and a climb keeps any symmetry
// of its start, so that it may stay on a saddle. Where climbs are dear, there is a second only if the first stood still.
func (k *Knobs) startsFor(stoodStill bool) int {
	const few, most = 200, 4
	if isConvex := k.hasStrongest() && !k.links.oneWay() && !k.given.Scheme.Dynamic(); isConvex {
		return 1
	}
	starts := min(most, few/k.given.Network.N())
	if k.given.Scheme.Dynamic() || starts == 0 {
		starts = 1
	}
	if stoodStill {
		return max(2, starts)
	}
	return starts
}

func (s *search) largestFrom(ctx context.Context, start setting, before solve.Point) (Result, error) {
	ends, err := s.climbForGap(ctx, start, before.Gap)
	if err != nil {
		return Result{}, err
	}
	// The sharpest stage is the best, unless it ends where the exact solver loses its digits.
	for _, end := range slices.Backward(ends) {
		found := Result{Before: before, Spread: end.spread(), Objective: Gap, Stop: s.stop}
		if found.Model, err = s.set(end.values); err == nil {
			found.After, err = confirm(ctx, found.Model, end.qTilde)
		}
		if err == nil {
			return found, nil
		}
	}
	if s.spread <= safeSpread || ctx.Err() != nil {
		return Result{}, err
	}
	// A graph whose bound nobody can find is of no use, so less spread must do.
	s.spread /= 10
	found, err := s.largestFrom(ctx, start, before)
	found.Stop = Stalled
	return found, err
}

func (s *search) climbForGap(ctx context.Context, start setting, gap float64) ([]setting, error) {
	if s.spread == 1 || len(s.own) == 1 {
		return []setting{{slices.Repeat([]float64{1}, len(s.own)), start.qTilde}}, nil
	}
	s.rough = s.given.Scheme.Dynamic()
	ends, err := s.from(ctx, start, gap)
	if err != nil || !s.rough || ctx.Err() != nil {
		return ends, err
	}
	// The stand-in's optimum saves most of the dear evaluations of the model itself.
	further, err := s.through(ctx, []stage{s.byDifferences()}, nearlyAll, setting{ends[len(ends)-1].values, start.qTilde})
	if err != nil && ctx.Err() == nil {
		return nil, err
	}
	return append(ends, further...), nil
}

// confirm returns a tuned model's exact bound at its best q̃. After an interrupt that is the
// search's own q̃, and the bound is NaN if it would take too long.
func confirm(ctx context.Context, m *model.Model, qTilde float64) (solve.Point, error) {
	// The search for q̃ starts each bound from the last, and can succeed where rate.Bound would not.
	if best, err := exactBest(ctx, m); err == nil {
		qTilde = best.QTilde
	} else if ctx.Err() == nil {
		return best, err
	}
	later, cancel := withGrace(ctx)
	defer cancel()
	result, err := exactAt(later, m, qTilde)
	if later.Err() != nil {
		return unknownAt(qTilde), nil
	}
	return result.Point, err
}
