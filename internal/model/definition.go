package model

import (
	"pushsum/internal/graph/adjacency"
	"pushsum/internal/graph/network"
	"pushsum/internal/model/law"
	"pushsum/internal/model/rule"
	"pushsum/internal/model/sample"
)

// A Definition is a protocol before loss and factors of q̃ are added to it. Its
// other methods are called only for graphs that pass its Check.
type Definition interface {
	Spec() string
	// Check says why the protocol is not defined on g. It builds no arcs.
	Check(g *network.Network) error
}

// A Process says what happens in a step. All else can be worked out from that.
type Process interface {
	Definition
	Rule(arcs *adjacency.List) rule.Rule
}

// A Rotator is rotate or shift, whose steps are those of [rule.Turn]. Its Sampling is given the arcs in rotation.
type Rotator interface {
	Definition
	// AtRandom reports whether each step draws its turn. If not, step t is turn t.
	AtRandom() bool
}

// The interfaces below are optional fast paths. The tests of package protocol
// hold each against the Rule.
type (
	// A Regular knows its moments on a regular graph, if they have the paper's form. It builds no arcs.
	Regular interface {
		Moments(g *network.Network) (law.Moments, bool)
	}
	// A Lawful knows its law in closed form.
	Lawful interface {
		Law(arcs *adjacency.List) (*law.Law, error)
	}
	// A Counter knows the mean number of messages in a step. It builds no arcs.
	Counter interface {
		Messages(g *network.Network) float64
	}
	// A Broadcaster is a Counter whose vertices can send several messages in a step.
	// It knows the mean number of vertices that send any.
	Broadcaster interface {
		Transmissions(g *network.Network) float64
	}
	// A Splitter is a Lawful whose vertices divide their whole share equally among their recipients, and
	// have only one or else treat all their neighbours alike. For m recipients, it knows E m/P(m > 0) and E m(m − 1)/P(m > 0).
	Splitter interface {
		Lawful
		Recipients(degree int) (mean, pairs float64)
	}
	// A Drawer has a faster way to draw steps than to play its Rule.
	Drawer interface {
		Sampling(arcs *adjacency.List) sample.Sampling
	}
	// A BlindDrawer is a Drawer that copies where an arc leads into a message, and makes no other use of it. Given
	// the arcs' numbers in place of that, it draws those, which spares looking each arc up under bursts.
	BlindDrawer interface {
		Drawer
		IgnoresRecipients()
	}
	// A Giver knows that every vertex can send its whole share in one step, or that none can.
	Giver interface{ SendsAll() bool }
	// A Scaler sends along each arc the part that its weight is of the largest strength. No other rule's parts depend on weights.
	Scaler interface{ ScalesByWeight() }
	// An Exchanger is pairwise gossip, which has a rate polynomial of its own.
	Exchanger interface{ Exchanges() }
)
