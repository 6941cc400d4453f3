package eigen

import (
	"context"
	"errors"
	"math"
	"slices"

	"pushsum/internal/numeric/simd"
)

const maxSolveSteps = 400

// Solve returns G⁻¹(b) for an encoded b of norm 1, with at most the allowed residual.
// The subspace's images are orthonormal, which makes this the method of generalised
// conjugate residuals (Eisenstat, Elman and Schultz, SIAM J. Numer. Anal. 20, 1983).
func (d *Davidson) Solve(ctx context.Context, g Operator, precondition Preconditioner, b []float64, allowed float64) ([]float64, error) {
	x, r, space := make([]float64, len(b)), slices.Clone(b), d.space
	for step := range maxSolveSteps {
		if step == 0 || space.size == space.capacity() {
			space.size = 0
		}
		copy(d.residual, r)
		isNew, err := d.expand(ctx, g, precondition, 0)
		if err != nil {
			return nil, err
		}
		if !isNew {
			break
		}
		v, w := space.v[space.size-1], space.w[space.size-1]
		along := simd.Inner(r, w)
		simd.Mix(x, 1, x, along, v)
		simd.Mix(r, 1, r, -along, w)
		if math.Abs(along) < 1e-6 {
			g.Purify(r)
		}
		if simd.Inner(r, r) <= allowed*allowed {
			return x, nil
		}
	}
	return nil, errors.New("the residual of a linear system does not come down far enough")
}
