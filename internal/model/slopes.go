package model

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"pushsum/internal/model/enumerate"
	"pushsum/internal/model/law"
	"pushsum/internal/model/rule"
)

// ErrIgnoresWeights is in the error for a protocol to which a graph's weights make no difference.
var ErrIgnoresWeights = errors.New("takes no account of weights")

// CheckUsesWeights is for a model on a graph with unequal weights. It returns an error unless they make a difference to some part of the scheme.
func (m *Model) CheckUsesWeights(ctx context.Context) error {
	for _, mode := range m.modes {
		if !isUsers(mode.Definition) { // those that do not use them have refused the graph
			return nil
		}
		listing, err := mode.listing(ctx)
		if err != nil {
			return err
		}
		if st, _ := mode.staged(ctx); listing.Picks || st.Cast == rule.OneEdge {
			return nil
		}
	}
	return fmt.Errorf("protocol: %s %w; a rule uses them if it calls Neighbour at a vertex that has several, or is made with OneEdge", m.Scheme.Label(), ErrIgnoresWeights)
}

// ScalesByWeight reports whether every part of the scheme is a Scaler.
func (m *Model) ScalesByWeight() bool {
	return !slices.ContainsFunc(m.modes, func(mode mode) bool {
		_, scales := mode.Definition.(Scaler)
		return !scales
	})
}

// WeightSlopes passes to add the parts of a payoff's derivative by the logarithm of each arc's weight. An edge has
// the sum of its two arcs'. The model has a Law, and its scheme is defined on weighted graphs.
func (m *Model) WeightSlopes(ctx context.Context, qTilde float64, payoff law.Payoff, add func(from, to int32, slope float64)) error {
	for _, mode := range m.modes {
		err := mode.weightSlopes(ctx, qTilde, payoff, func(from, to int32, slope float64) { add(from, to, mode.chance*slope) })
		if err != nil {
			return err
		}
	}
	return nil
}

func (m mode) weightSlopes(ctx context.Context, qTilde float64, payoff law.Payoff, add func(from, to int32, slope float64)) error {
	l, err := m.law(ctx)
	if err != nil {
		return err
	}
	l = l.At(qTilde, l.Arcs.N)
	switch m.Definition.(type) {
	case Scaler:
		arcs, _ := m.graph.Adjacency() // the law has built them
		slopes := payoff.ByParts(l)
		l.Arcs.Each(slopes, add)
		_, ofLargest := arcs.LargestStrength(math.Inf(1)) // which divides all the parts
		floats.Scale(-floats.Sum(slopes), ofLargest)
		arcs.Each(ofLargest, add)
		return nil
	case Exchanger: // whose senders are chosen by weight too
	case Lawful:
		l.Arcs.Each(payoff.ByChoices(l), add)
		return nil
	}
	st, err := m.staged(ctx)
	if err != nil {
		return err
	}
	return enumerate.WeightSlopes(ctx, st.Stage, enumerate.Setting{Law: l, Loss: m.loss}, payoff, add)
}
