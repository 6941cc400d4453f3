package moment

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"pushsum/internal/dev/testkit"
	"pushsum/internal/numeric/simd"
)

func TestFactorisationSolves(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		g := newAdjoint(drawModel(t, 70, 60).Operator)
		shift, slope := 3.0, rapid.SampledFrom([]float64{-1, 0.5, 1e3}).Draw(t, "slope")
		want, got := make([]float64, g.layout.PanelSize()), make([]float64, g.layout.PanelSize())
		for at := range g.n * width {
			want[at] = math.Sin(float64(at))
		}
		simd.Differences(got, want, &g.flow, 0)
		simd.Mix(got, slope, got, shift, want)
		g.elimination().factor(&g.flow, shift, slope).solve(got)
		testkit.Near(t, "the solution's error", floats.Norm(floats.SubTo(got, got, want), math.Inf(1)), 0, 1e-11)
	})
}

// A bad preconditioner only slows the search, so no other test would notice.
// With no noise, G is the Lyapunov operator.
func TestLyapunovLeavesLittleOfTheResidual(t *testing.T) {
	all := []float64{0.01, 0.5, 0.999}
	// Near q̃ = 1 a one-way ring only turns, and maxCycles cuts the work short.
	for graph, shares := range map[string][]float64{"path:100": all, "grid:7x9": all, "cycle:41": all, "directed-circulant:50:1": all[:2]} {
		for _, qTilde := range shares {
			g := newAdjoint(parseModel(graph, "bernoulli:1").Operator)
			g.setShare(qTilde)
			b, size, random := g.balance(), g.layout.PackedSize(), rand.New(rand.NewPCG(1, 2))
			r, y, left := make([]float64, size), make([]float64, size), make([]float64, size)
			for i := range g.n {
				for k := range i + 1 {
					r[g.layout.Index(i, k)] = random.NormFloat64()
				}
			}
			g.layout.MirrorAll(r)
			b.centre(r)
			newLyapunov(g).solve(y, r, left)
			g.apply(left, y)
			floats.Sub(left, r)
			b.centre(left)
			if ratio := floats.Norm(left, 2) / floats.Norm(r, 2); !(ratio < 0.4) {
				t.Errorf("%s at q̃ = %v: %.2g of the residual is left", graph, qTilde, ratio)
			}
		}
	}
}
