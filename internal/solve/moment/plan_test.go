package moment

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// A bad preconditioner only slows the search, so no other test would notice.
// With no noise, G is the Lyapunov operator.
func TestLyapunovLeavesLittleOfTheResidual(t *testing.T) {
	all := []float64{0.01, 0.5, 0.999}
	// Near q̃ = 1 a one-way ring only turns, and maxCycles cuts the work short.
	for graph, shares := range map[string][]float64{"path:100": all, "grid:7x9": all, "cycle:41": all, "directed-circulant:50:1": all[:2]} {
		for _, qTilde := range shares {
			g := must(newAdjoint(background, parseModel(graph, "bernoulli:1").Operator))
			g.setShare(qTilde)
			b, size, random := g.rest, g.op.layout.PackedSize(), rand.New(rand.NewPCG(1, 2))
			r, y, left := make([]float64, size), make([]float64, size), make([]float64, size)
			for i := range g.op.n {
				for k := range i + 1 {
					r[g.op.layout.Index(i, k)] = random.NormFloat64()
				}
			}
			g.op.layout.MirrorAll(r)
			b.centre(r)
			p := newPlan(g)
			p.slow = true
			must(0, p.preconditioner(background)(y, r, 0))
			must(0, g.apply(background, left, y))
			floats.Sub(left, r)
			b.centre(left)
			if ratio := floats.Norm(left, 2) / floats.Norm(r, 2); !(ratio < 0.4) {
				t.Errorf("%s at q̃ = %v: %.2g of the residual is left", graph, qTilde, ratio)
			}
		}
	}
}

// Without the diagonal's system, the ratios are 2.6 and 5.
func TestAShareNearOneCostsLittleMore(t *testing.T) {
	for _, rule := range []string{"async", "pairwise"} {
		work := func(qTilde float64) float64 {
			s := parseModel("path:100", rule).Sweep()
			must(s.Gap(background, qTilde))
			return s.plan.spent
		}
		if ratio := work(0.99) / work(0.3); !(ratio < 2.5) {
			t.Errorf("%s: q̃ = 0.99 takes %.2g times the work of 0.3", rule, ratio)
		}
	}
}
