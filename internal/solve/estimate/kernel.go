package estimate

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/mathext"

	"pushsum/internal/numeric/laplacian"
	"pushsum/internal/numeric/simd"
)

// A meanStep is K at one q̃, as κ in the units of K.
type meanStep float64

func (kappa meanStep) delta(a, b float64) float64 { return a + b - float64(kappa)*a*b }

// pair returns δ for a mode with itself, without cancellation at the top.
func (kappa meanStep) pair(k float64) float64 { return k * (2 - float64(kappa)*k) }

// A cayley is the change of variable x = u/w, with u = k − g/(1 + s), w = s + 1 − κk and
// s² = 1 − κg. It makes 1/(δ_ab − g) equal to 2/(w_a·w_b·(x_a + x_b)).
type cayley struct{ kappa, s, zero float64 }

func newCayley(kappa meanStep, g float64) cayley {
	s := math.Sqrt(max(0, 1-float64(kappa)*g))
	return cayley{float64(kappa), s, g / (1 + s)}
}

func (c cayley) parts(k float64) (u, w float64) { return k - c.zero, c.s + 1 - c.kappa*k }
func (c cayley) x(k float64) float64            { u, w := c.parts(k); return u / w }
func (c cayley) k(x float64) float64            { return (x*(c.s+1) + c.zero) / (1 + c.kappa*x) }

// infinity returns the k at which x is infinite.
func (c cayley) infinity() float64 { return (c.s + 1) / c.kappa }

// A kernel is 1/(δ_ab − g) as Σ f(k_a)·f(k_b), from the ADI identity: with shifts p_j, that sum for
//
//	f_j = 2·√p_j/(u + p_j·w) · Π_{i<j} (x − p_i)/(x + p_i)
//
// lacks just the part r(k_a)·r(k_b), where r is the whole product. Good shifts make r small over a range
// of k that is called resolved. Elsewhere |r| < 1, so the sum stays smooth however near g is to δ.
type kernel struct {
	series   laplacian.Series // each f, and last r if some modes are neither resolved nor known
	features int
	// steeper[i] gives fᵀ·steeper[i]·f ≈ 1/(δ_ab − g)² and k_a·k_b/(δ_ab − g)².
	steeper [2]*mat.Dense
}

// A quality is how closely a kernel follows 1/(δ_ab − g) where it is resolved.
type quality struct {
	// rest bounds |r|. It is the relative error between a known mode and another one, and its square is that between two others.
	rest float64
	// cutOff is about the relative error of a series for the slowest modes, which need the highest degree.
	cutOff float64
}

func newKernel(kappa meanStep, g float64, spectrum, resolved laplacian.Interval, q quality, withRest bool) *kernel {
	c := newCayley(kappa, g)
	low, high := c.x(resolved.Low), c.x(resolved.High)
	shifts := bestShifts(low, high, q.rest)
	// A feature has the poles of those before it, so the ones that need a high degree come last.
	growth := func(shift float64) float64 { return spectrum.Growth(c.k(-shift)) }
	slices.SortFunc(shifts, func(a, b float64) int { return cmp.Compare(growth(b), growth(a)) })
	var degrees []int
	for _, shift := range shifts {
		// A pole that is near the spectrum matters to few modes, and may be cut off sooner.
		allowed := min(q.cutOff, math.Pow(q.rest/min(1, growth(shift)), 2))
		degrees = append(degrees, int(math.Ceil(-math.Log(allowed)/growth(shift))))
	}
	if withRest {
		degrees = append(degrees, degrees[len(degrees)-1])
	}
	features := func(k float64, values []float64) {
		u, w := c.parts(k)
		product := 1.0
		for j, shift := range shifts {
			values[j] = 2 * math.Sqrt(shift) / (u + shift*w) * product
			product *= (u - shift*w) / (u + shift*w)
		}
		if len(values) > len(shifts) {
			values[len(shifts)] = product
		}
	}
	k := &kernel{series: laplacian.NewSeries(spectrum, degrees, features), features: len(shifts)}
	nodes := floats.LogSpan(make([]float64, 8*len(shifts)), low, high)
	for i, x := range nodes {
		nodes[i] = c.k(x)
	}
	k.fitSteeper(kappa, g, nodes, features)
	return k
}

