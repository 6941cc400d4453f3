package moment

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"

	"pushsum/internal/numeric/eigen"
	"pushsum/internal/numeric/simd"
)

const (
	maxTailModes   = 60
	maxTailEntries = 1 << 28 // in the basis, which is 2 GiB
)

// A tail is a sum of geometric sequences: the curve from some step on.
type tail []mode

type mode struct{ amplitude, logFactor complex128 }

// logAt returns the logarithm of the sum after some steps.
func (t tail) logAt(steps float64) float64 {
	slowest := math.Inf(-1)
	for _, m := range t {
		slowest = max(slowest, real(m.logFactor))
	}
	sum := 0.0
	for _, m := range t {
		sum += real(m.amplitude * cmplx.Rect(math.Exp(steps*(real(m.logFactor)-slowest)), steps*imag(m.logFactor)))
	}
	return steps*slowest + math.Log(sum)
}

// distance returns how far two tails are apart at most, up to where the gap's slope has long taken over.
func (t tail) distance(other tail, slope float64) float64 {
	most := 0.0
	for steps := 0.0; -slope*steps < 1e9; steps = 2*steps + 1 {
		value := t.logAt(steps)
		most = max(most, math.Abs(value-other.logAt(steps))/max(1, math.Abs(value)))
	}
	return most
}

// findTail returns the curve from the start of the last piece on, over its
// value there, or nil if it cannot. By then only slow modes are left, and
// Arnoldi's iteration (Quart. Appl. Math. 9, 1951) on G⁻¹ finds them in far fewer
// steps than a series would.
func (c *Curve) findTail(ctx context.Context) tail {
	g := c.series.g
	b, plan := g.rest.withExcess(c.op, c.qTilde), newPlan(g)
	plan.slow = true
	solver := eigen.NewDavidson(c.op.layout.PackedSize(), c.op.basisSize())

	next := slices.Clone(c.series.base)
	b.toBalanced(next)
	first := math.Sqrt(simd.Inner(next, next))
	most := min(maxTailModes, maxTailEntries/len(next))
	projected := mat.NewDense(most+1, most, nil)
	var basis [][]float64
	var traces []float64
	var last tail
	change, agreements := 1.0, 0
	for norm := first; len(basis) < most; {
		simd.Scale(next, 1/norm, next)
		copy(plan.spare, next)
		b.fromBalanced(plan.spare)
		c.series.uniform.centre(plan.spare)
		trace, _ := c.series.trace(plan.spare)
		basis, traces = append(basis, next), append(traces, first*trace)
		m := len(basis)

		// Later vectors matter less, so their systems need fewer digits.
		var err error
		if next, err = solver.Solve(ctx, g.inBalance(ctx, b), plan.preconditioner(ctx), next, min(1e-5, tolerance/change)); err != nil {
			return nil
		}
		c.bar.Add(1)
		for range 2 {
			b.purify(next)
			for k, vector := range basis {
				if ctx.Err() != nil {
					return nil
				}
				along := simd.Inner(next, vector)
				simd.Mix(next, 1, next, -along, vector)
				projected.Set(k, m-1, projected.At(k, m-1)+along)
			}
		}
		norm = math.Sqrt(simd.Inner(next, next))
		projected.Set(m, m-1, norm)

		model := newTail(projected.Slice(0, m, 0, m), traces, g.unit)
		// It must start at 1, and end with the gap's slope.
		late := math.Ceil(-1e12 / c.slope)
		fits := math.Abs(model.logAt(0)) < curveTolerance/4 && math.Abs(model.logAt(late)/(late*c.slope)-1) < curveTolerance/4
		distance := model.distance(last, c.slope)
		last, change = model, 1
		if distance < 1 {
			change = distance
		}
		if agreements++; change > curveTolerance/10 {
			agreements = 0
		}
		if fits && (agreements >= 2 || norm < tolerance*projected.At(0, 0)) {
			return model
		}
	}
	return nil
}

// newTail returns the modes of a projection of G⁻¹ that decay, for the first
// basis vector, given the trace of each.
func newTail(projected mat.Matrix, traces []float64, unit float64) tail {
	system, ok := eigen.Dense(projected)
	if !ok {
		return nil
	}
	var modes tail
	for k, value := range system.Values {
		var trace complex128
		for i := range traces {
			trace += complex(traces[i], 0) * system.Right.At(i, k)
		}
		step := complex(-unit, 0) / value
		x, y := real(step), imag(step)
		if logModulus := math.Log1p(2*x+x*x+y*y) / 2; logModulus < 0 {
			modes = append(modes, mode{trace * cmplx.Conj(system.Left.At(0, k)) / system.Overlap(k), complex(max(logModulus, -1e3), math.Atan2(y, 1+x))})
		}
	}
	return modes
}
