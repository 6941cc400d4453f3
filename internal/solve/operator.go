package solve

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"pushsum/internal/model"
	"pushsum/internal/model/law"
	"pushsum/internal/solve/moment"
	"pushsum/internal/solve/schedule"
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
	if err := cmp.Or(m.CheckIndependent("one operator on N×N matrices"), checkOperatorSize(m)); err != nil {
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
		if (err != nil || gap > 0.5 && gap < 1) && endsExactly(ctx, l, qTilde) {
			return 1, nil
		}
		return gap, Explain(m, err)
	}
	return &operator{byGap{Status{Method: "operator"}, qPerShare(l), gap}, m, phi}, nil
}

// endsExactly reports whether one certain step, repeated, is nilpotent. A search then fails, or finds a root of the rounding.
func endsExactly(ctx context.Context, l *law.Law, qTilde float64) bool {
	system := schedule.New(&law.Dynamics{Vertices: l.Arcs.N, Rows: l.Arcs.N, Transitions: [][]float64{{1}}, Laws: [][]*law.Law{{l}}}, qTilde)
	if !system.IsCertain() {
		return false
	}
	steps, err := system.ExactAfter(ctx)
	return steps > 0 && err == nil
}

// General returns the operator of any model that has an exact rate, whether or not a quicker method applies.
func General(ctx context.Context, m *model.Model) (Solver, error) {
	if m.Scheme.Dynamic() {
		return newDynamic(ctx, m)
	}
	return NewOperator(ctx, m)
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

func (op *operator) climb(ctx context.Context) (Result, bool) {
	qTilde, gap, ok := op.phi.Peak(ctx)
	return Result{Point: newPoint(qTilde, op.qPerShare, 1-gap, gap), Status: op.status}, ok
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
	return Result{Point: newPoint(qTilde, s.qPerShare, 1-gap, gap), Status: s.status}, nil
}

func qPerShare(l *law.Law) float64 { return math.Sqrt(l.Activity()) }
