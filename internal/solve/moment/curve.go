package moment

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sort"

	"pushsum/internal/base/progress"
	"pushsum/internal/model/law"
	"pushsum/internal/numeric/simd"
)

const (
	// curveTolerance is the error in log Tr X_t, relative to it where it exceeds 1.
	curveTolerance = 1e-8
	// maxCancellation is how much larger than its sum a series' terms may be.
	maxCancellation = 1e6
	// maxCurveWork and maxApplications bound the work on one curve to some minutes.
	maxCurveWork    = 1e12
	maxApplications = 2_000_000
	// earlyTerms is how long a series may be before the gap is worth finding.
	earlyTerms = 100
	// tailAfter is how many applications of G come before the first try at a tail.
	tailAfter = 1000
)

// A Curve is Tr X_t at one q̃, where X_0 = I − J and X_{t+1} = Φ*(X_t). That is the
// trace of the centred Y_t that the adjoint makes of I. A Curve works only as
// far as it is asked to, and serves one goroutine.
//
// If G's eigenvalues are real, one series reaches every t. If the series begins
// to cancel, a new one starts from the Y_t that it has reached. Once the curve
// falls at the rate of the gap, it goes on as a straight line. On a graph that
// mixes slowly, a tail of several modes takes over sooner.
type Curve struct {
	expansion
	pieces          []piece
	reached, stride float64 // the last step that is known, and how far to try next
	logReached      float64 // log Tr X there
	settled         bool
	tail            tail    // beyond reached, once it has settled
	tailDue         int     // the count of applications at which to look for it
	slope           float64 // log(1 − gap), or NaN if the gap is unknown
	gapSought       bool
	limit           int // on applications of G
	bar             *progress.Bar
}

// A piece is one series: the traces of the Chebyshev polynomials applied to
// Y_start over its trace, and their bounds.
type piece struct {
	start, logTrace float64
	traces, bounds  []float64
}

// Curve returns the curve at qTilde.
func (op *Operator) Curve(qTilde float64) (*Curve, error) {
	if err := law.CheckShare(qTilde); err != nil {
		return nil, err
	}
	size := op.layout.PackedSize()
	c := &Curve{slope: math.NaN(), tailDue: math.MaxInt, expansion: expansion{
		g: newAdjoint(op), uniform: uniformBalance(op.layout),
		base: make([]float64, size), current: make([]float64, size), change: make([]float64, size),
	}}
	c.g.setShare(qTilde)
	c.limit = int(min(maxApplications, maxCurveWork/op.applyWork/float64(op.n)))
	c.restart(0)
	return c, nil
}

func (c *Curve) restart(low float64) {
	c.setInterval(low)
	trace := float64(c.g.n - 1)
	clear(c.base)
	for v := range c.g.n {
		c.base[c.g.layout.Index(v, v)] = 1 / trace
	}
	c.uniform.centre(c.base)
	c.reached, c.logReached, c.stride = 0, math.Log(trace), math.Ceil(1/c.move)
	c.pieces = []piece{{logTrace: c.logReached}}
}

// LogTrace returns log Tr X_t for a whole t ≥ 0, which is −Inf after exact
// consensus. It returns an error if t cannot be reached within a limit on the work.
func (c *Curve) LogTrace(ctx context.Context, t float64) (float64, error) {
	if !(t >= 0) || t != math.Floor(t) || math.IsInf(t, 0) {
		return 0, fmt.Errorf("operator: the step is %v, and must be a whole number from 0 up", t)
	}
	if t > c.reached && !c.settled {
		if err := c.reach(ctx, t); err != nil {
			return 0, err
		}
	}
	switch {
	case t == c.reached || t > c.reached && math.IsInf(c.logReached, -1):
		return c.logReached, nil
	case t > c.reached:
		return c.logReached + c.tail.logAt(t-c.reached), nil
	}
	return c.known(t), nil
}

// reach follows the curve up to step t, or until it settles.
func (c *Curve) reach(ctx context.Context, t float64) error {
	if !c.gapSought && c.terms(t) > earlyTerms {
		c.gapSought = true
		sweep := c.g.Sweep()
		if gap, err := sweep.Gap(ctx, c.g.qTilde); err == nil { // the early steps can do without it
			c.slope = math.Log1p(-gap)
			if sweep.plan.slow {
				c.tailDue = min(tailAfter, c.limit/2)
			}
			c.restart(gap / c.g.unit)
		}
	}
	c.bar = progress.Start("Mean square", 0)
	defer c.bar.Done()
	soonest := t // the curve seldom settles before the slowest mode has decayed
	if c.slope < 0 {
		soonest = min(t, -1/c.slope)
	}
	for t > c.reached && !c.settled {
		if ctx.Err() != nil {
			return fmt.Errorf("operator: %w", context.Cause(ctx))
		}
		last := &c.pieces[len(c.pieces)-1]
		next := min(t, c.reached+c.stride)
		needed := max(float64(c.applications), c.terms(next-last.start))
		if c.slope < 0 && c.tailDue > c.limit {
			needed = max(needed, c.terms(soonest))
		}
		if needed > float64(c.limit) {
			return fmt.Errorf("operator: step %v of the mean square needs more than %d applications of Φ*, which is the limit on this graph of %d vertices; ask for an earlier step",
				t, c.limit, c.g.n)
		}
		value, _, accurate := c.sum(last, next-last.start)
		switch {
		case accurate:
			c.reached, c.logReached, c.stride = next, value, max(c.stride, next-last.start)
		case c.reached > last.start:
			c.stride = math.Ceil((c.reached - last.start) / 2)
			c.startPiece(c.reached)
		case next > c.reached+1:
			c.stride = math.Floor((next - c.reached) / 2)
		default:
			c.startPiece(next)
		}
		c.settle(t)
	}
	return nil
}

