package moment

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"pushsum/internal/graph/adjacency"
)

// Apply returns Φ*(X) = E[A·X·Aᵀ] for any N×N matrix X, symmetric or not.
//
// With M = E[L] it is X − M·X − X·Mᵀ + M·(κ∘X)·Mᵀ, plus a multiple of b·bᵀ for
// each arc's incidence vector b, plus the extras.
func (op *Operator) Apply(qTilde float64, x *mat.Dense) *mat.Dense {
	if rows, columns := x.Dims(); rows != op.n || columns != op.n {
		panic(mat.ErrShape)
	}
	mean := op.meanProduct()
	right := mean.times(op.arcs, qTilde, mean.coupled(x))
	right.Sub(right, x)

	result := mean.times(op.arcs, qTilde, x)
	result.Sub(x, result)
	result.Add(result, mean.times(op.arcs, qTilde, mat.DenseCopyOf(right.T())).T())
	for i := range op.n {
		for arc := op.arcs.Start[i]; arc < op.arcs.Start[i+1]; arc++ {
			j := int(op.arcs.Target[arc])
			addOuter(result, qTilde*op.busiest*qTilde*op.scatter[arc]*x.At(i, i), i, j, i, j)
		}
	}
	op.extras.addForward(result, qTilde, x)
	return result
}

// times returns M·x, where M is E[L] for the product's means.
func (p *product) times(arcs *adjacency.List, qTilde float64, x *mat.Dense) *mat.Dense {
	result := mat.NewDense(arcs.N, arcs.N, nil)
	for i := range arcs.N {
		row := x.RawRowView(i)
		floats.AddScaled(result.RawRowView(i), qTilde*p.sent[i], row)
		for arc := arcs.Start[i]; arc < arcs.Start[i+1]; arc++ {
			if p.Mean[arc] != 0 {
				floats.AddScaled(result.RawRowView(int(arcs.Target[arc])), -qTilde*p.Mean[arc], row)
			}
		}
	}
	return result
}

// coupled returns κ∘X, the matrix of κ_ik·x_ik.
func (p *product) coupled(x *mat.Dense) *mat.Dense {
	var y mat.Dense
	y.Apply(func(i, k int, value float64) float64 { return p.kappa(i, k) * value }, x)
	return &y
}

// addOuter adds weight·(e_i − e_j)·(e_k − e_l)ᵀ to a matrix.
func addOuter(m *mat.Dense, weight float64, i, j, k, l int) {
	rowI, rowJ := m.RawRowView(i), m.RawRowView(j)
	rowI[k] += weight
	rowI[l] -= weight
	rowJ[k] -= weight
	rowJ[l] += weight
}
