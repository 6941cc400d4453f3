package rate

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/base/stop"
	"pushsum/internal/model"
	"pushsum/internal/output/frame"
	"pushsum/internal/solve"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

// MeanSquare returns Tr X_t = E‖H(t)·(I − J)‖²_F at each step t ≥ 0, with the
// columns graph, protocol, n, q_tilde, step, mean_square, log_mean_square and
// method. The logarithm is natural, and goes on where mean_square underflows.
//
// The curve is exact, and starts at N − 1. For any initial values,
// E‖x(t) − x̄·w(t)‖² ≤ Tr X_t·‖x(0)‖². A late step costs no more than an early one.
//
// Mass on its way counts too, as one row for each recipient and step of arrival, or for each arc. With such mass or
// a schedule, the curve is followed step by step until it falls at the rate of the gap, and a late step may be refused.
func MeanSquare(g graphs.Graph, p protocol.Protocol, qTilde float64, steps ...int) dataframe.DataFrame {
	if len(steps) == 0 {
		return frame.Fail(errors.New("rate: no step was given; give one or more, from 0 up"))
	}
	for _, step := range steps {
		if step < 0 {
			return frame.Fail(fmt.Errorf("rate: a step is %d; it must be 0 or more", step))
		}
	}
	m, solver, curve, err := openCurve(g, p, qTilde)
	if err != nil {
		return frame.Fail(err)
	}
	table := frame.NewTable("graph", "protocol", "n", "q_tilde", "step", "mean_square", "log_mean_square", "method")
	for _, step := range steps {
		logTrace, err := curve.LogTrace(stop.Context(), float64(step))
		if err != nil {
			return frame.Fail(solve.Explain(m, err))
		}
		table.Add(m.Network.Spec(), m.Scheme.Spec(), m.Network.N(), qTilde, step, math.Exp(logTrace), logTrace, solver.Status().Method)
	}
	return table.Frame()
}

// StepsTo returns how many steps bring the mean-square error of the masses down by
// each factor ε in (0, 1). The columns are graph, protocol, n, q_tilde, epsilon,
// steps_needed, steps_typical and method.
//
// This is not the time until the vertices have the answer: sim.TimeTo measures that.
// A vertex that holds little mass hardly counts here, however wrong its estimate is.
// On star:100 with sync at q̃ = ½, ε = 1e-6 takes 14 steps, and the estimates about 500.
//
// The error is E‖x(t) − x̄·w(t)‖², over its value at t = 0: that of the masses,
// before they are divided by the weights. At steps_needed, Tr X_t first is at
// most ε, so the error is at most ε from every start. At steps_typical,
// Tr X_t/(N − 1) first is, which is exactly the error from independent initial
// values of equal mean and variance. Both are floats, as they can exceed 2⁶³,
// and are +Inf if the gap is 0.
func StepsTo(g graphs.Graph, p protocol.Protocol, qTilde float64, epsilon ...float64) dataframe.DataFrame {
	if len(epsilon) == 0 {
		return frame.Fail(errors.New("rate: no ε was given; give one or more in (0, 1)"))
	}
	for _, e := range epsilon {
		if !(e > 0 && e < 1) {
			return frame.Fail(fmt.Errorf("rate: ε is %v; it must be in (0, 1)", e))
		}
	}
	m, solver, curve, err := openCurve(g, p, qTilde)
	if err != nil {
		return frame.Fail(err)
	}
	point, err := solver.At(stop.Context(), qTilde)
	if err != nil {
		return frame.Fail(err)
	}
	table := frame.NewTable("graph", "protocol", "n", "q_tilde", "epsilon", "steps_needed", "steps_typical", "method")
	for _, e := range epsilon {
		needed, errNeeded := firstBelow(curve, math.Log(e), point.Gap)
		typical, errTypical := firstBelow(curve, math.Log(e)+math.Log(float64(m.Network.N()-1)), point.Gap)
		if err := cmp.Or(errNeeded, errTypical); err != nil {
			return frame.Fail(solve.Explain(m, err))
		}
		table.Add(m.Network.Spec(), m.Scheme.Spec(), m.Network.N(), qTilde, e, needed, typical, solver.Status().Method)
	}
	return table.Frame()
}

func openCurve(g graphs.Graph, p protocol.Protocol, qTilde float64) (*model.Model, solve.Solver, solve.Curve, error) {
	m, solver, err := openSolver(stop.Context(), g, p, solve.ForCurves, qTilde)
	if err != nil {
		return nil, nil, nil, err
	}
	curve, err := solver.Curve(qTilde)
	return m, solver, curve, err
}

// firstBelow finds by doubling and halving the step at which the curve comes down to a level below its start.
func firstBelow(curve solve.Curve, level, gap float64) (float64, error) {
	if gap <= 0 {
		return math.Inf(1), nil
	}
	above, below := 0.0, math.Inf(1)
	var lost error // at below, which is then only where the search must stop
	for {
		t := min(max(1, 2*above), math.Floor(above/2+below/2))
		if t <= above || t >= below {
			return below, lost
		}
		value, err := curve.LogTrace(stop.Context(), t)
		switch {
		case err != nil && !errors.Is(err, solve.ErrRounding):
			return 0, err
		case err != nil || value <= level:
			below, lost = t, err
		default:
			above = t
		}
	}
}
