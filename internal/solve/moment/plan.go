package moment

import (
	"context"
	"math"

	"pushsum/internal/numeric/eigen"
	"pushsum/internal/numeric/lyapunov"
)

// Work is counted in multiply-adds for each column of an N×N matrix.
const (
	// shiftWork is the work of one ADI step for each vertex, apart from its triangular
	// solves. It goes on moving matrices through memory, as productWork's 25 does, and
	// the step passes over them more often. A rough figure is enough: it only moves the
	// point of change, at which both preconditioners take about as long.
	shiftWork = 35
	// Chebyshev's iteration gains a factor e in every √ratio/2 applications of G, where
	// ratio is G's largest eigenvalue over its least. The search needs about 12 digits,
	// or e²⁸, to confirm 10, which takes polynomialApplications·√ratio in all.
	polynomialApplications = 14
	// lyapunovIterations is what a search with the Lyapunov equation commonly needs.
	lyapunovIterations = 22
)

// productWork is the work of Mᵀ·Y·M: one and a half passes over the arcs, and
// moving the matrices, which is the larger part on a sparse graph.
func productWork(n, arcs int) float64 { return 1.5*float64(arcs) + 25*float64(n) }

// A plan chooses the preconditioner. It starts with the polynomial, and turns
// to the Lyapunov equation once that is expected to be cheaper.
type plan struct {
	g       *adjoint
	forward *forward  // takes G's place if it is not nil; the two have the same eigenvalues
	spare   []float64 // a packed matrix that each preconditioner overwrites
	slow    bool      // whether an earlier q̃ needed the Lyapunov equation

	spent    float64
	adi      *lyapunov.ADI
	diagonal *diagonalSystem // or nil, if the ADI does well alone
	adiWork  float64         // of one Solve
}

func newPlan(g *adjoint) *plan { return &plan{g: g, spare: make([]float64, g.op.layout.PackedSize())} }

// begin forgets what belongs to the last search.
func (p *plan) begin() { p.spent, p.adi = 0, nil }

// preconditioner returns whichever is the cheaper at each call.
func (p *plan) preconditioner(ctx context.Context) eigen.Preconditioner {
	return func(dst, r []float64, theta float64) error {
		if p.adi == nil {
			if err := p.review(ctx, math.Abs(theta)); err != nil {
				return err
			}
		}
		if p.adi != nil {
			p.spent += p.adiWork + p.iterationWork()
			return p.lyapunov(ctx, dst, r)
		}
		degree, err := p.polynomial(ctx, dst, r, theta)
		p.spent += float64(degree)*p.g.op.applyWork + p.iterationWork()
		return err
	}
}

// lyapunov solves the mean dynamics' equation, and allows for the noise where that matters.
func (p *plan) lyapunov(ctx context.Context, dst, r []float64) error {
	solve := func() error { return p.adi.Solve(ctx, dst, r, p.spare) }
	if p.diagonal == nil {
		return solve()
	}
	if p.forward != nil {
		return p.diagonal.correctForward(p.g.rest, dst, r, solve)
	}
	return p.diagonal.correct(dst, r, solve)
}

// alternative returns the polynomial, which knows all the noise.
func (p *plan) alternative(ctx context.Context) eigen.Preconditioner {
	return func(dst, r []float64, theta float64) error {
		_, err := p.polynomial(ctx, dst, r, theta)
		return err
	}
}

// iterationWork is that of a step of the search, apart from the preconditioner.
func (p *plan) iterationWork() float64 { return p.g.op.applyWork + 100*float64(p.g.op.n) }

// review turns to the Lyapunov equation if that pays for an eigenvalue near theta.
func (p *plan) review(ctx context.Context, theta float64) error {
	g, n := p.g, float64(p.g.op.n)
	ratio := g.ceiling() / theta
	polynomial := max(p.spent, polynomialApplications*math.Sqrt(ratio)*g.op.applyWork)
	shifts := 1 + math.Log(max(1, ratio))/math.Log(lyapunov.ShiftRatio(g.rest.reversible))
	work := lyapunovIterations * (p.iterationWork() + shifts*shiftWork*n)
	if !p.slow && polynomial < work {
		return nil // it would lose even if its factors were free, so their pattern need not be found
	}
	pattern, err := g.op.pattern(ctx)
	if err != nil {
		return err
	}
	solveWork := 2 * float64(pattern.Entries())
	work += shifts * (lyapunovIterations*solveWork + 10*pattern.Work()/n) // factorising has no vector instructions
	if !p.slow && !(polynomial > work) {
		return nil
	}
	flow := &g.flow
	if p.forward != nil {
		flow = p.forward.meanFlow()
	}
	if p.diagonal, err = newDiagonalSystem(ctx, g, pattern); err != nil {
		return err
	}
	p.adi, err = lyapunov.NewADI(ctx, lyapunov.Equation{
		Layout: g.op.layout, Flow: flow, Pattern: pattern, Kappa: g.kappaInUnits(), Weight: g.rest.weight, Real: g.rest.reversible,
	}, g.work)
	if err == nil {
		p.slow, p.adiWork = true, float64(p.adi.Steps())*(shiftWork*n+solveWork)
	}
	return err
}
