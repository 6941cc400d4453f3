package solve

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"pushsum/internal/model"
	"pushsum/internal/model/law"
	"pushsum/internal/solve/moment"
)

// An Operator solves any model of up to moment.MaxVertices vertices, through Φ*.
type Operator interface {
	Sweeper
	Curver
	// Apply returns Φ*(X) for an N×N matrix.
	Apply(qTilde float64, x *mat.Dense) *mat.Dense
}

// NewOperator returns the operator, whether or not the polynomial applies.
func NewOperator(ctx context.Context, m *model.Model) (Operator, error) {
	if err := checkOperatorSize(m); err != nil {
		return nil, err
	}
	l, err := m.Law(ctx)
	if err != nil {
		return nil, err
	}
	phi, err := moment.New(l)
	if err != nil {
		return nil, Explain(m, err)
	}
	gap := func(ctx context.Context, qTilde float64) (float64, error) {
		gap, err := phi.Gap(ctx, qTilde)
		return gap, Explain(m, err)
	}
	return &operator{byGap{Status{Method: "operator"}, qPerShare(l), gap}, m, phi}, nil
}

func checkOperatorSize(m *model.Model) error {
	if n := m.Network.N(); n > moment.MaxVertices {
		return Explain(m, fmt.Errorf("the graph has %d vertices, and the limit for the general operator is %d", n, moment.MaxVertices))
	}
	return nil
}

type operator struct {
	byGap
	model *model.Model
	phi   *moment.Operator
}

func (op *operator) Sweep() Solver {
	sweep := op.phi.Sweep()
	return byGap{op.status, op.qPerShare, func(ctx context.Context, qTilde float64) (float64, error) {
		gap, err := sweep.Gap(ctx, qTilde)
		return gap, Explain(op.model, err)
	}}
}

func (op *operator) Curve(qTilde float64) (Curve, error) {
	curve, err := op.phi.Curve(qTilde)
	if err != nil {
		return nil, Explain(op.model, err)
	}
	return curve, nil
}

func (op *operator) Apply(qTilde float64, x *mat.Dense) *mat.Dense { return op.phi.Apply(qTilde, x) }

// byGap is the Solver of a method that finds only the gap.
type byGap struct {
	status    Status
	qPerShare float64
	gap       func(ctx context.Context, qTilde float64) (float64, error)
}

func (s byGap) Status() Status { return s.status }

func (s byGap) At(ctx context.Context, qTilde float64) (Result, error) {
	gap, err := s.gap(ctx, qTilde)
	if err != nil {
		return Result{}, err
	}
	return Result{newPoint(qTilde, s.qPerShare, 1-gap, gap), s.status}, nil
}

func qPerShare(l *law.Law) float64 {
	square := 0.0
	for v, u := range l.U {
		square += l.Factor[v] * l.Factor[v] * u
	}
	return math.Sqrt(square / float64(len(l.U)))
}
