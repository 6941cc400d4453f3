package moment

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sort"

	"pushsum/internal/base/progress"
	"pushsum/internal/model/law"
	"pushsum/internal/numeric/chebyshev"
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
	op     *Operator
	qTilde float64
	limit  int // on applications of G

	series          *series // nil before the first step, and after a cancellation
	pieces          []piece
	reached, stride float64 // the last step that is known, and how far to try next
	logReached      float64 // log Tr X there
	settled         bool
	tail            tail    // beyond reached, once it has settled
	tailDue         int     // the count of applications at which to look for it
	slope           float64 // log(1 − gap), or NaN if the gap is unknown
	gapSought       bool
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
	limit := int(min(maxApplications, maxCurveWork/op.applyWork/float64(op.n)))
	return &Curve{op: op, qTilde: qTilde, limit: limit}, nil
}

// begin allocates the work space, and goes to step 0.
func (c *Curve) begin(ctx context.Context) error {
	g, err := newAdjoint(ctx, c.op)
	if err != nil {
		return err
	}
	g.setShare(c.qTilde)
	c.series, c.slope, c.tailDue = newSeries(g), math.NaN(), math.MaxInt
	c.restart(0)
	return nil
}

// restart goes back to step 0, with an interval of G's eigenvalues that begins at low.
func (c *Curve) restart(low float64) {
	s := c.series
	s.power = chebyshev.NewPower(s.g.unit, low, s.g.ceiling())
	trace := float64(c.op.n - 1)
	clear(s.base)
	for v := range c.op.n {
		s.base[c.op.layout.Index(v, v)] = 1 / trace
	}
	s.uniform.centre(s.base)
	c.reached, c.logReached, c.stride = 0, math.Log(trace), math.Ceil(1/c.series.power.Move)
	c.pieces = []piece{{logTrace: c.logReached}}
}

// LogTrace returns log Tr X_t for a whole t ≥ 0, which is −Inf after exact
// consensus. It returns an error if t cannot be reached within a limit on the work.
// If ctx is cancelled, the error wraps its cause, and the next call starts afresh.
func (c *Curve) LogTrace(ctx context.Context, t float64) (float64, error) {
	if !(t >= 0) || t != math.Floor(t) || math.IsInf(t, 0) {
		return 0, fmt.Errorf("operator: the step is %v, and must be a whole number from 0 up", t)
	}
	value, err := c.at(ctx, t)
	if ctx.Err() != nil {
		*c = Curve{op: c.op, qTilde: c.qTilde, limit: c.limit} // a term may be half done
		return 0, fmt.Errorf("operator: the mean square at step %v was stopped: %w", t, context.Cause(ctx))
	}
	return value, err
}

