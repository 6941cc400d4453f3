package design

import (
	"context"
	"math"
	"slices"

	"pushsum/internal/base/progress"
	"pushsum/internal/model"
	"pushsum/internal/solve"
)

// A tuned model must have a gap that is larger by this factor to take another's place.
const worthIt = 1 + 1e-4

// Up to this spread, a failure of the exact solver is not put down to the spread.
const safeSpread = 100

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
		// A tie goes to the earlier start, as the first keeps the graph's symmetry. A climb
		// that an interrupt has left unchecked has still gained on its own start.
		if err == nil && (!allowed || found.After.Gap > best.After.Gap*worthIt || starts == 1 && math.IsNaN(found.After.Gap)) {
			best, allowed = found, true
		}
		if ctx.Err() != nil || starts >= k.startsFor(best.Objective == Given) {
			break
		}
	}
	if best.Evaluations = s.evaluations; ctx.Err() != nil {
		best.Stop = Interrupted
	} else if best.Objective == Given {
		best.Stop = s.stop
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
	s.rough = s.given.Scheme.Dynamic()
	ends, err := s.from(ctx, start, gap)
	if err != nil || !s.rough || s.isFixed() || ctx.Err() != nil {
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
