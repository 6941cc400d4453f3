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
	samples []*sample // at this q̃ and with this window
	g       float64   // where the next kernel is taken
	// window is how near the kernel resolves to where it is singular, as a distance in k.
	window float64
	fine   bool // whether a rough kernel has proved too rough
	panels int  // of probes in a pass
	waited int  // the rounds since that last grew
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
	if r.neverMixes() {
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

// iterate takes rounds until a result is enough, or until the work has reached a limit.
func (r *run) iterate(ctx context.Context, maxWork float64, enough func(result, guess Result) bool) (Result, error) {
	const manyVertices = 200_000
	if r.neverMixes() {
		return Result{QTilde: r.qTilde, Slope: math.Inf(-1), Work: r.walk.Work()}, nil
	}
	for {
		before := r.walk.Work()
		sample, err := r.round(ctx)
		if err != nil {
			return Result{}, err
		}
		r.samples, r.waited = append(r.samples, sample), r.waited+1
		r.advance()
		r.bar.Add(1)
		if r.walk.N() > manyVertices {
			runtime.GC() // or the garbage may grow as large as the panels, which are gigabytes
		}

		e, roundWork := r.newEquation(r.recent()), r.walk.Work()-before
		r.contested = r.isContested(e.root(0, 0))
		if !r.scouted && r.steps >= 3 && r.mayHideTraps(e, e.root(0, 0)) {
			r.scouted = true
			if r.foundHidden, err = r.scout(ctx, e.root(0, 0), maxWork); err != nil {
				return Result{}, err
			} else if r.foundHidden {
				continue
			}
		}
		doubt := r.doubt(e)
		result := r.result(e, doubt)
		debugf("%3d q %.4f P%d work %.0f own %.6g mean %.6g [%.4f %.4f] rest %.5f dF %.3g unres %.2g %+.2g", r.rounds, r.qTilde, r.panels, result.Work, r.unit()*r.newEquation(r.samples[len(r.samples)-1:]).root(0, 0), result.Gap, result.Low/result.Gap-1, result.High/result.Gap-1, sample.rest, e.root(0, 0)*e.slopes(e.root(0, 0))[0], sample.unresolved, doubt)
		if n := int(env("ROUNDS", 0)); n > 0 {
			if r.rounds >= n {
				return result, nil
			}
			r.panels = 1
			r.waited = 0
		} else if enough(result, r.guess(e)) || r.walk.Work() > maxWork && len(r.samples) >= fewestRounds {
			return result, nil
		}
		if err := r.adapt(ctx, e, doubt, roundWork, maxWork); err != nil {
			return Result{}, err
		}
	}
}

// adapt spends more on whatever keeps the interval wide, as far as the budget allows.
func (r *run) adapt(ctx context.Context, e *equation, doubt doubt, roundWork, maxWork float64) error {
	accuracy, g := r.spectrum.accuracy, e.root(0, 0)
	floor, ceiling := r.spectrum.leastDelta(r.kappa)
	settled := len(r.samples) >= 2 // the first round's g is only a guess
	if settled && floor < min(g, ceiling)*(1-accuracy/3) {
		if err := r.spectrum.sharpen(ctx, r.kappa, accuracy/3, maxWork-fewestRounds*roundWork); err != nil {
			return err
		}
		floor, _ = r.spectrum.leastDelta(r.kappa)
	}
	g = min(g, floor)
	r.g = min(floor, r.newEquation(r.samples[max(len(r.samples)/2, len(r.samples)-4):]).root(0, 0))

	// Each of the remedies doubles the work of a round.
	if r.walk.Work()+2*fewestRounds*roundWork > maxWork {
		return nil
	}
	const patience = 4 // rounds, in which more probes come to show
	switch {
	case !r.fine && e.root(r.kernelError(e, g), 1) < g*(1-accuracy/3):
		r.fine = true
		if len(r.samples) > fewestRounds-fewestRecent {
			r.samples = nil
		}
	case settled && e.root(0, 1) < g*(1-accuracy/3) && e.unresolved > math.Pow(r.quality().rest, 2):
		r.window, r.samples = r.window/4, nil
	case len(r.samples) >= fewestRounds && r.waited >= max(patience, len(r.samples)/4) && r.panels*width < len(r.back) &&
		doubt.scatter > doubt.drift/2 && e.root(2*doubt.scatter, 0) < g*(1-accuracy):
		r.panels, r.waited = 2*r.panels, 0
	}
	return nil
}

// leak is about how far below 1 the Perron root of T(0) lies: how readily two parts of the mass at one vertex separate.
func (r *run) leak() float64 { return max(1e-3, 1-r.qTilde*r.sticky) }

// quality starts rough, which takes half the work, and is enough where the gap lies close to the mean step's.
// Elsewhere a change of F by the leak may move the gap by its own size.
func (r *run) quality() quality {
	if !r.fine {
		return quality{rest: 0.08, cutOff: 0.03}
	}
	rest := min(r.spectrum.accuracy, math.Sqrt(r.spectrum.accuracy*r.leak()/10))
	return quality{rest: rest, cutOff: rest / 20}
}

// kernelError is how far the kernel may move F at g, beyond the allowance that every result has.
func (r *run) kernelError(e *equation, g float64) float64 {
	q := r.quality()
	if !r.fine {
		return q.rest
	}
	slowest := min(1, e.restSlopes[0]*max(e.unknownPole-g, r.window)) // about their part of F
	return q.rest*q.rest + 4*q.cutOff*slowest
}

// newKernel resolves all unknown modes if that takes a degree not much above the window's.
func (r *run) newKernel() *kernel {
	// At g = 1/κ, which is a step that ends all disagreement, the kernel would be singular at every k.
	r.g = min(r.g, (1-r.spectrum.accuracy/4)/float64(r.kappa))
	c, unknown := newCayley(r.kappa, r.g), r.spectrum.unknown()
	window := min(r.window, (c.infinity()-c.zero)/4)
	resolved := unknown
	// Pairs of known modes from opposite ends have no exact term. They move the gap by less than g of its size, and so may
	// be left out if it is small and the top is slow too. Otherwise the kernel must hold them.
	if top := r.spectrum.whole().High; r.g > r.spectrum.accuracy/10 || r.kappa.pair(top) > 1 {
		resolved.High = top
	}
	if resolved.Low-c.zero < window/3 {
		resolved.Low = c.zero + window
	}
	if c.infinity()-resolved.High < window/3 {
		resolved.High = c.infinity() - window
	}
	resolved.High = max(resolved.Low, resolved.High)
	return newKernel(r.kappa, r.g, r.spectrum.whole(), resolved, r.quality(), resolved.Low > unknown.Low || resolved.High < unknown.High)
}
