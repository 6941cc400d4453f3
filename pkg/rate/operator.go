package rate

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"pushsum/internal/base/stop"
	"pushsum/internal/solve"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

// An Operator is Φ*(X) = E[A·X·Aᵀ], which takes the state's second moment one
// step on. It is built from the protocol's moments, and is safe for concurrent use.
type Operator struct {
	solver solve.Operator
	n      int
	qTilde float64
}

// NewOperator returns Φ* at a q̃ in (0, 1], on any graph of up to 4,000 vertices.
func NewOperator(g graphs.Graph, p protocol.Protocol, qTilde float64) (*Operator, error) {
	m, solver, err := openSolver(stop.Context(), g, p, solve.NewOperator, qTilde)
	if err != nil {
		return nil, err
	}
	return &Operator{solver, m.Network.N(), qTilde}, nil
}

// Start returns X₀ = I − J, where each entry of J is 1/N.
func (op *Operator) Start() *mat.Dense { return solve.Centring(op.n) }

// Apply returns Φ*(X) for any N×N matrix X, in time proportional to N times the arcs.
func (op *Operator) Apply(x mat.Matrix) (*mat.Dense, error) {
	if dense, isDense := x.(*mat.Dense); x == nil || isDense && dense == nil {
		return nil, errors.New("rate: the matrix is nil")
	}
	n := op.n
	if rows, columns := x.Dims(); rows != n || columns != n {
		return nil, fmt.Errorf("rate: the matrix is %d×%d, and must be %d×%d", rows, columns, n, n)
	}
	return op.solver.Apply(op.qTilde, mat.DenseCopyOf(x)), nil
}

// Gap returns 1 − exp(η₂), where exp(η₂) is the spectral radius of Φ* on the
// matrices whose rows and columns sum to zero.
func (op *Operator) Gap() (float64, error) {
	result, err := op.solver.At(stop.Context(), op.qTilde)
	return result.Gap, err
}