func (c *Curve) at(ctx context.Context, t float64) (float64, error) {
	if c.series == nil {
		if err := c.begin(ctx); err != nil {
			return 0, err
		}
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
	return c.known(ctx, t)
}

// reach follows the curve up to step t, or until it settles.
func (c *Curve) reach(ctx context.Context, t float64) error {
	if !c.gapSought && c.series.power.Terms(t) > earlyTerms {
		c.gapSought = true
		sweep := c.op.Sweep()
		if gap, err := sweep.Gap(ctx, c.qTilde); err == nil { // the early steps can do without it
			c.slope = math.Log1p(-gap)
			if sweep.plan != nil && sweep.plan.slow {
				c.tailDue = min(tailAfter, c.limit/2)
			}
			c.restart(gap / c.series.g.unit)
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
			return context.Cause(ctx)
		}
		last := &c.pieces[len(c.pieces)-1]
		next := min(t, c.reached+c.stride)
		needed := max(float64(c.series.applications), c.series.power.Terms(next-last.start))
		if c.slope < 0 && c.tailDue > c.limit {
			needed = max(needed, c.series.power.Terms(soonest))
		}
		if needed > float64(c.limit) {
			return fmt.Errorf("operator: step %v of the mean square needs more than %d applications of Φ*, which is the limit on this graph of %d vertices; ask for an earlier step",
				t, c.limit, c.op.n)
		}
		value, _, accurate, err := c.sum(ctx, last, next-last.start)
		switch {
		case err != nil:
		case accurate:
			c.reached, c.logReached, c.stride = next, value, max(c.stride, next-last.start)
		case c.reached > last.start:
			c.stride = math.Ceil((c.reached - last.start) / 2)
			err = c.startPiece(ctx, c.reached)
		case next > c.reached+1:
			c.stride = math.Floor((next - c.reached) / 2)
		default:
			err = c.startPiece(ctx, next)
		}
		if err == nil {
			err = c.settle(ctx, t)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// settle looks for a way to go on without series, on the way to step t.
func (c *Curve) settle(ctx context.Context, t float64) error {
	if math.IsInf(c.logReached, -1) {
		c.settled = true
		return nil
	}
	straight, err := c.isStraight(ctx)
	switch {
	case err != nil:
		return err
	case straight:
		c.settled, c.tail = true, tail{{1, complex(c.slope, 0)}}
	case c.series.applications >= c.tailDue && t > 4*c.reached:
		if c.reached > c.pieces[len(c.pieces)-1].start {
			if err := c.startPiece(ctx, c.reached); err != nil {
				return err
			}
		}
		c.tail, c.tailDue = c.findTail(ctx), 4*c.series.applications
		c.settled = c.tail != nil
	}
	return context.Cause(ctx)
}

// sum returns the log of the trace some steps after a piece's start, how many
// terms that took, and whether it is accurate.
func (c *Curve) sum(ctx context.Context, p *piece, steps float64) (logTrace float64, terms int, accurate bool, err error) {
	weights, spread := c.series.power.Weights(steps), math.Sqrt(c.series.power.Move*steps)
	total, bulk, complete := 0.0, 0.0, float64(len(weights)) > steps
	for k, weight := range weights {
		if k == len(p.traces) {
			if p != &c.pieces[len(c.pieces)-1] {
				break // these were enough for a later step
			}
			if err := c.series.advance(ctx, k); err != nil {
				return 0, 0, false, err
			}
			c.bar.Add(1)
			trace, bound := c.series.trace(c.series.current)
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
	return p.logTrace + steps*c.series.power.LogFactor + math.Log(total), terms, complete && bulk < maxCancellation*min(1e3, total), nil
}

// startPiece begins a new series at a step that the last one reaches.
func (c *Curve) startPiece(ctx context.Context, start float64) error {
	s, last := c.series, &c.pieces[len(c.pieces)-1]
	steps := start - last.start
	_, terms, _, err := c.sum(ctx, last, steps)
	if err != nil {
		return err
	}
	for k, weight := range s.power.Weights(steps)[:terms] {
		if err := s.advance(ctx, k); err != nil {
			return err
		}
		if k == 0 {
			clear(s.base)
		}
		simd.Mix(s.base, 1, s.base, weight, s.current)
	}
	s.uniform.centre(s.base)
	trace, _ := s.trace(s.base)
	change := steps*s.power.LogFactor + math.Log(trace)
	c.reached, c.logReached = start, last.logTrace+change
	if !(trace > 0) || steps == 1 && change < math.Log(16*epsilon) { // one step left only rounding
		c.logReached = math.Inf(-1)
		return nil
	}
	simd.Scale(s.base, 1/trace, s.base)
	c.pieces = append(c.pieces, piece{start: start, logTrace: c.logReached})
	return nil
}

// known returns log Tr X_t for a step that has been reached.
func (c *Curve) known(ctx context.Context, t float64) (float64, error) {
	p := &c.pieces[sort.Search(len(c.pieces), func(k int) bool { return c.pieces[k].start > t })-1]
	if t == p.start {
		return p.logTrace, nil
	}
	value, _, _, err := c.sum(ctx, p, t-p.start)
	return value, err
}

// isStraight reports whether the second half of the curve so far has the slope of the gap.
func (c *Curve) isStraight(ctx context.Context) (bool, error) {
	fall := -c.slope * c.reached
	if c.reached*c.series.g.unit < 20 || !(fall > 1e-3 || fall == 0) {
		return false, nil
	}
	offsets := []float64{c.logReached + fall}
	for _, t := range []float64{c.reached - 1, 0.87 * c.reached, 0.71 * c.reached, 0.59 * c.reached, 0.5 * c.reached} {
		value, err := c.known(ctx, math.Floor(t))
		if err != nil {
			return false, err
		}
		offsets = append(offsets, value-c.slope*math.Floor(t))
	}
	rounding := 1e-12 + c.reached*8*epsilon*math.Expm1(-c.slope)
	return slices.Max(offsets)-slices.Min(offsets) <= curveTolerance*fall/2+rounding, nil
}
