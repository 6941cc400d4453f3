// Package lyapunov roughly solves the Lyapunov equation of a graph's Laplacian,
// for use as a preconditioner.
package lyapunov

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"pushsum/internal/numeric/panel"
	"pushsum/internal/numeric/simd"
	"pushsum/internal/numeric/sparse"
)

const width, tile = panel.Width, panel.Tile

const (
	maxFactorEntries = 32 << 20 // in all factorisations together
	maxShifts        = 40
	maxCycles        = 32
)

// An Equation asks for the symmetric Y with
//
//	Mᵀ·Y + Y·M − κ·Mᵀ·Y·M = Mᵀ·Y·E + Eᵀ·Y·M = R,   E = I − κ·M/2,
//
// up to a term 1·vᵀ + v·1ᵀ. The eigenvalues of M are within 1 of 1.
type Equation struct {
	Layout  panel.Layout
	Flow    *simd.Sparse    // Mᵀ, as differences across arcs
	Pattern *sparse.Pattern // of those arcs
	Kappa   float64         // in [0, 1]
	// Weight is near the positive π with M·π = 0 and sum 1. It is padded with zeros to whole panels.
	Weight []float64
	Real   bool // whether M's eigenvalues are
}

// An ADI takes one step of the alternating-direction iteration (Peaceman and
// Rachford, J. SIAM 3, 1955; for Lyapunov equations, Wachspress, Appl. Math. Lett. 1,
// 1988) for each of a few shifts s, which span the eigenvalues of E⁻¹·M. Each has a
// factorisation of F = (M + s·E)ᵀ. An ADI serves one goroutine.
type ADI struct {
	layout  panel.Layout
	weight  []float64
	work    panel.Work
	factors []*sparse.LU
	cycles  int // how often the shifts are gone through
}

// NewADI chooses the shifts. It and Solve overwrite work, and keep nothing in it.
func NewADI(ctx context.Context, e Equation, work panel.Work) (*ADI, error) {
	a := &ADI{layout: e.Layout, weight: e.Weight, work: work, cycles: 1}
	if err := a.chooseShifts(ctx, e); err != nil {
		return nil, err
	}
	if !e.Real {
		a.chooseCycles()
	}
	return a, nil
}

// Steps returns the number of steps in one Solve.
func (a *ADI) Steps() int { return a.cycles * len(a.factors) }

// chooseShifts goes down from the largest eigenvalue until it has passed the least.
func (a *ADI) chooseShifts(ctx context.Context, e Equation) error {
	kappa := e.Kappa
	factor := func(shift float64) (*sparse.LU, error) { return e.Pattern.Factor(ctx, e.Flow, shift, 1-shift*kappa/2) }
	shift := 2 / (1 - kappa)
	if kappa > 0.75 {
		// E is as near to singular as the graph is to bipartite, and F/s tends to Eᵀ.
		const huge = 1e14
		f, err := factor(huge)
		if err != nil {
			return err
		}
		shift = min(shift, max(8, 2*huge/a.nearest(f)))
	}
	ratio := ShiftRatio(e.Real)
	shift /= math.Sqrt(ratio)
	for len(a.factors) < min(maxShifts, max(1, maxFactorEntries/e.Pattern.Entries())) {
		if math.Abs(1-shift*kappa/2) < 0.2 {
			shift = 1.6 / kappa // cayley divides by the slope, so keep that away from 0
		}
		f, err := factor(shift)
		if err != nil {
			return err
		}
		a.factors = append(a.factors, f)
		slowest := 0.0
		if shift <= 1 {
			slowest = a.nearest(f) - shift
		}
		if slowest > shift/2 {
			break
		}
		shift = max(shift/ratio, 1.5*slowest)
	}
	slices.Reverse(a.factors)
	return nil
}

// chooseCycles repeats the shifts until they halve the error. Real shifts do little
// for eigenvalues near the imaginary axis, such as a one-way ring has.
func (a *ADI) chooseCycles() {
	left := a.growth(func(x []float64) {
		for _, f := range a.factors {
			alpha, gamma := cayley(f)
			solved := a.work.Scratch[0].Second
			copy(solved, x)
			f.Solve(solved)
			simd.Mix(x, alpha, x, -gamma, solved)
		}
	})
	if left > 0 && left < 1 {
		a.cycles = int(math.Ceil(min(maxCycles, math.Log(0.5)/math.Log(left))))
	}
}

