package rate

import (
	"errors"
	"fmt"
	"math/cmplx"

	"github.com/go-gota/gota/dataframe"
	"gonum.org/v1/gonum/mat"

	"pushsum/internal/output/frame"
	"pushsum/internal/solve"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

const maxEnumerated = 32

// Enumerated returns η₂/2 by brute force, in the columns of [Bound], with the
// method "enumeration". It builds the N²×N² matrix E[A⊗A] from every outcome of
// a step, and finds all its eigenvalues, so it shares no formula with the other
// methods. Its gap is good to about 1e-14 in absolute terms, but only to the
// k-th root of that where the eigenvalue is k times defective. It takes up to 32
// vertices, within the limits of [protocol.Protocol.Outcomes].
func Enumerated(g graphs.Graph, p protocol.Protocol, qTilde ...float64) dataframe.DataFrame {
	general, err := openRoute(g, p, solve.Pair.General, qTilde...)
	if err != nil {
		return frame.Fail(err)
	}
	if n := general.Network.N(); n > maxEnumerated {
		return frame.Fail(general.Explain(fmt.Errorf("the graph has %d vertices, and the limit for enumeration is %d", n, maxEnumerated)))
	}
	general.Method = "enumeration"
	return boundFrame(general, qTilde, func(qTilde float64) (solve.Point, error) {
		radius, err := tensorRadius(general.Pair, qTilde)
		return general.FromGap(qTilde, 1-radius), err
	})
}

// tensorRadius returns the spectral radius of E[A⊗A]·(I − J)⊗(I − J).
func tensorRadius(pair solve.Pair, qTilde float64) (float64, error) {
	n := pair.Network.N()
	tensor := mat.NewDense(n*n, n*n, nil)
	type entry struct {
		row, column int
		value       float64
	}
	var entries []entry
	cells := tensor.RawMatrix().Data
	err := pair.Scheme.Outcomes(pair.Network, qTilde, func(probability float64, a *mat.Dense) {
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
	projector.Kronecker(centring(n), centring(n))
	product.Mul(tensor, &projector)
	var eigen mat.Eigen
	if !eigen.Factorize(&product, mat.EigenNone) {
		return 0, pair.Explain(errors.New("the eigenvalues of E[A⊗A] did not converge"))
	}
	radius := 0.0
	for _, value := range eigen.Values(nil) {
		radius = max(radius, cmplx.Abs(value))
	}
	return radius, nil
}
