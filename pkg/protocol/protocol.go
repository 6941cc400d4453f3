package protocol

import (
	"pushsum/internal/base/stop"
	"pushsum/internal/graph/network"
	"pushsum/internal/model"
	"pushsum/pkg/graphs"
)

// A Protocol is an immutable value, safe for concurrent use. One that was made
// from bad input carries its error to the call that uses it.
type Protocol model.Handle

func define(d model.Definition) Protocol { return Protocol(model.New(d)) }

func failf(format string, values ...any) Protocol { return Protocol(model.Failf(format, values...)) }

// Err returns the reason why there is no protocol, or nil.
func (p Protocol) Err() error {
	_, err := model.Handle(p).Open()
	return err
}

// String returns the spec, which [Parse] reads back, or else the error's text.
func (p Protocol) String() string {
	s, err := model.Handle(p).Open()
	if err != nil {
		return err.Error()
	}
	return s.Spec()
}

// Check returns an error unless g is connected and the protocol is defined on it.
// A rule of your own is played, and checked as it is before a simulation.
func (p Protocol) Check(g graphs.Graph) error {
	m, err := p.on(g)
	if err != nil {
		return err
	}
	return m.Verify(stop.Context())
}

// WithLoss returns the protocol in which each message fails independently with
// probability loss, in [0, 1), and its sender keeps it. Used twice, it gives
// each message two chances to fail.
func (p Protocol) WithLoss(loss float64) Protocol { return Protocol(model.Handle(p).WithLoss(loss)) }

// WithDelay returns the protocol in which each message arrives k steps late with probabilities[k],
// independently. They add up to 1, and the first is that of no delay, so WithDelay(0, 0, 1) makes
// every message two steps late. The most is 10,000. Used twice, it adds the two delays.
//
// A step is the protocol's own: under [Async], each vertex sends about once in N of them.
func (p Protocol) WithDelay(probabilities ...float64) Protocol {
	return Protocol(model.Handle(p).WithDelay(probabilities))
}

// WithResend returns robust push-sum, in which a message carries the running sum of all that
// was sent on its arc. Each fails independently with probability loss, in [0, 1), and its
// mass arrives with the next that gets through there. The sender need not learn of the failure,
// as it must under [Protocol.WithLoss]. It does not go with WithDelay or WithDrop.
func (p Protocol) WithResend(loss float64) Protocol {
	return Protocol(model.Handle(p).WithResend(loss))
}

// WithDrop returns the protocol in which each message fails independently with probability loss,
// in [0, 1), and its x and w are gone. The vertices still agree, but on a random value that is not
// the average: sim.Bias says how far off. It can be simulated, and has no exact rate.
func (p Protocol) WithDrop(loss float64) Protocol { return Protocol(model.Handle(p).WithDrop(loss)) }

// WithBursts returns the protocol in which each arc goes down with probability down in a step,
// and comes up again with probability up. The arcs are independent, also the two of an edge, and
// each starts down with its long-run chance, down/(down + up). On an arc that is down,
// the sender keeps its message. It can be simulated, and has no exact rate.
func (p Protocol) WithBursts(down, up float64) Protocol {
	return Protocol(model.Handle(p).WithBursts(down, up))
}

// WithShares returns the protocol in which vertex i gives away q̃·factors[i], so
// that q̃ stays the one parameter to tune. There is a factor in (0, 1] for each
// vertex. Used twice, it multiplies the factors.
func (p Protocol) WithShares(factors ...float64) Protocol {
	return Protocol(model.Handle(p).WithShares(factors))
}

// WithRadio returns the protocol over a radio: all that a vertex sends in one step is
// one transmission, however many neighbours it is for. Whatever counts messages, such as
// sim.TimeTo, tune.Cheapest and tune.Frontier, then counts transmissions. Nothing else
// changes: the steps are the same, and under loss each recipient fails on its own.
func (p Protocol) WithRadio() Protocol { return Protocol(model.Handle(p).WithRadio()) }

func (p Protocol) on(g graphs.Graph) (*model.Model, error) {
	return model.Open(network.Handle(g), model.Handle(p))
}
