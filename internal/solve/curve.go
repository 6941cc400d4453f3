package solve

import (
	"context"

	"pushsum/internal/solve/moment"
)

// A Curve gives log Tr X_t for a whole t ≥ 0.
type Curve interface {
	LogTrace(t float64) (float64, error)
}

// ForCurves returns the fastest route that has the mean-square curve. Pairwise
// gossip's polynomial has the right root, but follows another sum than the trace.
func (p Pair) ForCurves() (*Route, error) {
	if _, pairwise := p.Scheme.Exchange(); pairwise {
		return p.General()
	}
	return p.Fastest()
}

// Curve returns the mean-square curve on a route from ForCurves.
func (r *Route) Curve(qTilde float64) (Curve, error) {
	if r.Operator != nil {
		curve, err := r.Operator.Curve(qTilde)
		return operatorCurve{curve}, err
	}
	equation := r.EquationAt(qTilde)
	return equation.Curve(), nil
}

type operatorCurve struct{ curve *moment.Curve }

func (c operatorCurve) LogTrace(t float64) (float64, error) {
	return c.curve.LogTrace(context.TODO(), t)
}
