package moment

import (
	"math"
	"math/rand/v2"
	"slices"

	"pushsum/internal/numeric/panel"
	"pushsum/internal/numeric/simd"
	"pushsum/internal/numeric/sparse"
)

const (
	maxFactorEntries = 32 << 20 // in all factorisations together
	maxShifts        = 40
	maxCycles        = 32
)

// A lyapunov roughly inverts the part of G that the mean dynamics give,
//
//	Mᵀ·Y + Y·M − κ·Mᵀ·Y·M = Mᵀ·Y·E + Eᵀ·Y·M,   E = I − κ·M/2,
//
// by one step of the alternating-direction iteration for each of a few shifts s,
// which span the eigenvalues of E⁻¹·M. Each has a factorisation of F = (M + s·E)ᵀ.
type lyapunov struct {
	*adjoint
	factors []*sparse.LU
	cycles  int // how often the shifts are gone through
}

func newLyapunov(g *adjoint) *lyapunov {
	l := &lyapunov{adjoint: g, cycles: 1}
	e, kappa := g.elimination(), g.kappaInUnits()
	factor := func(shift float64) *sparse.LU { return e.Factor(&g.flow, shift, 1-shift*kappa/2) }
	shift := 2 / (1 - kappa)
	if kappa > 0.75 {
		// E is as near to singular as the graph is to bipartite, and F/s tends to Eᵀ.
		const huge = 1e14
		shift = min(shift, max(8, 2*huge/l.nearest(factor(huge))))
	}
	ratio := g.shiftRatio()
	shift /= math.Sqrt(ratio)
	for len(l.factors) < min(maxShifts, max(1, maxFactorEntries/e.Entries())) {
		if math.Abs(1-shift*kappa/2) < 0.2 {
			shift = 1.6 / kappa // step divides by the slope
		}
		f := factor(shift)
		l.factors = append(l.factors, f)
		slowest := 0.0
		if shift <= 1 {
			slowest = l.nearest(f) - shift
		}
		if slowest > shift/2 {
			break
		}
		shift = max(shift/ratio, 1.5*slowest)
	}
	slices.Reverse(l.factors)
	if !g.balance().reversible {
		// Real shifts do little for eigenvalues near the imaginary axis, such as a one-way ring has.
		left := l.growth(func(x []float64) {
			for _, f := range l.factors {
				alpha, gamma := cayley(f)
				copy(l.work.Second, x)
				f.Solve(l.work.Second)
				simd.Mix(x, alpha, x, -gamma, l.work.Second)
			}
		})
		if left > 0 && left < 1 {
			l.cycles = int(math.Ceil(min(maxCycles, math.Log(0.5)/math.Log(left))))
		}
	}
	return l
}

// shiftRatio separates one shift from the next. On a real spectrum it leaves
// about a tenth of the error.
func (op *Operator) shiftRatio() float64 {
	if op.balance().reversible {
		return 16
	}
	return 4
}

// cayley returns the α and γ for which C = F⁻¹·(M − s·E)ᵀ is α·I − γ·F⁻¹.
func cayley(f *sparse.LU) (alpha, gamma float64) {
	return (2 - f.Slope) / f.Slope, 2 * f.Shift / f.Slope
}

// nearest estimates the least modulus of an eigenvalue of F, the constant vector's aside.
func (l *lyapunov) nearest(f *sparse.LU) float64 { return 1 / l.growth(f.Solve) }

// growth estimates the spectral radius of a function of Mᵀ on the vectors that
// are not constant, by power iteration.
func (l *lyapunov) growth(multiply func(x []float64)) float64 {
	b, x := l.balance(), l.work.First
	random := rand.New(rand.NewPCG(1, 2))
	clear(x)
	for at := range l.n * width {
		x[at] = random.NormFloat64() * b.inverseRoot[at/width]
	}
	norm := 1.0
	for range 8 {
		simd.Scale(x, 1/norm, x)
		multiply(x)
		var mean [width]float64
		for at, value := range x {
			mean[at%width] += b.weight[at/width] * value
		}
		norm = 0
		for at := range l.n * width {
			x[at] -= mean[at%width]
			norm += b.weight[at/width] * x[at] * x[at]
		}
		if norm = math.Sqrt(norm); norm == 0 {
			break
		}
	}
	return norm
}

// solve sets dst to the approximate solution for the right side r. It overwrites spare.
func (l *lyapunov) solve(dst, r, spare []float64) {
	current, next := dst, spare
	if l.cycles*len(l.factors)%2 == 1 {
		current, next = spare, dst
	}
	clear(current)
	for _, f := range slices.Repeat(l.factors, l.cycles) {
		l.step(next, current, r, f)
		current, next = next, current
	}
}

// step sets next = C·Y·Cᵀ + 2s·F⁻¹·R·F⁻ᵀ, where C = α·I − γ·F⁻¹.
// That is α²·Y plus the symmetric part of F⁻¹·((γ²·Y + 2s·R)·F⁻ᵀ − 2αγ·Y), which
// takes two solves and no product.
func (l *lyapunov) step(next, y, r []float64, f *sparse.LU) {
	alpha, gamma := cayley(f)
	simd.Mix(next, gamma*gamma, y, 2*f.Shift, r)
	for j := range l.layout.Panels {
		x := l.layout.Panel(l.work.Full, j)
		l.layout.Unpack(x, next, j)
		f.Solve(x)
	}
	for j := range l.layout.Panels {
		l.layout.TransposedPanel(l.work.First, l.work.Full, j)
		l.layout.Unpack(l.work.Second, y, j)
		simd.Mix(l.work.First, 0.5, l.work.First, -alpha*gamma, l.work.Second)
		f.Solve(l.work.First)
		simd.Mix(l.layout.Lower(next, j), alpha*alpha, l.work.Second[j*tile:], 1, l.work.First[j*tile:])
		for i := range j + 1 {
			simd.TransposeTile(l.work.Second, l.work.First[i*tile:])
			target := l.layout.Lower(next, i)[(j-i)*tile:][:tile]
			simd.Mix(target, 1, target, 1, l.work.Second)
		}
		panel.Mirror(l.layout.Lower(next, j))
	}
}
