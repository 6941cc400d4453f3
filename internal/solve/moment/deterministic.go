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

// isDeterministic reports whether every step has the same matrix. A little
// noise is not none: a defective eigenvalue moves by a root of it.
func (op *Operator) isDeterministic() bool {
	for v := range op.n {
		for arc := op.arcs.Start[v]; arc < op.arcs.Start[v+1]; arc++ {
			if !op.sameButForRounding(v, op.law.R2[arc], op.law.U[v]*op.p[arc]) { // E c_a² is not (E c_a)²
				return false
			}
		}
	}
	return true
}

// sameButForRounding spots two of v's moments that cancel in truth, as an even
// split's do. Each may come from a sum over v's arcs.
func (op *Operator) sameButForRounding(v int, a, b float64) bool {
	return math.Abs(a-b) <= float64(8+op.arcs.OutDegree(v)/2)*epsilon*math.Abs(a)
}

// deterministicGap returns 1 − |λ|² for the second eigenvalue λ of that matrix.
//
// It is for directed graphs on which λ is defective, as small ones often are.
// Rounding splits such an eigenvalue by a root of the precision, and no search
// converges. But the mean of the parts is still accurate.
func (op *Operator) deterministicGap(ctx context.Context, qTilde float64) (gap float64, ok bool) {
	// M on the vectors that add up to zero, in the basis e_v − e_last.
	last := op.n - 1
	basis := mat.NewDense(op.n, op.n, nil)
	for v := range last {
		basis.Set(v, v, 1)
		basis.Set(last, v, -1)
	}
	mean, unit := op.meanProduct(), qTilde*op.busiest // the limits below are for an M of size 1
	system, ok := denseUnlessCancelled(ctx, mean.times(op.arcs, 1/op.busiest, basis).Slice(0, last, 0, last))
	if !ok {
		return 0, false
	}
	values := system.Values
	doubt := make([]float64, last) // how far rounding may have moved each eigenvalue
	for k := range doubt {
		doubt[k] = min(0.1, 16*epsilon/cmplx.Abs(system.Overlap(k)))
	}
	gap, lowest := math.Inf(1), math.Inf(1)
	for k, value := range values {
		var sum, parts complex128
		nearest := math.Inf(1) // of the other eigenvalues
		for i, other := range values {
			if distance := cmplx.Abs(other - value); distance <= min(1e-3, 16*doubt[i], 16*doubt[k]) {
				sum, parts = sum+other, parts+1
			} else if doubt[i] > tolerance {
				nearest = min(nearest, distance)
			}
		}
		nu := sum / parts
		own := unit * (2*real(nu) - unit*real(nu*cmplx.Conj(nu)))
		gap = min(gap, own)
		if parts == 1 || nearest < 1e-2 { // not a whole cluster that stands apart
			lowest = min(lowest, own-4*unit*doubt[k])
		}
	}
	return gap, gap > 0 && lowest >= gap*(1-leastTolerance)
}

// denseUnlessCancelled does not wait for gonum, which cannot be stopped. An
// abandoned factorisation ends by itself within seconds.
func denseUnlessCancelled(ctx context.Context, a mat.Matrix) (eigen.System, bool) {
	done := make(chan eigen.System, 1)
	go func() {
		system, _ := eigen.Dense(a)
		done <- system
	}()
	select {
	case system := <-done:
		return system, system.Values != nil
	case <-ctx.Done():
		return eigen.System{}, false
	}
}
