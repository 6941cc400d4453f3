package rate

import (
	"context"

	"pushsum/internal/base/stop"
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
type Solver struct{ solver solve.Solver }

func open(g graphs.Graph, p protocol.Protocol) (*model.Model, error) {
	return model.Open(network.Handle(g), model.Handle(p))
}

// A chooser makes one kind of solver for a model.
type chooser[S solve.Solver] = func(context.Context, *model.Model) (S, error)

// openSolver checks the cheap things first, so that a bad q̃ does not wait for a spectrum.
func openSolver[S solve.Solver](ctx context.Context, g graphs.Graph, p protocol.Protocol, choose chooser[S], qTildes ...float64) (m *model.Model, solver S, err error) {
	if m, err = open(g, p); err != nil {
		return nil, solver, err
	}
	if err := solve.CheckShares(qTildes...); err != nil {
		return nil, solver, err
	}
	solver, err = choose(ctx, m)
	return m, solver, err
}

// NewSolver picks the fastest exact method, and finds the spectrum if that needs it.
// It refuses a graph that [Bound] would estimate, as a Point has no interval.
func NewSolver(g graphs.Graph, p protocol.Protocol) (*Solver, error) {
	m, err := open(g, p)
	if err != nil {
		return nil, err
	}
	solver, err := solve.Exact(stop.Context(), m)
	if err != nil {
		return nil, err
	}
	return &Solver{solver}, nil
}

// Method names the method, as in the frame of [Bound].
func (s *Solver) Method() string { return s.solver.Status().Method }

// At returns the bound at a q̃ in (0, 1].
func (s *Solver) At(qTilde float64) (Point, error) {
	if err := solve.CheckShares(qTilde); err != nil {
		return Point{}, err
	}
	result, err := s.solver.At(stop.Context(), qTilde)
	return Point(result.Point), err
}
