package design

import (
	"context"

	"pushsum/internal/model"
	"pushsum/internal/model/law"
	"pushsum/internal/solve"
	"pushsum/internal/solve/moment"
)

// A gauge returns the gap of a law at q̃, or a smooth stand-in for it, and the payoff that has the same derivatives.
type gauge func(ctx context.Context, l *law.Law, qTilde float64) (float64, law.Payoff, error)

// These are the residuals of the eigenmatrices: for derivatives that are reported, and for those that only steer.
const reportedResidual, steeringResidual = 1e-9, 1e-4

// byEigenmatrices returns the exact gauge, which starts each search from its last.
func byEigenmatrices(residual float64) gauge {
	tracker := &moment.Tracker{Tolerance: residual}
	return func(ctx context.Context, l *law.Law, qTilde float64) (float64, law.Payoff, error) {
		op, err := moment.New(l)
		if err != nil {
			return 0, law.Payoff{}, err
		}
		return tracker.Pair(ctx, op, qTilde)
	}
}

// read gauges a model that has one law.
func (g gauge) read(ctx context.Context, m *model.Model, qTilde float64) (float64, law.Payoff, error) {
	l, err := m.Law(ctx)
	if err != nil {
		return 0, law.Payoff{}, err
	}
	gap, payoff, err := g(ctx, l, qTilde)
	return gap, payoff, solve.Explain(m, err)
}