// settle looks for a way to go on without series, on the way to step t.
func (c *Curve) settle(t float64) {
	switch {
	case math.IsInf(c.logReached, -1):
		c.settled = true
	case c.isStraight():
		c.settled, c.tail = true, tail{{1, complex(c.slope, 0)}}
	case c.applications >= c.tailDue && t > 4*c.reached:
		if c.reached > c.pieces[len(c.pieces)-1].start {
			c.startPiece(c.reached)
		}
		c.tail, c.tailDue = c.findTail(), 4*c.applications
		c.settled = c.tail != nil
	}
}

// sum returns the log of the trace some steps after a piece's start, how many
// terms that took, and whether it is accurate.
func (c *Curve) sum(p *piece, steps float64) (logTrace float64, terms int, accurate bool) {
	weights, spread := walkWeights(c.move, steps), math.Sqrt(c.move*steps)
	total, bulk, complete := 0.0, 0.0, float64(len(weights)) > steps
	for k, weight := range weights {
		if k == len(p.traces) {
			if p != &c.pieces[len(c.pieces)-1] {
				break // these were enough for a later step
			}
			c.advance(k)
			c.bar.Add(1)
			trace, bound := c.trace(c.current)
			p.traces, p.bounds = append(p.traces, trace), append(p.bounds, bound)
		}
		total, bulk, terms = total+weight*p.traces[k], bulk+weight*p.bounds[k], k+1
		if !(bulk < maxCancellation*1e3) {
			break
		}
		if x := float64(k); x > 3*spread && k > 0 &&
			(weights[k-1]+weight)*(p.bounds[k-1]+p.bounds[k])*(1+spread) < 1e-11*total {
			complete = true
			break
		}
	}
	return p.logTrace + steps*c.logFactor + math.Log(total), terms, complete && bulk < maxCancellation*min(1e3, total)
}

// startPiece begins a new series at a step that the last one reaches.
func (c *Curve) startPiece(start float64) {
	last := &c.pieces[len(c.pieces)-1]
	steps := start - last.start
	_, terms, _ := c.sum(last, steps)
	for k, weight := range walkWeights(c.move, steps)[:terms] {
		c.advance(k)
		if k == 0 {
			clear(c.base)
		}
		simd.Mix(c.base, 1, c.base, weight, c.current)
	}
	c.uniform.centre(c.base)
	trace, _ := c.trace(c.base)
	change := steps*c.logFactor + math.Log(trace)
	c.reached, c.logReached = start, last.logTrace+change
	if !(trace > 0) || steps == 1 && change < math.Log(16*epsilon) { // one step left only rounding
		c.logReached = math.Inf(-1)
		return
	}
	simd.Scale(c.base, 1/trace, c.base)
	c.pieces = append(c.pieces, piece{start: start, logTrace: c.logReached})
}

// known returns log Tr X_t for a step that has been reached.
func (c *Curve) known(t float64) float64 {
	p := &c.pieces[sort.Search(len(c.pieces), func(k int) bool { return c.pieces[k].start > t })-1]
	if t == p.start {
		return p.logTrace
	}
	value, _, _ := c.sum(p, t-p.start)
	return value
}

// isStraight reports whether the second half of the curve so far has the slope of the gap.
func (c *Curve) isStraight() bool {
	fall := -c.slope * c.reached
	if c.reached*c.g.unit < 20 || !(fall > 1e-3 || fall == 0) {
		return false
	}
	offsets := []float64{c.logReached + fall}
	for _, t := range []float64{c.reached - 1, 0.87 * c.reached, 0.71 * c.reached, 0.59 * c.reached, 0.5 * c.reached} {
		offsets = append(offsets, c.known(math.Floor(t))-c.slope*math.Floor(t))
	}
	rounding := 1e-12 + c.reached*8*epsilon*math.Expm1(-c.slope)
	return slices.Max(offsets)-slices.Min(offsets) <= curveTolerance*fall/2+rounding
}
