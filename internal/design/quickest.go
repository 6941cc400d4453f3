package design

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"pushsum/internal/base/progress"
	"pushsum/internal/engine/experiment"
	"pushsum/internal/model"
	"pushsum/internal/solve"
)

// The largest gap can starve a vertex, and how large a spread is safe differs from graph to graph.
var ladder = []float64{2, 4, 8, 20, 100, 1e3, 1e4, 1e5}

// waitCounts are how often the longest wait counts in a candidate's aim. Once is the least, as
// agreement needs some news at every vertex, and a starved vertex needs it several times.
var waitCounts = []float64{1, 3}

const (
	// choosingReplicas are enough for a median to about 2%.
	choosingReplicas = 200
	// beyondChance is how much quicker than an earlier candidate, which has less spread, a later one must be.
	beyondChance = 0.99
	// fewestReplicas give a median an interval, and are enough if all runs are the same.
	fewestReplicas = 8
	// A candidate's runs are cut off when they are this much longer than the best median so far.
	hopeless = 4
	// A spread that is this much slower than a smaller one starves a vertex, and a larger one would too.
	starved = 1.5
)

// A Timed is a Result with its times, from runs that had no part in choosing it. A time that an interrupt has left no room for is NaN.
type Timed struct {
	Result
	TimeBefore, Time experiment.Time
}

// A candidate is a model with the q̃ at which it was quickest.
type candidate struct {
	Result
	steps float64
}

// A contest keeps the quickest of the candidates so far.
type contest struct {
	*Knobs
	bar     *progress.Bar
	target  experiment.Target
	seed    int
	certain bool // nothing is random

	best        candidate
	evaluations int
	stalled     bool // some candidate could not be climbed to
}

// enter simulates a candidate, and returns it with its q̃ and its time.
func (c *contest) enter(ctx context.Context, r Result) (candidate, error) {
	settings := experiment.Settings{Replicas: choosingReplicas, Seed: c.seed, Quiet: true, Context: ctx}
	if c.certain {
		settings.Replicas = fewestReplicas
	}
	if c.best.steps < math.Inf(1) {
		settings.Steps = int(hopeless*c.best.steps) + 1
	}
	fewest, err := experiment.FindFewest(r.Model, experiment.InSteps, c.target, settings)
	if err != nil {
		return candidate{}, err
	}
	time, err := fewest.TimeAt(fewest.QTilde)
	if err != nil {
		return candidate{}, err
	}
	// The middle of the interval tells apart medians that tie in whole steps.
	median := time.Steps.Median
	r.After = unknownAt(fewest.QTilde)
	entry := candidate{r, (median.Low + median.Value + median.High) / 3}
	if entry.steps < c.best.steps*beyondChance {
		c.best = entry
	}
	return entry, nil
}

// FewestSteps turns the knobs and q̃ for the least median time to a target. It climbs to candidates at
// several spreads up to this one, and lets simulation choose among those and the given model.
func (k *Knobs) FewestSteps(ctx context.Context, spread float64, target experiment.Target, seed int) (Timed, error) {
	if err := cmp.Or(target.Check(experiment.Settings{}), target.Fits(k.given.Network)); err != nil {
		return Timed{}, err
	}
	c := &contest{Knobs: k, bar: progress.Start("Tuning the "+k.noun, 0), target: target, seed: ^seed, best: candidate{steps: math.Inf(1)}}
	defer c.bar.Done()
	c.target.Confidence = 0.5
	if l, err := k.given.Law(ctx); err == nil {
		c.certain = l.IsCertain()
	}
	given, failure := c.enter(ctx, k.unchanged())
	if failure != nil && !errors.Is(failure, experiment.ErrOutOfReach) {
		return Timed{}, failure
	}
	err := c.enterAll(ctx, spread)
	if c.best.Model == nil || err != nil && ctx.Err() == nil {
		return Timed{}, cmp.Or(err, failure, experiment.ErrOutOfReach)
	}
	best := Timed{Result: c.best.Result}
	if best.Evaluations = c.evaluations; c.stalled {
		best.Stop = Stalled
	}
	later, cancel := withGrace(ctx)
	defer cancel()
	if best.After, best.Time, err = measure(later, best.Model, best.After.QTilde, target, seed); err == nil {
		best.Before, best.TimeBefore, err = measure(later, k.given, cmp.Or(given.After.QTilde, best.After.QTilde), target, seed)
	}
	if ctx.Err() != nil {
		best.Stop = Interrupted
	}
	return best, err
}

// enterAll climbs to each candidate, and enters it. Each spread starts from the one below.
func (c *contest) enterAll(ctx context.Context, spread float64) error {
	first, err := exactBest(ctx, c.given.StandIn())
	if err != nil {
		return err
	}
	own := setting{c.own, first.QTilde}
	start, least := own, math.Inf(1)
	for _, rung := range append(slices.DeleteFunc(slices.Clone(ladder), func(rung float64) bool { return rung >= spread }), spread) {
		var steps float64
		if start, steps, err = c.climbAndEnter(ctx, rung, aim{}, start, first.Gap); err != nil {
			return err
		}
		if least = min(least, steps); steps > starved*least {
			break
		}
	}
	for _, waits := range waitCounts {
		if _, _, err := c.climbAndEnter(ctx, spread, aim{waits, c.target.Tolerance}, own, first.Gap); err != nil {
			return err
		}
	}
	return nil
}

// climbAndEnter returns a candidate and its time, which is +Inf if it is out of reach.
func (c *contest) climbAndEnter(ctx context.Context, spread float64, aim aim, start setting, gap float64) (end setting, steps float64, err error) {
	s := &search{Knobs: c.Knobs, spread: spread, aim: aim, rough: true, bar: c.bar, stop: Converged}
	ends, err := s.from(ctx, start, gap)
	if err == nil && ends[len(ends)-1].spread() < 1.01 { // the graph's symmetry has held it
		ends, err = s.from(ctx, s.scattered(1, start.qTilde), gap)
	}
	if c.evaluations += s.evaluations; err != nil { // the solver is at its limit, and the other candidates must do
		c.stalled = true
		return start, math.Inf(1), context.Cause(ctx)
	}
	end = ends[len(ends)-1]
	found := Result{Spread: end.spread(), Objective: aim.String(), Stop: s.stop}
	if found.Model, err = c.set(end.values); err != nil {
		return end, 0, err
	}
	entry, err := c.enter(ctx, found)
	if errors.Is(err, experiment.ErrOutOfReach) {
		return end, math.Inf(1), nil
	}
	return end, entry.steps, err
}

// measure returns the bound, or NaN if the model has none within reach, and the time that sim.TimeTo would give.
func measure(ctx context.Context, m *model.Model, qTilde float64, target experiment.Target, seed int) (solve.Point, experiment.Time, error) {
	bound, nan := unknownAt(qTilde), math.NaN()
	if result, err := exactAt(ctx, m, qTilde); err == nil {
		bound = result.Point
	}
	time, err := experiment.TimeTo(m, qTilde, target, experiment.Settings{Seed: seed, Context: ctx})
	if ctx.Err() != nil {
		unknown := experiment.Quantile{Value: nan, Low: nan, High: nan}
		time.Steps, err = experiment.Spread{Median: unknown, Quantile: unknown}, nil
		time.Messages = time.Steps
	}
	return bound, time, err
}
