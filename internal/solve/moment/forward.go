package moment

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Apply returns Φ*(X) = E[A·X·Aᵀ] for any N×N matrix X, symmetric or not.
//
// With M = E[L] it is X − M·X − X·Mᵀ + M·Y·Mᵀ plus a multiple of b·bᵀ for each
// arc, where Y is κ_ik·x_ik off the diagonal and β_i/u_i·x_ii on it.
func (op *Operator) Apply(qTilde float64, x *mat.Dense) *mat.Dense {
	if rows, columns := x.Dims(); rows != op.n || columns != op.n {
		panic(mat.ErrShape)
	}
	law := op.law
	var y, right mat.Dense
	y.Apply(func(i, k int, value float64) float64 {
		if i == k {
			return law.Beta[i] / law.U[i] * value
		}
		return op.kappa(i, k) * value
	}, x)
	right.Sub(op.meanTimes(qTilde, &y), x)

	result := op.meanTimes(qTilde, x)
	result.Sub(x, result)
	result.Add(result, op.meanTimes(qTilde, mat.DenseCopyOf(right.T())).T())
	for i := range op.n {
		sent := qTilde * law.Factor[i] * law.U[i]
		for arc := op.arcs.Start[i]; arc < op.arcs.Start[i+1]; arc++ {
			j := int(op.arcs.Target[arc])
			weight := sent * qTilde * (law.Factor[i]*op.scatter(i, arc)*x.At(i, i) -
				law.Reply*law.Factor[j]*op.p[arc]*x.At(i, j))
			rowI, rowJ := result.RawRowView(i), result.RawRowView(j)
			rowI[i] += weight
			rowI[j] -= weight
			rowJ[i] -= weight
			rowJ[j] += weight
		}
	}
	return result
}

// meanTimes returns E[L]·x.
func (op *Operator) meanTimes(qTilde float64, x *mat.Dense) *mat.Dense {
	product := mat.NewDense(op.n, op.n, nil)
	for i := range op.n {
		sent, row := qTilde*op.law.Factor[i]*op.law.U[i], x.RawRowView(i)
		floats.AddScaled(product.RawRowView(i), sent, row)
		for arc := op.arcs.Start[i]; arc < op.arcs.Start[i+1]; arc++ {
			floats.AddScaled(product.RawRowView(int(op.arcs.Target[arc])), -sent*op.p[arc], row)
		}
	}
	return product
}
