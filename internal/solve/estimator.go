package solve

import (
	"context"
	"errors"
	"fmt"

	"pushsum/internal/model"
	"pushsum/internal/numeric/eigen"
	"pushsum/internal/solve/estimate"
)

// Estimated is the method of a result that has an interval.
const Estimated = "estimate"

// An Interval holds the true gap of an estimate.
type Interval struct {
	GapLow, GapHigh float64
	// Note is empty unless the interval is wider than was asked for.
	Note string
}

// An estimator is for a large graph without symmetry.
type estimator struct {
	model     *model.Model
	system    *estimate.System
	settings  estimate.Settings
	qPerShare float64
}

// An uncovered says why a model's gap cannot be estimated.
type uncovered struct{ reason error }

func (u uncovered) Error() string {
	return fmt.Sprintf("the gap cannot be estimated, as %v; %s", u.reason, simulatorWorks)
}

// NewEstimator returns the estimator, whether or not an exact method applies.
func NewEstimator(ctx context.Context, m *model.Model, settings estimate.Settings) (Solver, error) {
	if err := settings.Check(); err != nil {
		return nil, fmt.Errorf("rate: %w", err)
	}
	solver, err := newEstimator(ctx, m, settings)
	if _, isUncovered := errors.AsType[uncovered](err); isUncovered {
		return nil, Explain(m, err)
	}
	return solver, err
}

func newEstimator(ctx context.Context, m *model.Model, settings estimate.Settings) (Solver, error) {
	switch g := m.Network; {
	case m.Scheme.Dynamic():
		return nil, uncovered{fmt.Errorf("the protocol %s", m.Scheme.Describe())}
	case g.N() > estimate.MaxVertices || g.Arcs() > estimate.MaxArcs:
		return nil, uncovered{fmt.Errorf("the graph has %d vertices and %.10g arcs, and the limits are %d and %d", g.N(), g.Arcs(), estimate.MaxVertices, estimate.MaxArcs)}
	case !g.TwoWay():
		return nil, uncovered{fmt.Errorf("the graph is directed (%w)", g.CheckTwoWay())}
	}
	// Such a rule may take N² routes, and listing them would take minutes.
	if strays, err := m.Strays(ctx); err != nil {
		return nil, err
	} else if strays {
		return nil, uncovered{errors.New("the rule sends to vertices that are no neighbours")}
	}
	l, err := m.Law(ctx)
	if err != nil {
		return nil, err
	}
	system, err := estimate.New(ctx, l)
	switch {
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case err != nil:
		return nil, uncovered{err}
	case l.Arcs.N < estimate.MinVertices:
		exact, err := NewOperator(ctx, m)
		return pinpoint{m, exact}, err
	}
	return &estimator{m, system, settings.WithDefaults(), qPerShare(l)}, nil
}

func (e *estimator) Status() Status { return Status{Method: Estimated} }

func (e *estimator) At(ctx context.Context, qTilde float64) (Result, error) {
	found, err := e.system.Gap(ctx, qTilde, e.settings)
	if err != nil {
		return Result{}, Explain(e.model, err)
	}
	return e.noted(found), nil
}

func (e *estimator) Best(ctx context.Context) (Optimum, error) {
	path, err := e.system.Best(ctx, e.settings)
	if err != nil {
		return Optimum{}, Explain(e.model, err)
	}
	best := Optimum{Result: e.noted(path[len(path)-1])}
	for _, found := range path {
		best.Path = append(best.Path, Evaluation{e.result(found), -found.Slope})
	}
	return best, nil
}

func (e *estimator) result(found estimate.Result) Result {
	gap := min(1, found.Gap)
	return Result{Point: newPoint(found.QTilde, e.qPerShare, 1-gap, gap), Status: e.Status(), Interval: Interval{GapLow: min(gap, found.Low), GapHigh: min(1, found.High)}}
}

// noted is the result, with a note if its interval is too wide.
func (e *estimator) noted(found estimate.Result) Result {
	r := e.result(found)
	if !found.Within(e.settings.Accuracy) {
		r.Note = fmt.Sprintf("at q̃ = %.6g the estimate did not reach %.3g%% within its budget, and shows only that the gap is between %.3g and %.3g; "+
			"a larger Effort in rate.Settings may narrow that, and sim.Rate measures the rate", r.QTilde, 100*e.settings.Accuracy, r.GapLow, r.GapHigh)
	}
	return r
}

// A pinpoint is the estimator of a graph too small to have modes left over. Its interval is the exact gap's own error.
type pinpoint struct {
	model *model.Model
	exact Solver
}

func (p pinpoint) Status() Status { return Status{Method: Estimated} }

func (p pinpoint) At(ctx context.Context, qTilde float64) (Result, error) {
	result, err := p.exact.At(ctx, qTilde)
	return p.relabelled(result), err
}

func (p pinpoint) Best(ctx context.Context) (Optimum, error) {
	best, err := Best(ctx, p.model, p.exact)
	best.Result = p.relabelled(best.Result)
	for i := range best.Path {
		best.Path[i].Result = p.relabelled(best.Path[i].Result)
	}
	return best, err
}

func (p pinpoint) relabelled(r Result) Result {
	r.Status, r.Interval = p.Status(), Interval{GapLow: r.Gap * (1 - eigen.LeastTolerance), GapHigh: min(1, r.Gap*(1+eigen.LeastTolerance))}
	return r
}
