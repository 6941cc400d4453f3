package solve

import (
	"context"
	"errors"
	"fmt"
	"math/cmplx"

	"gonum.org/v1/gonum/mat"

	"pushsum/internal/model"
)

const maxEnumerated = 32

// Enumeration returns the solver that builds E[A⊗A] from every outcome of a step.
// Its gap shares no formula with the other solvers', so it can check them.
func Enumeration(ctx context.Context, m *model.Model) (Solver, error) {
	if n := m.Network.N(); n > maxEnumerated {
		return nil, Explain(m, fmt.Errorf("the graph has %d vertices, and the limit for enumeration is %d", n, maxEnumerated))
	}
	l, err := m.Law(ctx)
	if err != nil {
		return nil, err
	}
	return byGap{Status{Method: "enumeration"}, qPerShare(l), func(ctx context.Context, qTilde float64) (float64, error) {
		radius, err := tensorRadius(ctx, m, qTilde)
		return 1 - radius, err
	}}, nil
}

// tensorRadius returns the spectral radius of E[A⊗A]·(I − J)⊗(I − J).
func tensorRadius(ctx context.Context, m *model.Model, qTilde float64) (float64, error) {
	n := m.Network.N()
	tensor := mat.NewDense(n*n, n*n, nil)
	type entry struct {
		row, column int
		value       float64
	}
	var entries []entry
	cells := tensor.RawMatrix().Data
	err := m.Outcomes(ctx, qTilde, func(probability float64, a *mat.Dense) {
		entries = entries[:0]
		for row := range n {
			for column, value := range a.RawRowView(row) {
				if value != 0 {
					entries = append(entries, entry{row, column, value})
				}
			}
		}
		for _, x := range entries {
			for _, y := range entries {
				cells[(x.row*n+y.row)*n*n+x.column*n+y.column] += probability * x.value * y.value
			}
		}
	})
	if err != nil {
		return 0, err
	}
	var projector, product mat.Dense
	projector.Kronecker(Centring(n), Centring(n))
	product.Mul(tensor, &projector)
	var eigen mat.Eigen
	if !eigen.Factorize(&product, mat.EigenNone) {
		return 0, Explain(m, errors.New("the eigenvalues of E[A⊗A] did not converge"))
	}
	radius := 0.0
	for _, value := range eigen.Values(nil) {
		radius = max(radius, cmplx.Abs(value))
	}
	return radius, nil
}

// Centring returns I − J, where each entry of J is 1/n.
func Centring(n int) *mat.Dense {
	x := mat.NewDense(n, n, nil)
	for i := range n {
		row := x.RawRowView(i)
		for j := range row {
			row[j] = -1 / float64(n)
		}
		row[i]++
	}
	return x
}
