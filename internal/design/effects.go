package design

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"pushsum/internal/base/progress"
	"pushsum/internal/graph/network"
	"pushsum/internal/model"
)

// Effects are the derivatives of the gap's logarithm by those of each link's weight and each vertex's share.
type Effects struct {
	Gap      float64
	Links    []network.Edge
	OfLinks  []float64
	OfShares []float64
	// ByParts is set if the protocol ignores weights. OfLinks is then for the size of the messages on a link.
	ByParts bool
}

// FindEffects returns those at q̃.
func FindEffects(ctx context.Context, m *model.Model, qTilde float64) (Effects, error) {
	weights, err := Weights(ctx, m)
	byParts := errors.Is(err, model.ErrIgnoresWeights)
	if err != nil && !byParts {
		return Effects{}, err
	}
	e := Effects{Links: weights.links.edges, OfLinks: make([]float64, len(weights.own)), OfShares: make([]float64, m.Network.N()), ByParts: byParts}
	if m.Scheme.Dynamic() {
		err = e.findByDifferences(ctx, weights, qTilde)
		return e, err
	}
	defer progress.Start("Finding the eigenmatrices", 0).Done()
	gap, payoff, err := byEigenmatrices(reportedResidual).read(ctx, m, qTilde)
	if err != nil {
		return Effects{}, err
	}
	l, _ := m.Law(ctx) // which the gauge has had
	parts := payoff.ByParts(l.At(qTilde, l.Arcs.N))
	l.Arcs.Each(parts, func(from, _ int32, slope float64) { e.OfShares[from] += slope })
	if byParts {
		l.Arcs.Each(parts, weights.links.adder(e.OfLinks))
	} else {
		err = m.WeightSlopes(ctx, qTilde, payoff, weights.links.adder(e.OfLinks))
	}
	e.Gap = gap
	floats.Scale(1/gap, e.OfLinks)
	floats.Scale(1/gap, e.OfShares)
	return e, err
}

// findByDifferences leaves the links out if the protocol ignores weights, as no spec changes the size of one link's messages.
func (e *Effects) findByDifferences(ctx context.Context, weights *Knobs, qTilde float64) error {
	shares, _ := Shares(ctx, weights.given)
	find := func(k *Knobs, effects []float64) error {
		if err := k.checkDifferences(); err != nil {
			return err
		}
		score, slopes, err := k.scoreByDifferences(true)(ctx, setting{k.own, qTilde})
		if err == nil {
			e.Gap = math.Exp(-score)
			floats.ScaleTo(effects, -1, slopes[:len(effects)])
		}
		return err
	}
	if e.ByParts {
		e.Links, e.OfLinks = nil, nil
	} else if err := find(weights, e.OfLinks); err != nil {
		return err
	}
	return find(shares, e.OfShares)
}
