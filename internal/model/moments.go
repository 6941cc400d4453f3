package model

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"pushsum/internal/graph/adjacency"
	"pushsum/internal/graph/network"
	"pushsum/internal/model/law"
)

// Homogeneous returns the moments, if g is regular and the paper's model holds
// on it with one u, α, β, r² and q̃. It builds no arcs.
func (s *Scheme) Homogeneous(g *network.Network) (law.Moments, bool) {
	if g.Degree() == 0 || s.Check(g) != nil {
		return law.Moments{}, false
	}
	if s.shares != nil && slices.Min(s.shares) != slices.Max(s.shares) {
		return law.Moments{}, false
	}
	m, ok := s.rule.Moments(g)
	if !ok {
		return law.Moments{}, false
	}
	if s.loss > 0 {
		arrives := 1 - s.loss
		m.U, m.Alpha, m.Beta = arrives*m.U, arrives*m.Alpha, arrives*m.Beta
		if m.Total != m.R2 {
			m.Total = s.loss*m.R2 + arrives*m.Total
		}
	}
	// A common factor f of q̃ multiplies first moments by f and second moments by f².
	f := s.share(0)
	return law.Moments{U: f * m.U, Alpha: f * m.Alpha, Beta: f * m.Beta, R2: f * m.R2, Total: f * m.Total}, true
}

// Exchange reports whether the scheme is pairwise gossip with one q̃, and the
// chance that a message is answered.
func (s *Scheme) Exchange() (reply float64, ok bool) {
	if _, ok := s.rule.(Exchanger); !ok || slices.ContainsFunc(s.shares, func(f float64) bool { return f != 1 }) {
		return 0, false
	}
	return 1 - s.loss, true
}

// Law returns the moments of every vertex of g.
func (s *Scheme) Law(g *network.Network) (*law.Law, error) {
	if err := s.Check(g); err != nil {
		return nil, err
	}
	arcs, err := g.Adjacency()
	if err != nil {
		return nil, err
	}
	l, err := s.rule.Law(arcs)
	if err != nil {
		return nil, err
	}
	arrives := 1 - s.loss
	l.Reply *= arrives
	for v := range arcs.N {
		l.Factor[v] = s.share(v)
		l.U[v] *= arrives
		l.Beta[v] *= arrives
	}
	p := arcs.Probabilities()
	for v := range arcs.N {
		for a := arcs.Start[v]; a < arcs.Start[v+1] && l.Reply > 0; a++ {
			w := arcs.Target[a]
			if b := arcs.Start[w] + int32(slices.Index(arcs.Out(int(w)), int32(v))); a < b {
				l.Pairs = append(l.Pairs, law.Pair{A: a, B: b, Value: l.Reply * l.Factor[w] * l.Factor[v] * l.U[v] * p[a]})
			}
		}
	}
	return l, nil
}

// VertexMoments returns each vertex's moments with its share folded in. Alpha is
// the mean over the other vertices, and Total is left out.
func (s *Scheme) VertexMoments(g *network.Network) ([]law.Moments, error) {
	l, err := s.Law(g)
	if err != nil {
		return nil, err
	}
	arcs, _ := g.Adjacency() // Law has built them
	n, sent := arcs.N, make([]float64, arcs.N)
	floats.MulTo(sent, l.Factor, l.U)
	total := floats.Sum(sent)
	moments := make([]law.Moments, n)
	for v := range n {
		others := l.Kappa * (total - sent[v])
		if l.Joint != nil {
			row := l.Joint[v*n:][:n]
			others = floats.Dot(row[:v], sent[:v]) + floats.Dot(row[v+1:], sent[v+1:])
		}
		if l.Reply > 0 {
			perWeight := l.Reply / arcs.Strength(v)
			for arc := arcs.Start[v]; arc < arcs.Start[v+1]; arc++ {
				others += perWeight * arcs.ArcWeight(arc) * l.Factor[arcs.Target[arc]]
			}
		}
		f := l.Factor[v]
		moments[v] = law.Moments{U: sent[v], Alpha: others / float64(n-1), Beta: f * l.Beta[v], R2: f * l.R2[arcs.Start[v]]}
	}
	return moments, nil
}

// Spreads returns, for each vertex, the chance 1 − c that two independent choices
// of a recipient differ.
func Spreads(arcs *adjacency.List) []float64 {
	spreads := make([]float64, arcs.N)
	for v := range spreads {
		strength, earlier := arcs.Strength(v), 0.0
		for arc := arcs.Start[v]; arc < arcs.Start[v+1]; arc++ {
			p := arcs.ArcWeight(arc) / strength
			spreads[v] += 2 * earlier * p
			earlier += p
		}
	}
	return spreads
}