// bestShifts returns Zolotarev's shifts for x in [low, high] (Wachspress, J. SIAM 11, 1963).
// They are high·dn((2j + 1)·K/2J), with the elliptic function dn as a sum of sech.
func bestShifts(low, high, tolerance float64) []float64 {
	ratio := min(low/high, 0.9)
	across, along := mathext.CompleteK(ratio*ratio), math.Pi/2/arithmeticGeometricMean(1, ratio)
	shifts := make([]float64, int(math.Ceil(math.Log(2/tolerance)*along/(math.Pi*across))))
	for j := range shifts {
		for n := -20.0; n <= 20; n++ {
			at := (float64(2*j+1)/float64(2*len(shifts)) - 2*n) * along
			shifts[j] += high * math.Pi / (2 * across) / math.Cosh(math.Pi*at/(2*across))
		}
	}
	return shifts
}

// arithmeticGeometricMean gives the complete elliptic integral where its parameter would round to 1.
func arithmeticGeometricMean(a, b float64) float64 {
	for range 20 {
		a, b = (a+b)/2, math.Sqrt(a*b)
	}
	return a
}

// fitSteeper expresses the kernel's derivatives in its own features, by least squares on the nodes.
func (k *kernel) fitSteeper(kappa meanStep, g float64, nodes []float64, features func(float64, []float64)) {
	basis, sizes := mat.NewDense(len(nodes), k.features, nil), make([]float64, len(nodes))
	for i, node := range nodes {
		row := basis.RawRowView(i)
		features(node, row)
		sizes[i] = floats.Norm(row, 2)
		floats.Scale(1/sizes[i], row)
	}
	var factors mat.SVD
	factors.Factorize(basis, mat.SVDThin)
	rank := factors.Rank(1e-6)
	for which := range k.steeper {
		target := mat.NewDense(len(nodes), len(nodes), nil)
		target.Apply(func(a, b int, _ float64) float64 {
			return steepness(kappa, g, nodes[a], nodes[b])[which] / (sizes[a] * sizes[b])
		}, target)
		var half mat.Dense
		factors.SolveTo(&half, target, rank)
		k.steeper[which] = new(mat.Dense)
		factors.SolveTo(k.steeper[which], half.T(), rank)
	}
}

// steepness returns the derivatives of 1/(δ_ab − g) in g and in κ.
func steepness(kappa meanStep, g, a, b float64) [2]float64 {
	inverse := 1 / (kappa.delta(a, b) - g)
	return [2]float64{inverse * inverse, a * b * inverse * inverse}
}

func (k *kernel) hasRest() bool { return len(k.series.Coefficients) > k.features }

// between returns the kernel, its two derivatives and r·r for each two modes, just as the series give them.
func (k *kernel) between(modes *laplacian.Modes) (value *simd.Tile, slopes [2]*simd.Tile, rest *simd.Tile) {
	all := mat.NewDense(width, len(k.series.Coefficients), nil)
	for a, eigenvalue := range modes.Values {
		all.SetRow(a, k.series.At(eigenvalue))
	}
	features := all.Slice(0, width, 0, k.features)
	value, rest = new(simd.Tile), new(simd.Tile)
	asMatrix(value).Mul(features, features.T())
	for which, steeper := range k.steeper {
		slopes[which] = new(simd.Tile)
		asMatrix(slopes[which]).Product(features, steeper, features.T())
	}
	if k.hasRest() {
		asMatrix(rest).Outer(1, all.ColView(k.features), all.ColView(k.features))
	}
	return value, slopes, rest
}
