package moment

import (
	"context"
	"math"

	"pushsum/internal/numeric/chebyshev"
)

// maxDegree bounds the applications of G in one polynomial.
const maxDegree = 16

// ceiling returns an estimate from above of G's eigenvalues.
func (g *adjoint) ceiling() float64 {
	if !g.rest.reversible {
		// G = c·(I − S) for a stochastic S on pairs of vertices, if c is the
		// greatest chance that one of a pair moves. That holds for every law.
		return 2 * min(2, 1/g.unit)
	}
	// The mean dynamics give ν + ν′ − κ·ν·ν′, for ν and ν′ in [0, 2]. Extras can
	// undo what κ takes off, and with κ = 0 this is the bound above.
	kappa := 0.0
	if g.op.extras.isEmpty() {
		kappa = g.kappaInUnits()
	}
	return 1.02 * min(2/g.unit, max(2, 4*(1-kappa)))
}

// polynomial sets dst to an approximation of (G − θ)⁻¹·r by Chebyshev's
// iteration, and returns how often it applied G. Added to the vector whose
// residual is r, that damps all eigenvalues above θ.
func (p *plan) polynomial(ctx context.Context, dst, r []float64, theta float64) (int, error) {
	g := p.g
	top := g.ceiling()
	theta = max(0, min(theta, top/2))
	// The matrices that centring removes have eigenvalues below θ, so they grow.
	// This degree lets them take four digits at most.
	degree := int(min(maxDegree, 5/math.Atanh(math.Sqrt(theta/top))))
	length := top - theta
	// No polynomial of this degree can damp the eigenvalues just above θ. The subspace sorts those out.
	skipped := length * math.Pow(1.5/float64(degree+1), 2)
	inverse := chebyshev.Inverse{Shift: theta, Middle: (length + skipped) / 2, Degree: degree}
	if g.rest.reversible {
		inverse.Focus = (length - skipped) / (length + skipped)
	}
	if p.forward != nil {
		return degree, inverse.Apply(p.forward.inStretches(ctx), dst, r, p.spare)
	}
	return degree, inverse.Apply(g.inStretches(ctx), dst, r, p.spare)
}
