// Package sample draws random steps of a protocol.
package sample

import (
	"gonum.org/v1/gonum/mat"

	"pushsum/internal/numeric/random"
	"pushsum/internal/numeric/simd"
)

// A Batch is the messages of one step. No vertex withdraws twice.
type Batch struct {
	Withdrawals []simd.Withdrawal
	Deposits    []simd.Deposit
}

// Send adds a sender that gives its whole share to one recipient.
func (b *Batch) Send(from, to int32) {
	b.Deposits = append(b.Deposits, simd.Deposit{From: int32(len(b.Withdrawals)), Row: to})
	b.Withdrawals = append(b.Withdrawals, simd.Withdrawal{Row: from, Part: 1, Given: 1})
}

// Split adds a sender that divides its share equally among the recipients.
func (b *Batch) Split(from int32, recipients []int32) {
	for _, to := range recipients {
		b.Deposits = append(b.Deposits, simd.Deposit{From: int32(len(b.Withdrawals)), Row: to})
	}
	b.Withdrawals = append(b.Withdrawals, simd.Withdrawal{Row: from, Part: 1 / float64(len(recipients)), Given: 1})
}

// Matrix returns the step's matrix A on n vertices.
func (b *Batch) Matrix(n int, qTilde float64) *mat.Dense {
	a := mat.NewDense(n, n, nil)
	for v := range n {
		a.Set(v, v, 1)
	}
	for _, w := range b.Withdrawals {
		a.Set(int(w.Row), int(w.Row), 1-qTilde*w.Given)
	}
	for _, d := range b.Deposits {
		w := b.Withdrawals[d.From]
		a.Set(int(d.Row), int(w.Row), qTilde*w.Part)
	}
	return a
}

// A Draw adds the messages of one step to an empty batch, without allocating.
type Draw func(source *random.Source, batch *Batch)

// A Sampling is a rule made ready for one graph.
type Sampling struct {
	// Senders and Messages are the room that a step needs. A step may exceed
	// them, at the price of an allocation.
	Senders, Messages int
	// Start returns a Draw with scratch space of its own.
	Start func() Draw
}

// Stateless returns the sampling of a Draw that needs no scratch space.
func Stateless(senders, messages int, draw Draw) Sampling {
	return Sampling{Senders: senders, Messages: messages, Start: func() Draw { return draw }}
}

// A Sampler is a scheme made ready for one graph. It is safe for concurrent use.
type Sampler struct {
	Sampling
	N       int
	Loss    float64
	Factors []float64 // of q̃ for each vertex, or nil
}

// A Stream is one sequence of random steps.
type Stream struct {
	sampler *Sampler
	source  *random.Source
	draw    Draw
	drawn   []Batch
	taken   int // of those drawn
	preview func(*Batch)
}

// Stream returns the sequence of steps that a seed and a replica's number fix.
func (s *Sampler) Stream(seed, replica int) *Stream {
	stream := &Stream{sampler: s, source: random.New("steps", seed, replica), draw: s.Start()}
	stream.DrawAhead(1, nil)
	return stream
}

// DrawAhead makes a new stream draw this many steps at a time, and show each to
// preview before any is taken. The steps stay the same.
func (s *Stream) DrawAhead(steps int, preview func(*Batch)) {
	for len(s.drawn) < steps {
		s.drawn = append(s.drawn, Batch{make([]simd.Withdrawal, 0, s.sampler.Senders), make([]simd.Deposit, 0, s.sampler.Messages)})
	}
	s.taken, s.preview = len(s.drawn), preview
}

// Next returns a step, which is valid until the next call.
func (s *Stream) Next() *Batch {
	if s.taken == len(s.drawn) {
		s.refill()
	}
	s.taken++
	return &s.drawn[s.taken-1]
}

func (s *Stream) refill() {
	s.taken = 0
	scheme := s.sampler
	for i := range s.drawn {
		b := &s.drawn[i]
		b.Withdrawals, b.Deposits = b.Withdrawals[:0], b.Deposits[:0]
		s.draw(s.source, b)
		if scheme.Factors != nil {
			b.scale(scheme.Factors)
		}
		if scheme.Loss > 0 {
			b.lose(s.source, scheme.Loss)
		}
	}
	if s.preview != nil {
		for i := range s.drawn {
			s.preview(&s.drawn[i])
		}
	}
}

func (b *Batch) scale(shares []float64) {
	for i := range b.Withdrawals {
		w := &b.Withdrawals[i]
		w.Part, w.Given = shares[w.Row]*w.Part, shares[w.Row]*w.Given
	}
}

// lose drops the messages that fail, and leaves their mass with the senders.
func (b *Batch) lose(source *random.Source, loss float64) {
	for i := range b.Withdrawals {
		b.Withdrawals[i].Given = 0
	}
	kept := 0
	for _, d := range b.Deposits {
		arrives := 1
		if source.Flip(loss) {
			arrives = 0
		}
		b.Deposits[kept] = d
		kept += arrives
		b.Withdrawals[d.From].Given += float64(arrives)
	}
	b.Deposits = b.Deposits[:kept]
	for i := range b.Withdrawals {
		b.Withdrawals[i].Given *= b.Withdrawals[i].Part
	}
}
