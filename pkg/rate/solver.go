package rate

import (
	"pushsum/internal/graph/network"
	"pushsum/internal/model"
	"pushsum/internal/solve"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

// A Point is the bound at one q̃.
type Point struct {
	QTilde float64 // the share that a sender gives away
	Q      float64 // the paper's q = q̃·√u; where vertices differ, its root mean square
	Xi1    float64 // the factor by which the mean-square error shrinks in a step
	Gap    float64 // 1 − Xi1, to full relative accuracy
	Rate   float64 // γ/2 = ½·log Xi1
}

// A Solver gives the bound of one graph and protocol at any q̃. It is safe for
// concurrent use. Where it uses the rate polynomial, a point allocates nothing.
type Solver struct{ route *solve.Route }

func open(g graphs.Graph, p protocol.Protocol) (solve.Pair, error) {
	return solve.Open(network.Handle(g), model.Handle(p))
}

// openRoute checks the cheap things first, so that a bad q̃ does not wait for a spectrum.
func openRoute(g graphs.Graph, p protocol.Protocol, choose func(solve.Pair) (*solve.Route, error), qTildes ...float64) (*solve.Route, error) {
	pair, err := open(g, p)
	if err != nil {
		return nil, err
	}
	if err := solve.CheckShares(qTildes...); err != nil {
		return nil, err
	}
	return choose(pair)
}

// NewSolver picks the fastest exact method, and finds the spectrum if that needs it.
func NewSolver(g graphs.Graph, p protocol.Protocol) (*Solver, error) {
	pair, err := open(g, p)
	if err != nil {
		return nil, err
	}
	chosen, err := pair.Fastest()
	if err != nil {
		return nil, err
	}
	return &Solver{chosen}, nil
}

// Method names the method, as in the frame of [Bound].
func (s *Solver) Method() string { return s.route.Method }

// At returns the bound at a q̃ in (0, 1].
func (s *Solver) At(qTilde float64) (Point, error) {
	if err := solve.CheckShares(qTilde); err != nil {
		return Point{}, err
	}
	point, err := s.route.At(qTilde)
	if err != nil {
		return Point{}, err
	}
	return Point(point), nil
}
