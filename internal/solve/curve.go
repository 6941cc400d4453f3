package solve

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
		return r.Operator.Curve(qTilde)
	}
	equation := r.EquationAt(qTilde)
	return equation.Curve(), nil
}
