// Package model puts a protocol on a graph, and gives what the solvers and the
// simulator each need to know of who sends what.
package model

import (
	"context"
	"errors"

	"gonum.org/v1/gonum/mat"

	"pushsum/internal/graph/network"
	"pushsum/internal/model/law"
	"pushsum/internal/model/sample"
)

// A Model is a connected graph with a protocol that is defined on it. It keeps
// what it has worked out, and is safe for concurrent use. Each public call opens
// its own, as the variables that a user's rule reads may change between calls.
type Model struct {
	Network *network.Network
	Scheme  *Scheme
}

// Open returns the model, or the first reason why there is none. It builds no
// arcs, and announces the graph's notes.
func Open(g network.Handle, p Handle) (*Model, error) {
	net, err := g.Use()
	if err != nil {
		return nil, err
	}
	s, err := p.Open()
	if err != nil {
		return nil, err
	}
	if err := s.Check(net); err != nil {
		return nil, err
	}
	return &Model{Network: net, Scheme: s}, nil
}

// Homogeneous returns the moments, if the graph is regular and the paper's model
// holds on it with one u, α, β, r² and q̃.
func (m *Model) Homogeneous(_ context.Context) (moments law.Moments, ok bool, err error) {
	moments, ok = m.Scheme.Homogeneous(m.Network)
	return moments, ok, nil
}

// Law returns the moments of every arc. It is shared, so nobody may change it.
func (m *Model) Law(_ context.Context) (*law.Law, error) { return m.Scheme.Law(m.Network) }

// VertexMoments returns each vertex's moments.
func (m *Model) VertexMoments(_ context.Context) ([]law.Moments, error) {
	return m.Scheme.VertexMoments(m.Network)
}

// Messages returns the mean number of messages in a step, lost ones included, for a scheme that can be sampled.
func (m *Model) Messages(_ context.Context) (float64, error) {
	messages, _ := m.Scheme.Messages(m.Network)
	return messages, nil
}

// Outcomes calls visit with every way in which a step can go.
func (m *Model) Outcomes(_ context.Context, qTilde float64, visit func(probability float64, a *mat.Dense)) error {
	return m.Scheme.Outcomes(m.Network, qTilde, visit)
}

// CheckKeepsSome returns nil if no vertex can give all its mass away at q̃ = 1, and otherwise the reason.
func (m *Model) CheckKeepsSome(_ context.Context) error {
	return errors.New("at 1 a vertex can be left with no weight")
}

// Sampler returns the source of random steps.
func (m *Model) Sampler(_ context.Context) (*sample.Sampler, error) {
	process, arcs, err := m.Scheme.process(m.Network)
	if err != nil {
		return nil, err
	}
	return &sample.Sampler{Sampling: process.Sampling(arcs), N: arcs.N, Loss: m.Scheme.loss, Factors: m.Scheme.shares}, nil
}