// ShiftRatio separates one shift from the next. On a real spectrum it leaves
// about a tenth of the error.
func ShiftRatio(isReal bool) float64 {
	if isReal {
		return 16
	}
	return 4
}

// cayley returns the α and γ for which C = F⁻¹·(M − s·E)ᵀ is α·I − γ·F⁻¹.
func cayley(f *sparse.LU) (alpha, gamma float64) {
	return (2 - f.Slope) / f.Slope, 2 * f.Shift / f.Slope
}

// nearest estimates the least modulus of an eigenvalue of F, the constant vector's aside.
func (a *ADI) nearest(f *sparse.LU) float64 { return 1 / a.growth(f.Solve) }

// growth estimates the spectral radius of a function of Mᵀ on the vectors that
// are not constant, by power iteration.
func (a *ADI) growth(multiply func(x []float64)) float64 {
	x := a.work.Scratch[0].First
	random := rand.New(rand.NewPCG(1, 2))
	clear(x)
	for at := range a.layout.N * width {
		x[at] = random.NormFloat64() / math.Sqrt(a.weight[at/width])
	}
	norm := 1.0
	for range 8 {
		simd.Scale(x, 1/norm, x)
		multiply(x)
		var mean [width]float64
		for at, value := range x {
			mean[at%width] += a.weight[at/width] * value
		}
		norm = 0
		for at := range a.layout.N * width {
			x[at] -= mean[at%width]
			norm += a.weight[at/width] * x[at] * x[at]
		}
		if norm = math.Sqrt(norm); norm == 0 {
			break
		}
	}
	return norm
}

// Solve sets dst to the approximate solution for the right side r. All three
// are packed, and it overwrites spare.
func (a *ADI) Solve(ctx context.Context, dst, r, spare []float64) error {
	current, next := dst, spare
	if a.Steps()%2 == 1 {
		current, next = spare, dst
	}
	factors := slices.Repeat(a.factors, a.cycles)
	a.layout.EachPanel(func(j int) {
		clear(a.layout.Lower(current, j))
		simd.Scale(a.layout.Lower(next, j), 2*factors[0].Shift, a.layout.Lower(r, j))
	})
	for k, f := range factors {
		if err := a.step(ctx, next, current, f); err != nil {
			return err
		}
		current, next = next, current
		// One pass ends this step and makes the next one's right side.
		a.layout.EachPanel(func(j int) {
			y := a.layout.Lower(current, j)
			simd.Mix(y, 1, y, 1, a.layout.Panel(a.work.Full, j)[j*tile:])
			panel.Mirror(y)
			if k+1 < len(factors) {
				_, gamma := cayley(factors[k+1])
				simd.Mix(a.layout.Lower(next, j), gamma*gamma, y, 2*factors[k+1].Shift, a.layout.Lower(r, j))
			}
		})
	}
	return nil
}

// step finds C·Y·Cᵀ + 2s·F⁻¹·R·F⁻ᵀ, where C = α·I − γ·F⁻¹, given γ²·Y + 2s·R in next.
// That is α²·Y + H + Hᵀ with 2H = F⁻¹·((γ²·Y + 2s·R)·F⁻ᵀ − 2αγ·Y), which takes two
// solves and no product. It leaves α²·Y + H in next, and the lower half of Hᵀ in work.Full.
func (a *ADI) step(ctx context.Context, next, y []float64, f *sparse.LU) error {
	alpha, gamma := cayley(f)
	err := a.work.EachPanel(ctx, func(j int, _ panel.Scratch) {
		x := a.layout.Panel(a.work.Full, j)
		a.layout.Unpack(x, next, j)
		f.Solve(x)
	})
	if err != nil {
		return err
	}
	return a.work.EachPanel(ctx, func(j int, s panel.Scratch) {
		a.layout.TransposedPanel(s.First, a.work.Full, j, 0)
		a.layout.Unpack(s.Second, y, j)
		simd.Mix(s.First, 0.5, s.First, -alpha*gamma, s.Second)
		f.Solve(s.First)
		simd.Mix(a.layout.Lower(next, j), alpha*alpha, s.Second[j*tile:], 1, s.First[j*tile:])
		for i := range j + 1 { // these tiles were read above, and no other panel needs them
			simd.TransposeTile(a.layout.Panel(a.work.Full, i)[j*tile:], s.First[i*tile:])
		}
	})
}
