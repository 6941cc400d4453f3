package rate

import (
	"math"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/graph/spectrum"
	"pushsum/internal/output/frame"
	"pushsum/internal/solve"
	"pushsum/internal/solve/secular"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

// AsIfSymmetric returns what Theorem 1's formula would say if its assumptions
// were ignored: it is given the graph's eigenvalues, and the vertices' mean
// moments. The result is no bound, and can err on either side. It is here to be
// compared with [Bound], whose columns it has, with the method "as-if-symmetric".
// It takes up to 4,000 vertices.
func AsIfSymmetric(g graphs.Graph, p protocol.Protocol, qTilde ...float64) dataframe.DataFrame {
	inexact, err := openRoute(g, p, asIfSymmetric, qTilde...)
	if err != nil {
		return frame.Fail(err)
	}
	return boundFrame(inexact, qTilde, inexact.At)
}

func asIfSymmetric(pair solve.Pair) (*solve.Route, error) {
	n := pair.Network.N()
	if err := spectrum.CheckDense(n); err != nil {
		return nil, pair.Network.Explain(err)
	}
	arcs, err := pair.Network.Adjacency()
	if err != nil {
		return nil, err
	}
	moments, err := pair.Scheme.VertexMoments(pair.Network)
	if err != nil {
		return nil, err
	}
	measure, err := spectrum.Dense(arcs, !pair.Network.TwoWay())
	if err != nil {
		return nil, pair.Network.Explain(err)
	}
	var mean secular.Coefficients
	for v, m := range moments {
		mean.U += m.U / float64(n)
		mean.Alpha += m.Alpha / float64(n)
		mean.Beta += m.Beta / float64(n)
		mean.Total += (m.R2 + m.Beta*(1-1/float64(arcs.OutDegree(v)))) / float64(n)
	}
	return &solve.Route{
		Pair: pair, Method: "as-if-symmetric", QPerShare: math.Sqrt(mean.U),
		Equation: secular.Equation{Measure: measure, N: n, Coefficients: mean},
	}, nil
}
