package model

import (
	"slices"

	"pushsum/internal/base/lazy"
	"pushsum/internal/graph/adjacency"
	"pushsum/internal/graph/network"
	"pushsum/internal/model/law"
	"pushsum/internal/model/sample"
)

// On returns the same scheme's model on another graph.
func (m *Model) On(g *network.Network) (*Model, error) {
	return Open(network.Wrap(g, nil), m.Scheme.Handle())
}

// Handle returns the handle that opens to the scheme.
func (s *Scheme) Handle() Handle { return Handle{scheme: s} }

// Shares returns the factors of q̃ that the scheme has outside its parts, for each vertex.
func (m *Model) Shares() []float64 {
	if m.Scheme.factors == nil {
		return slices.Repeat([]float64{1}, m.Network.N())
	}
	return slices.Clone(m.Scheme.factors)
}

// WithShares returns the model with other factors in place of those.
func (m *Model) WithShares(factors []float64) (*Model, error) {
	even := *m.Scheme
	even.factors = nil
	return Open(network.Wrap(m.Network, nil), even.handle().WithShares(factors))
}

// NeedsTwoWay reports whether the graph is directed, and the scheme is defined on it only as long as each arc has its reverse.
func (m *Model) NeedsTwoWay() bool {
	if !m.Network.Directed() || m.Network.CheckTwoWay() != nil {
		return false
	}
	arcs, _ := m.Network.Adjacency()
	oneWay, err := m.Network.WithoutEdge(0, int(arcs.Target[0]))
	return err == nil && m.Scheme.fits(oneWay) != nil
}

// StandIn returns a model with one law that is like this one, if it has none: its parts are played
// by chance, each as often as before, and so are a vertex's turns. No message is late, and every failure is a plain loss.
func (m *Model) StandIn() *Model {
	if !m.Scheme.Dynamic() {
		return m
	}
	scheme, own := *m.Scheme, *m
	scheme.Traits, own.Scheme, own.modes = Traits{}, &scheme, nil
	for _, mode := range m.modes {
		arrives := (1 - mode.loss) * (1 - mode.drop) * (1 - mode.resend)
		if mode.bursts != (sample.Bursts{}) {
			arrives *= mode.bursts.Up / (mode.bursts.Up + mode.bursts.Down)
		}
		if mode.rotates() {
			mode.part = newPart(anyTurn{}, m.Network)
		}
		if mode.channel = (channel{loss: 1 - arrives}); mode.chance > 0 {
			own.modes = append(own.modes, mode)
		}
	}
	own.law = lazy.New(own.findLaw)
	return &own
}

// anyTurn is the stand-in for rotate: a turn in which each vertex has all its arcs to choose from.
type anyTurn struct{ turn }

func (anyTurn) Law(arcs *adjacency.List) (*law.Law, error) { return turn{arcs}.Law(arcs) }

func (anyTurn) SendsAll() bool { return true }
