package model

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"pushsum/internal/graph/adjacency"
	"pushsum/internal/graph/network"
	"pushsum/internal/model/law"
)

// Limits on an enumeration.
const (
	MaxOutcomes       = 1 << 21
	MaxOutcomeEntries = 1 << 32 // in all its matrices together
)

// Outcomes calls visit with every way in which a step can go: its probability,
// which is positive, and its matrix A. The matrix is reused between calls, and
// two outcomes may have the same one.
func (s *Scheme) Outcomes(g *network.Network, qTilde float64, visit func(probability float64, a *mat.Dense)) error {
	if err := law.CheckShare(qTilde); err != nil {
		return err
	}
	// There are at least N outcomes, or else one of a deterministic rule.
	const maxVertices = 1600
	if g.N() > maxVertices {
		return fmt.Errorf("protocol: %s has %d vertices; outcomes can be listed on at most %d", g.Label(), g.N(), maxVertices)
	}
	count, err := s.CountOutcomes(g)
	if err != nil {
		return err
	}
	process, arcs, _ := s.process(g) // as it did for the count
	if limit := min(MaxOutcomes, MaxOutcomeEntries/(arcs.N*arcs.N)); count > float64(limit) {
		return fmt.Errorf("protocol: a step of %s on %s has %.7g outcomes; at most %d can be listed on %d vertices",
			s.Label(), g.Label(), count, limit, arcs.N)
	}
	step := &Script{scheme: s, arcs: arcs, qTilde: qTilde, a: mat.NewDense(arcs.N, arcs.N, nil)}
	for more := true; more; more = step.advance() {
		step.probability, step.depth = 1, 0
		setIdentity(step.a)
		process.Play(arcs, step)
		for v := range arcs.N {
			step.a.Set(v, v, max(0, step.a.At(v, v))) // parts of q̃ = 1 can round to more than 1
		}
		visit(step.probability, step.a)
	}
	return nil
}

// CountOutcomes returns the number of ways in which a step can go.
func (s *Scheme) CountOutcomes(g *network.Network) (float64, error) {
	process, arcs, err := s.process(g)
	if err != nil {
		return 0, err
	}
	return process.Count(arcs, Ways(s.loss)), nil
}

func setIdentity(a *mat.Dense) {
	a.Zero()
	for v := range a.RawMatrix().Rows {
		a.Set(v, v, 1)
	}
}

// Ways returns the number of ways in which a coin with this bias can fall.
func Ways(probability float64) float64 {
	if probability == 0 || probability == 1 {
		return 1
	}
	return 2
}

// A Script answers a rule's random choices. The rule is played again and again,
// and the answers turn like an odometer until all have been given.
type Script struct {
	scheme *Scheme
	arcs   *adjacency.List
	qTilde float64

	choices     []choice
	depth       int // the number of choices made in this play
	probability float64
	a           *mat.Dense
}

type choice struct{ taken, options int }

func (s *Script) advance() bool {
	for last := len(s.choices) - 1; last >= 0; last-- {
		if s.choices[last].taken++; s.choices[last].taken < s.choices[last].options {
			s.choices = s.choices[:last+1]
			return true
		}
	}
	return false
}

// Choose returns one of 0 to options−1, each with its positive probability.
func (s *Script) Choose(options int, probability func(option int) float64) int {
	if s.depth == len(s.choices) {
		s.choices = append(s.choices, choice{options: options})
	}
	taken := s.choices[s.depth].taken
	s.depth++
	s.probability *= probability(taken)
	return taken
}

// Vertex returns a uniformly random vertex.
func (s *Script) Vertex() int {
	return s.Choose(s.arcs.N, func(int) float64 { return 1 / float64(s.arcs.N) })
}

// Flip returns true with this probability.
func (s *Script) Flip(probability float64) bool {
	if Ways(probability) == 1 {
		return probability == 1
	}
	return s.Choose(2, func(side int) float64 { return [2]float64{1 - probability, probability}[side] }) == 1
}

// Send sends a message with this part of the sender's share, unless it is lost.
func (s *Script) Send(from, to int, part float64) {
	if s.Flip(s.scheme.loss) {
		return
	}
	amount := s.qTilde * s.scheme.share(from) * part
	s.a.Set(to, from, s.a.At(to, from)+amount)
	s.a.Set(from, from, s.a.At(from, from)-amount)
}

// SendToOne sends the whole share of v to one neighbour, chosen by weight.
func (s *Script) SendToOne(v int) {
	first := s.arcs.Start[v]
	i := s.Choose(s.arcs.OutDegree(v), func(i int) float64 { return s.arcs.ArcWeight(first+int32(i)) / s.arcs.Strength(v) })
	s.Send(v, int(s.arcs.Out(v)[i]), 1)
}

// Split divides the share of v equally among the recipients.
func (s *Script) Split(v int, recipients []int32) {
	for _, to := range recipients {
		s.Send(v, int(to), 1/float64(len(recipients)))
	}
}
