package model

import (
	"context"
	"errors"
	"fmt"

	"pushsum/internal/model/enumerate"
	"pushsum/internal/model/law"
	"pushsum/internal/model/rule"
)

const oneLaw = "moments of one step that say everything"

// Homogeneous returns the moments, if the graph is regular and the paper's model
// holds on it with one u, α, β, r² and q̃. Closed forms need no arcs. Any other
// rule is listed, and the form is checked at every arc.
func (m *Model) Homogeneous(ctx context.Context) (moments law.Moments, ok bool, err error) {
	if err := m.CheckIndependent(oneLaw); err != nil {
		return law.Moments{}, false, err
	}
	g := m.Network
	if g.Degree() == 0 {
		return law.Moments{}, false, nil
	}
	var parts []law.Moments
	for _, mode := range m.modes {
		regular, known := mode.Definition.(Regular)
		if !known {
			continue
		}
		own, ok := regular.Moments(g)
		if least, greatest := mode.factorRange(); ok && least == greatest {
			parts = append(parts, own.Through(mode.loss, least))
		} else if len(m.modes) == 1 {
			return law.Moments{}, false, nil
		}
	}
	if len(parts) == len(m.modes) {
		return law.MixMoments(m.chances(), parts), true, nil
	}
	// One message off the graph's arcs settles it, and spares a listing that may be huge.
	if strays, err := m.Strays(ctx); strays || err != nil {
		return law.Moments{}, false, err
	}
	moments, obstacle, err := m.PaperForm(ctx)
	// With weights, c is not 1/d, which matters unless β is 0.
	return moments, err == nil && obstacle == "" && (!g.Weighted() || moments.Beta == 0), err
}

// Strays reports whether a user's rule, in a short rehearsal, sent a message along no arc of the graph.
func (m *Model) Strays(ctx context.Context) (bool, error) {
	for _, mode := range m.modes {
		if isWritten(mode.Definition) && m.Network.Arcs() <= enumerate.MaxArcs {
			if st, err := mode.staged(ctx); err != nil || st.rehearsal.Strays {
				return err == nil, err
			}
		}
	}
	return false, nil
}

// PaperForm returns the one u, α, β and r² that describe the law on any graph,
// or else the obstacle: why there are none.
func (m *Model) PaperForm(ctx context.Context) (moments law.Moments, obstacle string, err error) {
	l, err := m.Law(ctx)
	if err != nil {
		return law.Moments{}, "", err
	}
	arcs, _ := m.Network.Adjacency() // the law has built them
	moments, obstacle = l.PaperForm(arcs, func(v int) string { return rule.Vertex(m.Network, v) })
	return moments, obstacle, nil
}

// Law returns the moments of every arc. It is shared, so nobody may change it.
func (m *Model) Law(ctx context.Context) (*law.Law, error) { return m.law(ctx) }

func (m *Model) findLaw(ctx context.Context) (*law.Law, error) {
	if err := m.CheckIndependent(oneLaw); err != nil {
		return nil, err
	}
	if err := m.checkParts(); err != nil {
		return nil, err
	}
	mixed, err := mixedLaw(ctx, m.modes, 0, func(mode mode) (*law.Law, error) { return mode.law(ctx) })
	if err != nil {
		return nil, err
	}
	if arcs, _ := m.Network.Adjacency(); mixed.Arcs != arcs { // the parts have built them
		if err := m.checkHearing(mixed.Arcs, ""); err != nil {
			return nil, err
		}
	}
	mixed.KeepsSome = m.CheckKeepsSome(ctx) == nil
	return mixed, context.Cause(ctx)
}

func (m *Model) checkParts() error {
	parts := 0
	for _, mode := range m.modes {
		parts += mode.alternatives()
	}
	if parts > 1 && float64(parts)*m.Network.Arcs() > enumerate.MaxArcs {
		return fmt.Errorf("protocol: %s on %s has %d parts of %.10g arcs each, and the limit is %d in all, %w",
			m.Scheme.Label(), m.Network.Label(), parts, m.Network.Arcs(), enumerate.MaxArcs, rule.TooLargeOn(m.Network))
	}
	return nil
}

// mixedLaw returns the law of a step that plays one of the modes by their chances.
func mixedLaw(ctx context.Context, modes []mode, step int, lawOf func(mode) (*law.Law, error)) (*law.Law, error) {
	var chances []float64
	var parts []*law.Law
	err := eachAlternative(ctx, modes, step, func(mode mode) error {
		own, err := lawOf(mode)
		chances, parts = append(chances, mode.chance), append(parts, own)
		return err
	})
	if err != nil {
		return nil, err
	}
	return law.Mix(chances, parts), nil
}

// law returns the moments of what leaves the senders.
func (m mode) law(ctx context.Context) (*law.Law, error) {
	own, err := m.ownLaw(ctx)
	if err != nil {
		return nil, err
	}
	return own.Through(m.loss, m.factors), nil
}

func (p *part) ownLaw(ctx context.Context) (*law.Law, error) {
	if lawful, ok := p.Definition.(Lawful); ok {
		arcs, err := p.graph.AdjacencyContext(ctx)
		if err != nil {
			return nil, err
		}
		return lawful.Law(arcs)
	}
	listing, err := p.listing(ctx)
	if err != nil {
		return nil, err
	}
	return listing.Law, nil
}

// VertexMoments returns each vertex's moments, as law.Law.ByVertex does.
func (m *Model) VertexMoments(ctx context.Context) ([]law.Moments, error) {
	l, err := m.Law(ctx)
	if err != nil {
		return nil, err
	}
	return l.ByVertex(), nil
}

// ErrEmpties says that some vertex can give all its mass away at q̃ = 1.
var ErrEmpties = errors.New("at 1 a vertex can be left with no weight")

// CheckKeepsSome returns nil if no vertex can give all its mass away at q̃ = 1, and otherwise the reason.
func (m *Model) CheckKeepsSome(ctx context.Context) error {
	return m.checkKeepsSome(func(p *part) (*enumerate.Result, error) { return p.listing(ctx) })
}

// checkKeepsSome lets a part pass if list gives nothing for it.
func (m *Model) checkKeepsSome(list func(*part) (*enumerate.Result, error)) error {
	for _, mode := range m.modes {
		if _, greatest := mode.factorRange(); greatest < 1 {
			continue
		}
		if giver, ok := mode.Definition.(Giver); ok {
			if giver.SendsAll() {
				return ErrEmpties
			}
			continue
		}
		listing, err := list(mode.part)
		if errors.Is(err, rule.ErrTooLarge) {
			return fmt.Errorf("%s has too many outcomes to show that at 1 no vertex is left with no weight", m.Scheme.Label())
		} else if err != nil {
			return err
		} else if listing == nil {
			continue
		}
		for v, most := range listing.Most {
			if mode.factor(v)*most.Away >= 1-rule.Slack(most.Messages) {
				return fmt.Errorf("%w, as %s can", ErrEmpties, rule.Vertex(m.Network, v))
			}
		}
	}
	return nil
}
