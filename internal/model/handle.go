package model

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/adjacency"
	"pushsum/internal/graph/network"
	"pushsum/internal/model/law"
	"pushsum/internal/model/sample"
)

// A Rule is a protocol before loss and per-vertex shares are added to it. Its
// methods are called only for graphs that pass its Check.
type Rule interface {
	Spec() string
	// Check says why the rule is not defined on g. It builds no arcs.
	Check(g *network.Network) error
	// Moments returns the moments on a regular graph, if they are the same at
	// every vertex. It builds no arcs.
	Moments(g *network.Network) (law.Moments, bool)
	// Law returns a new Law. Share may be left out.
	Law(arcs *adjacency.List) (*law.Law, error)
}

// A Process is a Rule that says what happens in a step, not only its moments.
type Process interface {
	Rule
	// Messages returns the mean number of messages in a step. It builds no arcs.
	Messages(g *network.Network) float64
	// Play is the definition of a step, written as plainly as possible.
	Play(arcs *adjacency.List, step *Script)
	// Count returns the number of ways in which Play can go, if each message
	// can end in this many ways.
	Count(arcs *adjacency.List, fates float64) float64
	// Sampling is the fast way to draw the steps that Play defines.
	Sampling(arcs *adjacency.List) sample.Sampling
}

// An Exchanger is a Rule in which every message is answered along its edge.
type Exchanger interface{ Exchanges() }

// A Scheme is a rule with its loss and shares. It is immutable.
type Scheme struct {
	rule   Rule
	loss   float64
	shares []float64 // nil if every vertex sends q̃
	spec   string
}

// A Handle is a scheme, or the reason why there is none.
type Handle struct {
	scheme *Scheme
	err    error
}

// New returns the handle of a rule.
func New(rule Rule) Handle { return Scheme{rule: rule}.handle() }

// Failf returns a handle that carries an error.
func Failf(format string, values ...any) Handle {
	return Handle{err: fmt.Errorf("protocol: "+format, values...)}
}

func (s Scheme) handle() Handle {
	s.spec = s.rule.Spec()
	if s.shares != nil {
		s.spec += "+shares:" + Format(s.shares...)
	}
	if s.loss > 0 {
		s.spec += "+loss:" + Format(s.loss)
	}
	return Handle{scheme: &s}
}

// Format writes numbers for a spec, with the fewest digits that read back exactly.
func Format(values ...float64) string {
	texts := make([]string, len(values))
	for i, value := range values {
		if value == 0 {
			value = 0 // not −0
		}
		texts[i] = strconv.FormatFloat(value, 'g', -1, 64)
	}
	return strings.Join(texts, ",")
}

// Open returns the scheme or its error.
func (h Handle) Open() (*Scheme, error) {
	switch {
	case h.err != nil:
		return nil, h.err
	case h.scheme == nil:
		return nil, errors.New("protocol: the protocol is empty; make one with protocol.Parse or a constructor such as protocol.Async")
	}
	return h.scheme, nil
}

// WithLoss makes each message fail with this probability, on top of any earlier loss.
func (h Handle) WithLoss(loss float64) Handle {
	s, err := h.Open()
	if err != nil {
		return Handle{err: err}
	}
	lossy := *s
	lossy.loss += loss * (1 - s.loss)
	if !(loss >= 0 && lossy.loss < 1) {
		return Failf("the loss is %v; it must be in [0, 1)", loss)
	}
	return lossy.handle()
}

// WithShares multiplies each vertex's share by its factor.
func (h Handle) WithShares(factors []float64) Handle {
	s, err := h.Open()
	if err != nil {
		return Handle{err: err}
	}
	switch {
	case len(factors) == 0:
		return Failf("the list of shares is empty; it needs one factor in (0, 1] for each vertex")
	case s.shares != nil && len(s.shares) != len(factors):
		return Failf("%d shares were given for a protocol that already has %d", len(factors), len(s.shares))
	}
	uneven := *s
	uneven.shares = slices.Clone(factors)
	for v, factor := range factors {
		uneven.shares[v] *= s.share(v)
		if !(uneven.shares[v] > 0 && factor <= 1) {
			return Failf("the share of vertex %d is %v; it is a factor of q̃, and must be in (0, 1]", v, factor)
		}
	}
	return uneven.handle()
}

func (s *Scheme) share(v int) float64 {
	if s.shares == nil {
		return 1
	}
	return s.shares[v]
}

// Spec returns the text that protocol.Parse turns into this scheme.
func (s *Scheme) Spec() string { return s.spec }

// Label returns the spec, shortened to fit in a message.
func (s *Scheme) Label() string { return printable.Shorten(s.spec) }

// Check returns an error unless the scheme is defined on g. It builds no arcs.
func (s *Scheme) Check(g *network.Network) error {
	if err := g.CheckConnected(); err != nil {
		return err
	}
	err := s.rule.Check(g)
	if err == nil && s.shares != nil && len(s.shares) != g.N() {
		err = fmt.Errorf("it has %d shares, and needs one for each of the %d vertices", len(s.shares), g.N())
	}
	if err != nil {
		return fmt.Errorf("protocol: %s is not defined on %s: %w", s.Label(), g.Label(), err)
	}
	return nil
}

// CanSample reports whether steps can be drawn, which bare moments do not allow.
func (s *Scheme) CanSample() bool {
	_, ok := s.rule.(Process)
	return ok
}

// Messages returns the mean number of messages in a step, lost ones included, on
// a graph that passes Check. Bare moments do not say, and give false.
func (s *Scheme) Messages(g *network.Network) (float64, bool) {
	process, ok := s.rule.(Process)
	if !ok {
		return 0, false
	}
	return process.Messages(g), true
}

// process returns what is needed to draw or list steps on g.
func (s *Scheme) process(g *network.Network) (Process, *adjacency.List, error) {
	if err := s.Check(g); err != nil {
		return nil, nil, err
	}
	process, ok := s.rule.(Process)
	if !ok {
		return nil, nil, fmt.Errorf("protocol: %s gives only moments, so it has a bound but no steps to draw; use a protocol such as async or bernoulli:0.1", s.Label())
	}
	arcs, err := g.Adjacency()
	return process, arcs, err
}
