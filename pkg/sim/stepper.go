package sim

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"pushsum/internal/base/stop"
	"pushsum/internal/engine"
	"pushsum/internal/engine/experiment"
	"pushsum/internal/graph/network"
	"pushsum/internal/model/sample"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

// A Stepper runs push-sum one step at a time, for algorithms that are built on it. Each
// vertex holds a vector x and a weight w, and you may read and change x between steps.
// A step costs what it sends, and allocates nothing. Vertices go by number, from 0.
//
// A mistake, such as a vector of the wrong length, changes nothing and gives NaN. It is kept:
// [Stepper.Err] and every later [Stepper.Step] return it. A Stepper is for one goroutine.
type Stepper struct {
	run         *engine.Stepper
	graph       *network.Network
	context     context.Context
	qTilde      float64
	length      int
	last        *sample.Batch
	messages    []Message
	steps, sent int
	err         error
}

// A Message is what one vertex sent another in a step.
type Message struct {
	From, To int
	Fraction float64 // of the x and w that the sender held before the step
	Lost     bool    // it failed, and the sender kept it
	Held     bool    // it failed, and waits for the next that gets through on its arc
	Dropped  bool    // it failed, and is gone
	Delay    int     // the number of steps after this one in which it arrives
}

// NewStepper starts from a copy of the vectors, one for each vertex and all of one length,
// with every weight 1. It uses the settings Seed and Context, and takes the steps that
// [Trajectory] takes with that seed.
func NewStepper(g graphs.Graph, p protocol.Protocol, qTilde float64, vectors [][]float64, settings Settings) (*Stepper, error) {
	m, err := open(g, p)
	if err != nil {
		return nil, err
	}
	run, err := experiment.NewStepper(m, qTilde, vectors, experiment.Settings(settings))
	if err != nil {
		return nil, err
	}
	return &Stepper{run: run, graph: m.Network, context: cmp.Or(settings.Context, stop.Context()), qTilde: qTilde, length: len(vectors[0])}, nil
}

// Err returns the first mistake that was made with the stepper, or the reason why it has stopped.
func (s *Stepper) Err() error {
	if s.run == nil {
		return errors.New("sim: the stepper is empty; make one with sim.NewStepper")
	}
	return s.err
}

// Step takes one step, unless it returns an error.
func (s *Stepper) Step() error {
	if err := s.Err(); err != nil {
		return err
	}
	if s.context.Err() != nil {
		s.err = experiment.Stopped(context.Cause(s.context))
	} else if s.last, s.err = s.run.Step(); s.err == nil {
		s.steps, s.sent = s.steps+1, s.sent+s.last.Sent()
	}
	return s.err
}

// Steps returns the number of steps so far.
func (s *Stepper) Steps() int { return s.steps }

// Sent returns the number of messages so far, counted as [TimeTo] counts them.
func (s *Stepper) Sent() int { return s.sent }

// Messages returns those sent in the latest step, one for each recipient and the lost ones last.
// The next call reuses the slice.
func (s *Stepper) Messages() []Message {
	if s.last == nil {
		return nil
	}
	if s.messages == nil {
		s.messages = make([]Message, 0, cap(s.last.Deposits))
	}
	s.messages = s.messages[:0]
	add := func(f sample.Fate, lost bool) {
		w := s.last.Withdrawals[f.From]
		s.messages = append(s.messages, Message{int(w.Row), int(f.Row), s.qTilde * w.Part, lost, f.Held, f.Dropped, int(f.Late)})
	}
	for _, fate := range s.last.Fates {
		add(fate, false)
	}
	if s.last.Fates == nil { // they all arrive at once
		for _, d := range s.last.Deposits {
			add(sample.Fate{Deposit: d}, false)
		}
	}
	for _, d := range s.last.Lost {
		add(sample.Fate{Deposit: d}, true)
	}
	return s.messages
}

// InTransit returns the sums of x and of w over the mass that is late or waits to be resent. With
// those at the vertices, they make up all that was not dropped. It treats dst as [Stepper.Estimate] does.
func (s *Stepper) InTransit(dst []float64) (x []float64, weight float64) {
	dst, ok := s.destination("InTransit", dst, 0)
	if !ok {
		return dst, math.NaN()
	}
	return dst, s.run.InTransit(dst)
}

// Estimate returns x/w at vertex v, also where both are too small for a float.
// It writes to dst and returns that, or a new slice if dst is nil.
func (s *Stepper) Estimate(dst []float64, v int) []float64 {
	dst, ok := s.destination("Estimate", dst, v)
	if ok {
		s.run.Estimate(dst, v)
	}
	return dst
}

// X returns x at vertex v. It treats dst as [Stepper.Estimate] does.
func (s *Stepper) X(dst []float64, v int) []float64 {
	dst, ok := s.destination("X", dst, v)
	if ok {
		s.run.X(dst, v)
	}
	return dst
}

// Weight returns w at vertex v.
func (s *Stepper) Weight(v int) float64 {
	if !s.has("Weight", v) {
		return math.NaN()
	}
	return s.run.Weight(v)
}

// SetX replaces x at vertex v, and leaves its weight.
func (s *Stepper) SetX(v int, x []float64) {
	if s.accepts("SetX", v, x) {
		s.run.SetX(v, x)
	}
}

// AddToX adds a vector to x at vertex v. That moves the average by change/N, and the
// vertex's own estimate by change/w, which is far if its weight is small.
func (s *Stepper) AddToX(v int, change []float64) {
	if s.accepts("AddToX", v, change) {
		s.run.AddToX(v, change)
	}
}

func (s *Stepper) failf(method, format string, values ...any) {
	if s.err == nil {
		s.err = fmt.Errorf("sim: after step %d, %s %s", s.steps, method, fmt.Sprintf(format, values...))
	}
}

func (s *Stepper) has(method string, v int) bool {
	if s.run == nil {
		return false
	}
	if v < 0 || v >= s.graph.N() {
		s.failf(method, "got the vertex %d; the vertices are 0 to %d", v, s.graph.N()-1)
		return false
	}
	return true
}

func (s *Stepper) accepts(method string, v int, vector []float64) bool {
	if !s.has(method, v) {
		return false
	}
	err := experiment.CheckVector(s.graph, v, vector, s.length)
	if err != nil {
		s.failf(method, "got a bad vector: %v", err)
	}
	return err == nil
}

// destination returns where a vector goes, and fills that with NaN if it cannot.
func (s *Stepper) destination(method string, dst []float64, v int) (_ []float64, ok bool) {
	if ok = s.has(method, v); dst == nil {
		dst = make([]float64, s.length)
	} else if len(dst) != s.length {
		s.failf(method, "got a dst of length %d; it must have %d, or be nil", len(dst), s.length)
		ok = false
	}
	if !ok {
		for j := range dst {
			dst[j] = math.NaN()
		}
	}
	return dst, ok
}
