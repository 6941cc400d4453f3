package solve

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"pushsum/internal/model"
	"pushsum/internal/model/law"
	"pushsum/internal/solve/moment"
	"pushsum/internal/solve/schedule"
)

const simulatorWorks = "the simulator still works, as in sim.Rate and sim.TimeTo"

// A dynamic is the operator of a model that changes from step to step, or keeps mass on its way.
type dynamic struct {
	model     *model.Model
	dynamics  *law.Dynamics
	qPerShare float64
}

func newDynamic(ctx context.Context, m *model.Model) (Curver, error) {
	if err := m.CheckExact(); err != nil {
		return nil, err
	}
	dynamics, err := m.Dynamics(ctx, func(rows float64) error { return checkRows(m, rows) })
	if err != nil {
		return nil, err
	}
	d := &dynamic{model: m, dynamics: dynamics}
	if !d.isSteady() {
		if err := schedule.New(dynamics, 0.5).CheckSize(); err != nil {
			return nil, Explain(m, fmt.Errorf("%w; %s", err, simulatorWorks))
		}
	}
	activity, err := m.Activity(ctx)
	d.qPerShare = math.Sqrt(activity)
	return d, err
}

func checkRows(m *model.Model, rows float64) error {
	if rows <= moment.MaxVertices {
		return nil
	}
	each := "each vertex"
	if m.Scheme.Resends {
		each = "each vertex and each arc"
	} else if delay := m.Scheme.LongestDelay; delay > 0 {
		each = fmt.Sprintf("each vertex and each number of steps from 0 to %d", delay)
	}
	return Explain(m, fmt.Errorf("the exact rate needs %.10g rows, one for %s, and the limit is %d; %s", rows, each, moment.MaxVertices, simulatorWorks))
}

// isSteady reports whether every step has the same law.
func (d *dynamic) isSteady() bool {
	return len(d.dynamics.Laws) == 1 && len(d.dynamics.Transitions) == 1
}

func (d *dynamic) Status() Status { return Status{Method: "operator"} }

func (d *dynamic) At(ctx context.Context, qTilde float64) (Result, error) {
	result, err := d.at(ctx, qTilde)
	return result, Explain(d.model, cmp.Or(context.Cause(ctx), err))
}

func (d *dynamic) at(ctx context.Context, qTilde float64) (Result, error) {
	system := schedule.New(d.dynamics, qTilde)
	if d.model.Scheme.Scheduled || system.IsCertain() {
		if steps, err := system.ExactAfter(ctx); steps > 0 || err != nil {
			return exactResult(qTilde, d.qPerShare, steps, d.Status()), err
		}
	}
	forward := func() (Result, error) {
		logXi, err := 0.0, system.CheckSize()
		if err == nil {
			logXi, err = system.Rate(ctx)
		}
		return resultOf(qTilde, d.qPerShare, logXi, d.Status()), err
	}
	// Steps that are all alike are push-sum on a graph of the rows, for which the usual operator has preconditioners.
	usual := func() (Result, error) {
		phi, err := moment.New(d.dynamics.Laws[0][0].At(qTilde, d.dynamics.Vertices))
		if err != nil {
			return Result{}, err
		}
		gap, err := phi.Gap(ctx, 1)
		return Result{Point: newPoint(qTilde, d.qPerShare, 1-gap, gap), Status: d.Status()}, err
	}
	methods := []func() (Result, error){forward}
	if d.isSteady() {
		if methods = append(methods, usual); d.dynamics.Rows > forwardFirstRows {
			slices.Reverse(methods)
		}
	}
	var failure error
	for _, method := range methods {
		result, err := method()
		if err == nil || ctx.Err() != nil {
			return result, err
		}
		failure = cmp.Or(failure, err)
	}
	return Result{}, fmt.Errorf("at q̃ = %v, %w; %s", qTilde, failure, simulatorWorks)
}

// Up to this size forward steps are no slower than the usual operator, whose search can labour long on a delay's complex eigenvalues.
const forwardFirstRows = 128

func (d *dynamic) Curve(qTilde float64) (Curve, error) {
	system := schedule.New(d.dynamics, qTilde)
	curve := newSteppedCurve(d.dynamics.Vertices, len(d.dynamics.Laws), system.StepWork(), system.Start, boundAt(d, qTilde))
	curve.trusted = math.Log(system.Trusted())
	return curve, nil
}

func boundAt(s Solver, qTilde float64) func(context.Context) (Result, error) {
	return func(ctx context.Context) (Result, error) { return s.At(ctx, qTilde) }
}

// resultOf takes log ξ₁, from which both ξ₁ and the gap have all their digits.
func resultOf(qTilde, qPerShare, logXi float64, status Status) Result {
	return Result{Point: newPoint(qTilde, qPerShare, math.Exp(logXi), math.Abs(math.Expm1(min(0, logXi)))), Status: status}
}

func exactResult(qTilde, qPerShare float64, steps int, status Status) Result {
	return Result{Point: newPoint(qTilde, qPerShare, 0, 1), Status: status, ExactAfter: steps}
}
