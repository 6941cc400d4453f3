package moment

import (
	"math"

	"pushsum/internal/numeric/lyapunov"
)

// shiftWork is what one shift of the Lyapunov equation spends on moving a column's entry.
const shiftWork = 35

// A plan chooses the preconditioner. It starts with the polynomial, and turns
// to the Lyapunov equation once that is expected to be cheaper. Work is counted
// in vector multiply-adds for each column of a matrix.
type plan struct {
	g        *adjoint
	spent    float64
	slow     bool // whether an earlier q̃ needed the Lyapunov equation
	lyapunov *lyapunov.ADI
}

func (p *plan) begin(g *adjoint) { *p = plan{g: g, slow: p.slow} }

// precondition sets dst to a correction for the residual r of an eigenvalue
// near theta. It overwrites spare.
func (p *plan) precondition(dst, r, spare []float64, theta float64) {
	if p.lyapunov == nil && (p.slow || p.lyapunovPays(math.Abs(theta))) {
		p.slow, p.lyapunov = true, p.g.meanInverse()
	}
	if p.lyapunov != nil {
		p.lyapunov.Solve(dst, r, spare)
		p.spent += float64(p.lyapunov.Steps())*(shiftWork*float64(p.g.n)+2*float64(p.g.elimination().Entries())) + p.iterationWork()
		return
	}
	p.spent += float64(p.g.polynomial(dst, r, spare, theta))*p.g.applyWork + p.iterationWork()
}

// productWork is the work of Mᵀ·Y·M, most of which is moving the matrices.
func productWork(n, arcs int) float64 { return 1.5*float64(arcs) + 25*float64(n) }

func (p *plan) iterationWork() float64 { return p.g.applyWork + 100*float64(p.g.n) }

func (p *plan) lyapunovPays(theta float64) bool {
	const iterations = 22 // what the Lyapunov equation commonly needs
	ratio, n := p.g.ceiling()/theta, float64(p.g.n)
	polynomial := max(p.spent, 14*math.Sqrt(ratio)*p.g.applyWork)
	shifts := 1 + math.Log(max(1, ratio))/math.Log(lyapunov.ShiftRatio(p.g.balance().reversible))
	work := iterations * (p.iterationWork() + shifts*shiftWork*n)
	if polynomial < work {
		return false // spare the ordering
	}
	e := p.g.elimination()
	work += shifts * (iterations*2*float64(e.Entries()) + 10*e.Work()/n)
	return polynomial > work
}

// meanInverse roughly inverts the part of G that the mean dynamics give.
func (g *adjoint) meanInverse() *lyapunov.ADI {
	b := g.balance()
	return lyapunov.NewADI(lyapunov.Equation{
		Layout: g.layout, Flow: &g.flow, Pattern: g.elimination(), Kappa: g.kappaInUnits(), Weight: b.weight, Real: b.reversible,
	}, g.work)
}
