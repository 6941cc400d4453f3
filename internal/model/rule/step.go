package rule

import (
	"math"

	"pushsum/internal/numeric/random"
)

// A Message is one Send.
type Message struct {
	From, To int32
	Part     float64
}

// Moves reports whether the message takes mass anywhere.
func (m Message) Moves() bool { return m.From != m.To && m.Part > 0 }

// A Step answers a rule's questions, checks what it does, and collects its
// messages. It serves one goroutine.
type Step struct {
	stage    *Stage
	source   *random.Source // nil if the script gives the answers
	logging  bool           // random answers are written to the script
	script   script
	messages []Message

	actor     int
	callsLeft int   // for this actor, which stops a rule that never would
	lent      []int // what Neighbours has handed out to this actor
	fault     error
}

const (
	maxLent      = 1 << 20 // bounds the memory that is kept for the lists of neighbours
	copiesInCall = 128     // a list of so many counts as one more call
)

// N returns the number of vertices.
func (s *Step) N() int {
	s.spendCall()
	return s.stage.Arcs.N
}

// Neighbours returns those of v in increasing order, as a copy that the rule may change.
func (s *Step) Neighbours(v int) []int {
	s.spendCall()
	s.checkVertex(v, "asks for the neighbours of")
	sorted := s.stage.Sorted()[s.stage.Arcs.Start[v]:s.stage.Arcs.Start[v+1]]
	s.callsLeft -= len(sorted) / copiesInCall
	if len(sorted) > cap(s.lent)-len(s.lent) { // the lists in the old array stay valid
		s.lent = make([]int, 0, max(len(sorted), min(maxLent, 2*(cap(s.lent)+len(sorted)))))
	}
	first, end := len(s.lent), len(s.lent)+len(sorted)
	s.lent = s.lent[:end]
	for i, to := range sorted {
		s.lent[first+i] = int(to)
	}
	return s.lent[first:end:end]
}

// Neighbour returns one of v's, chosen by weight.
func (s *Step) Neighbour(v int) int {
	place := s.arcFrom(v)
	return int(s.stage.Arcs.Out(v)[place])
}

// arcFrom chooses one of the arcs from v by weight, and returns its place among them.
func (s *Step) arcFrom(v int) int {
	s.spendCall()
	s.checkVertex(v, "asks for a neighbour of")
	neighbours := s.stage.neighbours
	if s.source != nil && !s.logging {
		return int(neighbours.place(s.source, int32(v)))
	}
	q := question{kind: neighbour, vertex: int32(v), options: int32(s.stage.Arcs.OutDegree(v))}
	if s.source != nil {
		return int(s.log(q, neighbours.place(s.source, int32(v))))
	}
	place := s.ask(q)
	s.script.chance *= neighbours.chance(v, place)
	return int(place)
}

// Choose returns one of 0 to n−1, evenly.
func (s *Step) Choose(n int) int {
	s.spendCall()
	if n < 1 || n > math.MaxInt32 {
		s.fail("it calls Choose(%d), and there must be from 1 to %d options", n, math.MaxInt32)
	}
	q := question{kind: choose, options: int32(n)}
	if s.source != nil {
		return int(s.log(q, s.source.Below(q.options)))
	}
	s.script.chance /= float64(n)
	return int(s.ask(q))
}

// Flip returns true with this probability.
func (s *Step) Flip(probability float64) bool {
	s.spendCall()
	if !(probability >= 0 && probability <= 1+rounding) {
		s.fail("it calls Flip(%v), and a probability must be in [0, 1]", probability)
	}
	q := question{kind: flip, bias: min(1, probability), options: 2}
	if s.source != nil {
		return s.log(q, side(s.source.Flip(probability))) == 1
	}
	if q.bias == 0 || q.bias == 1 {
		q.options = 1
		s.ask(q)
		return q.bias == 1
	}
	taken := s.ask(q)
	s.script.chance *= [2]float64{1 - probability, probability}[taken]
	return taken == 1
}

func side(heads bool) int32 {
	if heads {
		return 1
	}
	return 0
}

// Send sends one message, with this part of the sender's share.
func (s *Step) Send(from, to int, part float64) {
	s.spendCall()
	if n := uint(s.stage.Arcs.N); uint(from) >= n || uint(to) >= n || !(part >= 0 && part <= 1+rounding) {
		s.checkVertex(from, "sends from")
		s.checkVertex(to, "sends to")
		s.fail("%s sends the part %v of its share; a part must be from 0 to 1, and all its parts in a step must add up to at most 1", s.stage.vertex(from), part)
	}
	s.messages = append(s.messages, Message{int32(from), int32(to), part})
}

// SendToOne sends the whole share of v to one neighbour, chosen by weight.
func (s *Step) SendToOne(v int) { s.Send(v, s.Neighbour(v), 1) }

// Split divides the share of v equally among the recipients.
func (s *Step) Split(v int, recipients []int) {
	for _, to := range recipients {
		s.Send(v, to, 1/float64(len(recipients)))
	}
}

func (s *Step) checkVertex(v int, action string) {
	if uint(v) >= uint(s.stage.Arcs.N) {
		s.failRange(v, action)
	}
}

func (s *Step) spendCall() {
	if s.callsLeft--; s.callsLeft < 0 {
		s.failEndless()
	}
}
