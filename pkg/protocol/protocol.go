package protocol

import (
	"errors"

	"pushsum/internal/graph/network"
	"pushsum/internal/model"
	"pushsum/pkg/graphs"
)

// A Protocol is an immutable value, safe for concurrent use. One that was made
// from bad input carries its error to the call that uses it.
type Protocol model.Handle

func fromRule(rule model.Rule) Protocol { return Protocol(model.New(rule)) }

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
func (p Protocol) Check(g graphs.Graph) error {
	_, _, err := p.on(g)
	return err
}

// WithLoss returns the protocol in which each message fails independently with
// probability loss, in [0, 1), and its sender keeps it. Used twice, it gives
// each message two chances to fail.
func (p Protocol) WithLoss(loss float64) Protocol { return Protocol(model.Handle(p).WithLoss(loss)) }

// WithShares returns the protocol in which vertex i gives away q̃·factors[i], so
// that q̃ stays the one parameter to tune. There is a factor in (0, 1] for each
// vertex. Used twice, it multiplies the factors.
func (p Protocol) WithShares(factors ...float64) Protocol {
	return Protocol(model.Handle(p).WithShares(factors))
}

func (p Protocol) on(g graphs.Graph) (*network.Network, *model.Scheme, error) {
	net, err := network.Handle(g).Use()
	if err != nil {
		return nil, nil, err
	}
	s, err := model.Handle(p).Open()
	if err != nil {
		return nil, nil, err
	}
	return net, s, s.Check(net)
}

// anyGraph is the Check of a rule that is defined on every graph.
type anyGraph struct{}

func (anyGraph) Check(*network.Network) error { return nil }

// unweighted is the Check of a rule that splits a share equally.
type unweighted struct{}

func (unweighted) Check(g *network.Network) error {
	if g.Weighted() {
		return errors.New("it splits q̃ equally, and the graph is weighted; async, sync, subset, wake, senders and pairwise use weights")
	}
	return nil
}
