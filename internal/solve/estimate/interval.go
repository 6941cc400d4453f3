package estimate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	// The first rounds only forget the start.
	warmUpRounds = 2
	// manyVertices make the probes' noise so small that fewer rounds show a trend.
	manyVertices = 250_000
)

// fewestRounds is how many it takes to have an interval.
func (r *run) fewestRounds() int {
	if r.walk.N() > manyVertices {
		return warmUpRounds + 4
	}
	return warmUpRounds + 6
}

// recent returns the samples that count: the later half, or as many as an interval takes.
func (r *run) recent() []*sample {
	count := len(r.samples)
	if count < r.fewestRounds() {
		return r.samples[count/2:]
	}
	return r.samples[min(count/2, count-r.fewestRounds()+warmUpRounds):]
}

// A doubt is how far the mean F may be from the Perron root, by its cause.
type doubt struct {
	scatter float64 // the probes' randomness, which also blurs the trend
	rivalry float64 // a better trap that has not shown yet, which can only raise the root
	drift   float64 // the trend, carried on for as long as it may last
}

// allowance is the part of the gap that every interval has to spare, for the modes' own errors and the kernel's beside them.
func (r *run) allowance() float64 { return r.spectrum.accuracy / 10 }

// recentValues returns each round's F at the root, or at the allowance from the pole if the root is nearer. A
// tiny residue may vary by many times its size, which moves F there and yet hardly moves the root.
func (r *run) recentValues(e *equation) []float64 {
	return e.each(min(e.gap, e.pole*(1-r.allowance())))
}

// doubt fits a line to the recent rounds' F at the root of their mean.
func (r *run) doubt(e *equation) doubt {
	if len(r.samples) < r.fewestRounds() {
		return doubt{scatter: math.Inf(1)}
	}
	values := r.recentValues(e)
	times, panels := make([]float64, len(values)), make([]float64, len(values))
	for i, s := range e.samples {
		times[i], panels[i] = float64(i), float64(s.panels)
	}
	level, slope := stat.LinearRegression(times, values, panels, false)
	squares := 0.0
	for i, value := range values {
		off := value - level - slope*times[i]
		squares += e.weights[i] * off * off
	}
	freedom := float64(len(values) - 2)
	ofMean := math.Sqrt(squares / freedom)
	ofSlope := ofMean / stat.PopStdDev(times, e.weights)
	if math.IsNaN(slope + ofSlope) { // a round's own pole lies below the root
		return doubt{scatter: math.Inf(1)}
	}
	// An error that falls as 1/rounds has its slope times the rounds still to go. A vector's
	// shape changes no faster than the leak lets it, so early on there may be more.
	horizon := max(float64(len(r.samples)), (1-r.momentum())/r.leak())
	drift := math.Abs(slope) * horizon
	return doubt{distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(0.99)*ofMean + ofSlope*horizon/2, max(0, r.rivalry(e)-drift), drift}
}

// result turns the doubt about F into one about the gap.
func (r *run) result(e *equation, d doubt) Result {
	root := e.gap
	margin := d.scatter + d.drift + r.kernelError(e, root)
	floor, ceiling := r.spectrum.leastDelta(r.kappa)
	allowance := r.allowance()
	g, low, high := min(root, ceiling), min(floor, e.root(margin+d.rivalry, 1))*(1-allowance), min(ceiling, e.root(-margin, 0)*(1+allowance))
	if g == 0 { // F is above 1 all the way, but only by its errors
		g = high / 2
	}

	// F is q̃ times a function of g and κ, and κ is in proportion to q̃.
	slopes := e.slopes(root)
	change := -(e.at(root) + float64(r.kappa)*slopes[1]) / slopes[0]
	if root >= ceiling || !(slopes[0] > 0) {
		change = r.ceilingChange()
	}
	return r.inSteps(g, low, high, change)
}

// ceilingChange returns the derivative of the least δ in log q̃.
func (r *run) ceilingChange() float64 {
	const step = 1e-6
	_, ceiling := r.spectrum.leastDelta(r.kappa)
	_, before := r.spectrum.leastDelta(r.kappa * (1 - step))
	return (ceiling - before) / step
}

// inSteps turns g, its interval and its derivative in log q̃ into a result.
func (r *run) inSteps(g, low, high, change float64) Result {
	const rounding = 1e-10
	unit := r.unit()
	return Result{QTilde: r.qTilde, Gap: unit * g, Low: unit * low * (1 - rounding), High: unit * high * (1 + rounding), Slope: r.busiest * (g + change)}
}

// guess is a result that may steer a search, but promises nothing. Its interval is what the last rounds span.
func (r *run) guess(e *equation) Result {
	const fewRounds = 3
	if len(r.samples) < fewRounds {
		return r.result(e, doubt{scatter: math.Inf(1)})
	}
	if r.bulk != nil && r.bulk.gap < e.gap { // the traps that were put in have not died away yet
		e = r.bulk
	}
	values := r.recentValues(e)
	return r.result(e, doubt{scatter: 2 * (slices.Max(values) - slices.Min(values)) / math.Sqrt(float64(len(values)))})
}
