package moment

import (
	"context"
	"math"
	"math/cmplx"

	"pushsum/internal/numeric/eigen"

	"gonum.org/v1/gonum/mat"
)

// maxDenseVertices bounds the time of a dense eigenvalue problem to seconds.
const maxDenseVertices = 600

// deterministicGap returns 1 − |λ|² for the second eigenvalue λ of that matrix.
//
// It is for directed graphs on which λ is defective, as small ones often are, and no search converges.
func (op *Operator) deterministicGap(ctx context.Context, qTilde float64) (gap float64, ok bool) {
	// M on the vectors that add up to zero, in the basis e_v − e_last.
	last := op.n - 1
	basis := mat.NewDense(op.n, op.n, nil)
	for v := range last {
		basis.Set(v, v, 1)
		basis.Set(last, v, -1)
	}
	mean, unit := op.meanProduct(), qTilde*op.busiest // the limits below are for an M of size 1
	system, ok := eigen.DenseUnlessCancelled(ctx, mean.times(op.arcs, 1/op.busiest, basis).Slice(0, last, 0, last))
	if !ok {
		return 0, false
	}
	gap, lowest := math.Inf(1), math.Inf(1)
	for _, nu := range system.Mended() {
		own := unit * (2*real(nu.Value) - unit*real(nu.Value*cmplx.Conj(nu.Value)))
		gap, lowest = min(gap, own), min(lowest, own-4*unit*nu.Doubt)
	}
	return gap, gap > 0 && lowest >= gap*(1-leastTolerance)
}
