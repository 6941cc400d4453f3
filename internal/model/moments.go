package model

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"pushsum/internal/graph/adjacency"
	"pushsum/internal/graph/network"
)

// Homogeneous returns the moments, if g is regular and the paper's model holds
// on it with one u, α, β, r² and q̃. It builds no arcs.
func (s *Scheme) Homogeneous(g *network.Network) (Moments, bool) {
	if g.Degree() == 0 || s.Check(g) != nil {
		return Moments{}, false
	}
	if s.shares != nil && slices.Min(s.shares) != slices.Max(s.shares) {
		return Moments{}, false
	}
	m, ok := s.rule.Moments(g)
	if !ok {
		return Moments{}, false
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
	return Moments{U: f * m.U, Alpha: f * m.Alpha, Beta: f * m.Beta, R2: f * m.R2, Total: f * m.Total}, true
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
func (s *Scheme) Law(g *network.Network) (*Law, error) {
	if err := s.Check(g); err != nil {
		return nil, err
	}
	arcs, err := g.Adjacency()
	if err != nil {
		return nil, err
	}
	law, err := s.rule.Law(arcs)
	if err != nil {
		return nil, err
	}
	arrives := 1 - s.loss
	law.Reply *= arrives
	law.Share = make([]float64, arcs.N)
	for v := range arcs.N {
		law.Share[v] = s.share(v)
		law.U[v] *= arrives
		law.Beta[v] *= arrives
	}
	return law, nil
}

// LawByDegree returns the law of a rule whose moments at a vertex depend only on
// the number of vertices and on its degree, and whose α/u depends on no degree.
func LawByDegree(arcs *adjacency.List, moments func(n, degree int) Moments) *Law {
	law := &Law{U: make([]float64, arcs.N), Beta: make([]float64, arcs.N), R2: make([]float64, arcs.N)}
	known := map[int]Moments{}
	for v := range arcs.N {
		degree := arcs.OutDegree(v)
		m, ok := known[degree]
		if !ok {
			m = moments(arcs.N, degree)
			known[degree] = m
		}
		law.U[v], law.Beta[v], law.R2[v], law.Kappa = m.U, m.Beta, m.R2, m.Alpha/m.U
	}
	return law
}

// OneMessage returns the moments of a rule in which a sender has one recipient.
func OneMessage(u, alpha float64) Moments { return Moments{U: u, Alpha: alpha, R2: 1, Total: 1} }

// OneMessageLaw returns the law of a rule in which vertex v sends one message
// with probability u[v].
func OneMessageLaw(u []float64, kappa float64) *Law {
	return &Law{U: u, Beta: make([]float64, len(u)), R2: slices.Repeat([]float64{1}, len(u)), Kappa: kappa}
}

// VertexMoments returns each vertex's moments with its share folded in. Alpha is
// the mean over the other vertices, and Total is left out.
func (s *Scheme) VertexMoments(g *network.Network) ([]Moments, error) {
	law, err := s.Law(g)
	if err != nil {
		return nil, err
	}
	arcs, _ := g.Adjacency() // Law has built them
	n, sent := arcs.N, make([]float64, arcs.N)
	floats.MulTo(sent, law.Share, law.U)
	total := floats.Sum(sent)
	moments := make([]Moments, n)
	for v := range n {
		others := law.Kappa * (total - sent[v])
		if law.Joint != nil {
			row := law.Joint[v*n:][:n]
			others = floats.Dot(row[:v], sent[:v]) + floats.Dot(row[v+1:], sent[v+1:])
		}
		if law.Reply > 0 {
			perWeight := law.Reply / arcs.Strength(v)
			for arc := arcs.Start[v]; arc < arcs.Start[v+1]; arc++ {
				others += perWeight * arcs.ArcWeight(arc) * law.Share[arcs.Target[arc]]
			}
		}
		f := law.Share[v]
		moments[v] = Moments{U: sent[v], Alpha: others / float64(n-1), Beta: f * law.Beta[v], R2: f * law.R2[v]}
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
