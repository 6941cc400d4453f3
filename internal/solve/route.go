// Package solve picks the fastest exact way to the rate of a graph and protocol:
// the rate polynomial where it is exact, and the operator Φ* elsewhere.
package solve

import (
	"context"
	"fmt"
	"math"

	"pushsum/internal/graph/network"
	"pushsum/internal/model"
	"pushsum/internal/solve/moment"
	"pushsum/internal/solve/secular"
)

// ByOperator is the method of a route through Φ*.
const ByOperator = "operator"

// A Pair is a connected graph with a protocol that is defined on it.
type Pair struct {
	Network *network.Network
	Scheme  *model.Scheme
}

// Open returns the pair, or the first reason why there is none.
func Open(g network.Handle, p model.Handle) (Pair, error) {
	net, err := g.Use()
	if err != nil {
		return Pair{}, err
	}
	rule, err := p.Open()
	if err != nil {
		return Pair{}, err
	}
	return Pair{net, rule}, rule.Check(net)
}

// Explain puts the pair's names before an error.
func (p Pair) Explain(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("rate: %s with %s: %w", p.Network.Label(), p.Scheme.Label(), err)
}

// Coefficients returns what the rate polynomial needs of the protocol, or else
// the reason why the polynomial is not exact for this pair.
func (p Pair) Coefficients() (c secular.Coefficients, obstacle string) {
	if reply, ok := p.Scheme.Exchange(); ok {
		if !p.Network.EdgeTransitive() {
			return c, "pairwise gossip has a rate polynomial only on families that look the same from every edge"
		}
		// X_t is then constant on the edges, so an exchange adds a multiple of I − P to it.
		// That gives the equation with b = 2ν·(1 − reply·λ).
		return secular.Coefficients{U: 2 * reply / float64(p.Network.N()), Beta: 2 * reply, Total: 1 + reply}, ""
	}
	m, ok := p.Scheme.Homogeneous(p.Network)
	if !ok && p.Network.Degree() > 0 {
		return c, "the protocol's moments differ between vertices"
	}
	if !ok {
		return c, "the vertices' degrees differ"
	}
	if symmetry := p.Network.Symmetry(); symmetry.Ground == "" {
		return c, symmetry.Reason
	}
	return secular.Coefficients{U: m.U, Alpha: m.Alpha, Beta: m.Beta, Total: m.Total}, ""
}

// A Route gives a pair's rate at any q̃. It is safe for concurrent use.
type Route struct {
	Pair
	Method string
	// Operator is nil on a route through the polynomial, and Equation is empty otherwise.
	Operator *moment.Operator
	Equation secular.Equation
	// QPerShare is q/q̃: √u, or the root mean square of that over the vertices.
	QPerShare float64
}

// Fastest returns the polynomial's route where that is exact, or else the operator's.
func (p Pair) Fastest() (*Route, error) {
	c, obstacle := p.Coefficients()
	if obstacle != "" {
		if err := p.checkOperatorSize(); err != nil {
			return nil, fmt.Errorf("%w; the rate polynomial does not apply, as %s", err, obstacle)
		}
		return p.General()
	}
	measure, err := p.Network.Measure(context.TODO())
	if err != nil {
		return nil, err
	}
	return &Route{
		Pair: p, Method: "polynomial/" + p.Network.Symmetry().Ground, QPerShare: math.Sqrt(c.U),
		Equation: secular.Equation{Measure: measure, N: p.Network.N(), Coefficients: c},
	}, nil
}

func (p Pair) checkOperatorSize() error {
	if n := p.Network.N(); n > moment.MaxVertices {
		return p.Explain(fmt.Errorf("the graph has %d vertices, and the limit for the general operator is %d", n, moment.MaxVertices))
	}
	return nil
}

// General returns the operator's route.
func (p Pair) General() (*Route, error) {
	if err := p.checkOperatorSize(); err != nil {
		return nil, err
	}
	arcs, err := p.Network.Adjacency()
	if err != nil {
		return nil, err
	}
	law, err := p.Scheme.Law(p.Network)
	if err != nil {
		return nil, err
	}
	op, err := moment.New(law)
	if err != nil {
		return nil, p.Explain(err)
	}
	square := 0.0
	for v, u := range law.U {
		square += law.Factor[v] * law.Factor[v] * u
	}
	return &Route{Pair: p, Method: ByOperator, Operator: op, QPerShare: math.Sqrt(square / float64(arcs.N))}, nil
}
