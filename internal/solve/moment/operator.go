package moment

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"pushsum/internal/base/lazy"
	"pushsum/internal/graph/adjacency"
	"pushsum/internal/model/law"
	"pushsum/internal/numeric/panel"
	"pushsum/internal/numeric/sparse"
)

// MaxVertices is the size of the largest graph that the operator takes.
const MaxVertices = 4000

const width, tile = panel.Width, panel.Tile

// An Operator is Φ* for one graph and protocol, at any q̃. It is safe for
// concurrent use.
type Operator struct {
	n        int
	layout   panel.Layout
	arcs     *adjacency.List
	law      *law.Law
	p        []float64 // the chance of each arc, given its sender
	activity []float64 // Factor·U over its largest value: how fast each vertex loses mass
	busiest  float64   // that largest value
	// scatter is, for each arc, the part of E c_a² that no product of means gives, over busiest.
	scatter []float64
	extras  *extras
	// applyWork is the work of applying G, in a plan's units.
	applyWork float64
	// meanKappa is the one κ that stands for all of the law's in a preconditioner.
	meanKappa float64

	noise       func() float64
	alwaysApart lazy.Value[bool]
	rest        lazy.Value[balance] // of the mass at rest
	pattern     lazy.Value[*sparse.Pattern]
}

// New returns the operator of a law on a strongly connected graph.
func New(l *law.Law) (*Operator, error) {
	arcs := l.Arcs
	n := arcs.N
	if n < 2 || n > MaxVertices {
		return nil, fmt.Errorf("operator: the graph has %d vertices, and the general operator takes 2 to %d", n, MaxVertices)
	}
	if err := l.CheckShape(); err != nil {
		return nil, fmt.Errorf("operator: %w", err)
	}
	if parts := len(arcs.Components()); parts > 1 {
		return nil, fmt.Errorf("operator: the graph has %d strongly connected components, and must have one", parts)
	}
	op := &Operator{layout: panel.NewLayout(n), n: n, arcs: arcs, law: l, p: arcs.Probabilities(), extras: newExtras(l)}
	op.activity = make([]float64, n)
	for v := range n {
		a := l.Factor[v] * l.U[v]
		if !(a > 0) || math.IsInf(a, 0) {
			return nil, fmt.Errorf("operator: vertex %d sends %g of q̃ on average, and every vertex must send a positive amount", v, a)
		}
		op.activity[v] = a
	}
	op.busiest = slices.Max(op.activity)
	for v := range op.activity {
		op.activity[v] /= op.busiest
	}
	op.scatter = make([]float64, len(op.p))
	for v := range n {
		for arc := arcs.Start[v]; arc < arcs.Start[v+1]; arc++ {
			p := op.p[arc]
			op.scatter[arc] = l.Factor[v]*op.activity[v]*p*(l.R2[arc]-l.Beta[v]*p) - op.extras.square(v, arc, op.busiest)
		}
	}
	op.applyWork = productWork(n, len(op.p)) + op.extras.work()
	if l.Joint == nil {
		op.meanKappa = l.Kappa
	}
	if len(op.extras.products) > 0 {
		op.meanKappa += op.extras.kappaAlong(op.meanProduct().Mean)
	}
	op.noise = sync.OnceValue(op.localNoise)
	op.alwaysApart, op.rest = lazy.New(op.findAlwaysApart), lazy.New(op.balanceAtRest)
	op.pattern = lazy.New(func(ctx context.Context) (*sparse.Pattern, error) {
		return sparse.NewPattern(ctx, arcs.Start, arcs.Target)
	})
	return op, nil
}

// Gap returns 1 − exp(η₂) at qTilde, and the same qTilde always gives the same
// bits. It has ten digits, with two exceptions. An eigenvalue that is nearly defective
// over a range of q̃, or lies along a drift, has eight. Where a sender keeps under a
// thousandth, the error may also be 1e-13 of the most that a vertex sends on average.
// Rounding in the law's own moments moves a defective eigenvalue by a root of it.
//
// If ctx is cancelled, the error wraps its cause.
func (op *Operator) Gap(ctx context.Context, qTilde float64) (float64, error) {
	return op.Sweep().Gap(ctx, qTilde)
}

// kappa returns κ_ik for i ≠ k.
func (op *Operator) kappa(i, k int) float64 { return op.law.Between(i, k, op.n) }

// meanProduct returns the law's own means and κ as a product.
func (op *Operator) meanProduct() product { return newProduct(op.arcs, op.law.MeanProduct()) }

// localNoise returns how far from certain the fate of a vertex's mass is, at the
// most, once it is known what distant vertices do. Only such noise is sure to
// join the eigenvectors: a coin that all vertices follow leaves them apart.
func (op *Operator) localNoise() float64 {
	if !op.extras.areLocal() {
		return 0
	}
	most := 0.0
	for v := range op.n {
		together := 1.0
		for k := range op.n {
			if k != v {
				together = max(together, op.kappa(v, k))
			}
		}
		variance := 0.0
		for arc := op.arcs.Start[v]; arc < op.arcs.Start[v+1]; arc++ {
			variance += op.p[arc] * (op.law.R2[arc] - together*op.law.U[v]*op.p[arc])
		}
		most = max(most, variance)
	}
	return most
}
