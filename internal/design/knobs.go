package design

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"pushsum/internal/model"
	"pushsum/internal/model/law"
	"pushsum/internal/numeric/spacing"
)

// Knobs are the positive numbers of a model that a search may turn, beside q̃.
type Knobs struct {
	noun  string
	given *model.Model
	own   []float64
	// bySize is set if more than their ratios matter. They are then at most 1.
	bySize bool
	set    func(values []float64) (*model.Model, error)
	// slopes returns a payoff's derivative by the logarithm of each, for a model that set has made, and then by that of q̃.
	slopes func(ctx context.Context, m *model.Model, qTilde float64, payoff law.Payoff) ([]float64, error)
	links  *links // nil for shares
}

// Weights returns the knobs that are the weights of the links. It returns them beside model.ErrIgnoresWeights too.
func Weights(ctx context.Context, m *model.Model) (*Knobs, error) {
	all, err := linksOf(m)
	if err != nil {
		return nil, err
	}
	k := &Knobs{noun: "weights", given: m, own: all.weights(), links: all}
	k.set = func(weights []float64) (*model.Model, error) {
		g, err := all.weighed(weights)
		if err != nil {
			return nil, err
		}
		return m.On(g)
	}
	k.slopes = func(ctx context.Context, m *model.Model, qTilde float64, payoff law.Payoff) ([]float64, error) {
		byShare, err := shareSlopes(ctx, m, qTilde, payoff)
		if err != nil {
			return nil, err
		}
		slopes := make([]float64, len(k.own)+1)
		slopes[len(k.own)] = byShare[m.Network.N()]
		return slopes, m.WeightSlopes(ctx, qTilde, payoff, all.adder(slopes))
	}
	return k, k.checkUsed(ctx)
}

// checkUsed tries the scheme on weights that are barely unequal.
func (k *Knobs) checkUsed(ctx context.Context) error {
	unequal := slices.Repeat([]float64{1}, len(k.own))
	unequal[0] += 1e-12
	if k.given.Network.Weighted() {
		unequal = k.own
	}
	m, err := k.set(unequal)
	if errors.Is(err, model.ErrIgnoresWeights) {
		return fmt.Errorf("tune: %s %w, in some part or in all; async, sync, subset, wake, senders, pairwise and laplacian use them, and tune.Shares takes any protocol",
			k.given.Scheme.Label(), model.ErrIgnoresWeights)
	} else if err != nil {
		return err
	}
	return m.CheckUsesWeights(ctx)
}

// Shares returns the knobs that are the vertices' factors of q̃.
func Shares(_ context.Context, m *model.Model) (*Knobs, error) {
	if err := checkSize(m); err != nil {
		return nil, err
	}
	return &Knobs{noun: "shares", given: m, own: m.Shares(), bySize: true, set: m.WithShares, slopes: shareSlopes}, nil
}

func shareSlopes(ctx context.Context, m *model.Model, qTilde float64, payoff law.Payoff) ([]float64, error) {
	l, err := m.Law(ctx)
	if err != nil {
		return nil, err
	}
	n := m.Network.N()
	slopes := make([]float64, n+1)
	l.Arcs.Each(payoff.ByParts(l.At(qTilde, n)), func(from, _ int32, slope float64) { slopes[from] += slope })
	slopes[n] = floats.Sum(slopes)
	return slopes, nil
}

// unchanged returns the result that is the given model. Its shares are spelt out, as those of any other result are.
func (k *Knobs) unchanged() Result {
	r := Result{Model: k.given, Spread: setting{values: k.own}.spread(), Objective: Given, Stop: Converged}
	if k.bySize {
		r.Model, _ = k.set(k.own) // which the model has had
	}
	return r
}

// A setting is a value for each knob, and q̃.
type setting struct {
	values []float64
	qTilde float64
}

func (s setting) spread() float64 { return slices.Max(s.values) / slices.Min(s.values) }

// tidy returns a setting that is as good and reads well: the least weight or the largest share is 1, and each has seven digits.
func (k *Knobs) tidy(s setting, spread float64) setting {
	unit, least, most := slices.Min(s.values), 1.0, spread
	if k.bySize {
		unit, least, most = slices.Max(s.values), 1/spread, 1
		s.qTilde *= unit
	}
	values := make([]float64, len(s.values))
	for i, value := range s.values {
		values[i] = max(least, min(most, spacing.Round(value/unit, 7)))
	}
	return setting{values, s.qTilde}
}
