package estimate

import (
	"context"
	"math"
	"runtime"

	"pushsum/internal/base/progress"
)

// A run estimates the gap at one q̃ after another. It keeps the spectrum, and starts each from the vectors of the last.
type run struct {
	*System
	spectrum *spectrum
	passes   [2]pass // the right one and the left one
	bar      *progress.Bar
	rounds   int // in all, which numbers the probes

	qTilde float64
	kappa  meanStep
	vectors
	traps
	samples []*sample // at this q̃ and with this window
	g       float64   // where the next kernel is taken
	// window is how near the kernel resolves to where it is singular, as a distance in k.
	window      float64
	refinements int // of the kernel's quality, which starts rough
	panels      int // of probes in a pass
	waited      int // the rounds since that last grew
}

func (s *System) newRun(accuracy float64, bar *progress.Bar) *run {
	const firstWindow = 0.01 // which takes a degree of about 40
	own := *s
	own.walk = s.walk.Fresh()
	return &run{
		System: &own, spectrum: newSpectrum(own.walk, accuracy), bar: bar, window: firstWindow,
		passes: [2]pass{{from: noise{&own}, to: reading{&own}}, {from: reading{&own}, to: noise{&own}}},
	}
}

// unit turns rates into those of a step.
func (r *run) unit() float64 { return r.qTilde * r.busiest }

// moveTo begins the work at a q̃. Two thirds of what is left of the budget may go on the spectrum.
func (r *run) moveTo(ctx context.Context, qTilde, maxWork float64) error {
	r.qTilde, r.samples, r.panels, r.waited = qTilde, nil, 1, 0
	r.kappa = meanStep(r.unit() * r.System.kappa)
	if r.neverMixes() || r.isCertain() {
		return nil
	}
	// The probes of all a hub's exchanges meet in its mode, at the top. Known, that adds no noise.
	if err := r.spectrum.prepare(ctx, r.kappa, len(r.exchanges) > 0, maxWork-(maxWork-r.walk.Work())/3); err != nil {
		return err
	}
	floor, _ := r.spectrum.leastDelta(r.kappa)
	r.g = 0.9 * floor
	r.start()
	return context.Cause(ctx)
}

// neverMixes reports whether all the mass changes sides in every step, so that the two sides never meet.
func (r *run) neverMixes() bool { return r.alternates && r.kappa >= 1 }

// withoutNoise returns the gap of the mean step.
func (r *run) withoutNoise(ctx context.Context, maxWork float64) (Result, error) {
	if r.neverMixes() {
		return Result{QTilde: r.qTilde, Slope: math.Inf(-1)}, nil
	}
	err := r.spectrum.sharpen(ctx, r.kappa, r.allowance(), maxWork)
	floor, ceiling := r.spectrum.leastDelta(r.kappa)
	return r.inSteps(ceiling, floor, ceiling, r.ceilingChange()), err
}

// iterate takes rounds until a result or a guess at it is enough, or until the work has reached a limit.
func (r *run) iterate(ctx context.Context, maxWork float64, enough func(result, guess Result) bool) (Result, error) {
	if r.neverMixes() || r.isCertain() {
		return r.withoutNoise(ctx, maxWork)
	}
	for {
		before := r.walk.Work()
		if err := r.step(ctx); err != nil {
			return Result{}, err
		}
		e, roundWork := r.newEquation(r.recent()), r.walk.Work()-before
		if restarted, err := r.watchForTraps(ctx, e, maxWork); err != nil {
			return Result{}, err
		} else if restarted {
			continue
		}
		doubt := r.doubt(e)
		result := r.result(e, doubt)
		if enough(result, r.guess(e)) || len(r.samples) >= r.fewestRounds() && (r.walk.Work() > maxWork || r.isHopeless(result)) {
			return result, nil
		}
		if err := r.adapt(ctx, e, doubt, float64(r.fewestRounds())*roundWork, maxWork); err != nil {
			return Result{}, err
		}
	}
}

// isHopeless reports whether the end of the spectrum, which has had all the work that it can, alone keeps the interval wide.
func (r *run) isHopeless(result Result) bool {
	floor, _ := r.spectrum.leastDelta(r.kappa)
	return r.unit()*floor < result.Gap/2 && result.Gap >= result.High*(1-r.spectrum.accuracy)
}

// step takes a round, and moves the vectors on.
func (r *run) step(ctx context.Context) error {
	sample, err := r.round(ctx)
	if err != nil {
		return err
	}
	r.samples, r.waited = append(r.samples, sample), r.waited+1
	r.advance()
	r.bar.Add(1)
	const eachSample = 5000 // nanoseconds in the equations of every later round, which count on a small graph
	r.walk.Count(int(eachSample * float64(len(r.samples)) / r.productTime()))
	if r.walk.N() > manyVertices {
		runtime.GC() // or the garbage may grow as large as the panels, which are gigabytes
	}
	return nil
}

// adapt spends more on whatever keeps the interval wide, as far as the budget allows. It takes the work of the fewest rounds.
func (r *run) adapt(ctx context.Context, e *equation, doubt doubt, stageWork, maxWork float64) error {
	accuracy, g := r.spectrum.accuracy, e.gap
	floor, ceiling := r.spectrum.leastDelta(r.kappa)
	settled := len(r.samples) >= 2 // the first round's g is only a guess
	if settled && floor < min(g, ceiling)*(1-accuracy/3) {
		if err := r.spectrum.sharpen(ctx, r.kappa, accuracy/3, maxWork-stageWork); err != nil {
			return err
		}
		floor, _ = r.spectrum.leastDelta(r.kappa)
	}
	g = min(g, floor)
	r.g = min(floor, r.newEquation(r.samples[max(len(r.samples)/2, len(r.samples)-4):]).gap)

	// Each of the remedies doubles the work of a round.
	if r.walk.Work()+2*stageWork > maxWork {
		return nil
	}
	const maxRefinements, patience = 3, 4 // more probes take some rounds to show
	switch {
	case r.refinements == 0 && e.root(r.kernelError(e, g), 1) < g*(1-accuracy/3),
		settled && r.refinements < maxRefinements && e.root(r.kernelError(e, g), 0) < g*(1-accuracy/3):
		if r.refinements++; len(r.samples) > warmUpRounds {
			r.samples = nil
		}
	case settled && e.root(0, 1) < g*(1-accuracy/3) && e.unresolved > math.Pow(r.quality().rest, 2):
		r.window, r.samples = r.window/4, nil
	case len(r.samples) >= r.fewestRounds() && r.waited >= max(patience, len(r.samples)/4) && r.panels*width < len(r.back) &&
		doubt.scatter > doubt.drift/2 && e.root(2*doubt.scatter, 0) < g*(1-accuracy):
		r.panels, r.waited = 2*r.panels, 0
	}
	return nil
}
