package solve

import (
	"context"

	"pushsum/internal/graph/spectrum"
	"pushsum/internal/model"
	"pushsum/internal/solve/secular"
)

// AsIfSymmetric returns the polynomial of the graph's eigenvalues and the vertices'
// mean moments, whether or not Theorem 1 holds. Its results are no bounds.
func AsIfSymmetric(ctx context.Context, m *model.Model) (Solver, error) {
	n := m.Network.N()
	if err := spectrum.CheckDense(n); err != nil {
		return nil, m.Network.Explain(err)
	}
	arcs, err := m.Network.AdjacencyContext(ctx)
	if err != nil {
		return nil, err
	}
	moments, err := m.VertexMoments(ctx)
	if err != nil {
		return nil, err
	}
	measure, err := spectrum.Dense(arcs, !m.Network.TwoWay())
	if err != nil {
		return nil, m.Network.Explain(err)
	}
	var mean secular.Coefficients
	for v, own := range moments {
		mean.U += own.U / float64(n)
		mean.Alpha += own.Alpha / float64(n)
		mean.Beta += own.Beta / float64(n)
		mean.Total += (own.R2 + own.Beta*(1-1/float64(arcs.OutDegree(v)))) / float64(n)
	}
	return polynomialOf(m, measure, mean, Status{Method: "as-if-symmetric"}), nil
}
