package model

import (
	"fmt"
	"math"
	"strings"

	"pushsum/internal/graph/network"
)

// Limits on mixtures of mixtures, whose size can double at each level.
const (
	MaxNesting = 50
	maxModes   = 10_000
)

// A mixture plays one of its parts in each step.
type mixture struct {
	parts          []*Scheme
	weights        []float64
	total          float64 // of the weights: 1, or very nearly
	nesting, modes int
}

// Mixture returns the scheme that plays parts[i] with probabilities[i].
func Mixture(probabilities []float64, parts []Handle) Handle {
	if len(parts) == 0 || len(parts) != len(probabilities) {
		return Failf("the mixture has %d protocols and %d probabilities; it needs at least one protocol, and a probability for each", len(parts), len(probabilities))
	}
	m := &mixture{nesting: 1}
	for i, p := range probabilities {
		part, err := parts[i].Open()
		if err != nil {
			return Handle{err: err}
		}
		if !(p >= 0 && p <= 1) {
			return Failf("the mixture has the probability %v; it must be in [0, 1]", p)
		}
		if p == 0 {
			continue
		}
		m.parts, m.weights, m.total, m.modes = append(m.parts, part), append(m.weights, p), m.total+p, m.modes+1
		if inner, ok := part.definition.(*mixture); ok {
			m.nesting, m.modes = max(m.nesting, inner.nesting+1), m.modes+inner.modes-1
		}
	}
	switch {
	case math.Abs(m.total-1) > 1e-6:
		return Failf("the probabilities of the mixture add up to %v; they must add up to 1", m.total)
	case m.nesting > MaxNesting || m.modes > maxModes:
		return Failf("the mixture has %d protocols on %d levels; the limits are %d and %d", m.modes, m.nesting, maxModes, MaxNesting)
	}
	return New(m)
}

func (m *mixture) Spec() string {
	items := make([]string, len(m.parts))
	for i, part := range m.parts {
		items[i] = "(" + part.spec + ")*" + Format(m.weights[i])
	}
	return "mixture:" + strings.Join(items, "/")
}

func (m *mixture) Check(g *network.Network) error {
	for _, part := range m.parts {
		if err := part.fits(g); err != nil {
			return fmt.Errorf("for its part %s, %w", part.Label(), err)
		}
	}
	return nil
}
