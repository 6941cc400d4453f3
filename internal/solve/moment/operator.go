package moment

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"pushsum/internal/graph/adjacency"
	"pushsum/internal/model/law"
)

// MaxVertices is the size of the largest graph that the operator takes.
const MaxVertices = 4000

// An Operator is Φ* for one graph and protocol, at any q̃. It is safe for
// concurrent use.
type Operator struct {
	layout
	arcs     *adjacency.List
	law      *law.Law
	p        []float64 // the chance of each arc, given its sender
	activity []float64 // Share·U over its largest value: how fast each vertex loses mass
	busiest  float64   // that largest value
	period   int       // the greatest common divisor of the cycles' lengths

	balance     func() balance
	elimination func() *elimination
}

// New returns the operator of a law on a strongly connected graph.
func New(l *law.Law) (*Operator, error) {
	arcs := l.Arcs
	n := arcs.N
	if n < 2 || n > MaxVertices {
		return nil, fmt.Errorf("operator: the graph has %d vertices, and the general operator takes 2 to %d", n, MaxVertices)
	}
	if parts := len(arcs.Components()); parts > 1 {
		return nil, fmt.Errorf("operator: the graph has %d strongly connected components, and must have one", parts)
	}
	if len(l.Factor) != n || len(l.U) != n || len(l.Beta) != n || len(l.R2) != len(arcs.Target) ||
		l.Joint != nil && len(l.Joint) != n*n {
		return nil, errors.New("operator: the protocol's moments are for a graph of another size")
	}
	op := &Operator{layout: newLayout(n), arcs: arcs, law: l, p: arcs.Probabilities(), period: period(arcs)}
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
	op.balance = sync.OnceValue(func() balance { return newBalance(op) })
	op.elimination = sync.OnceValue(func() *elimination { return newElimination(arcs) })
	return op, nil
}

// Gap returns 1 − exp(η₂) at qTilde, and the same qTilde always gives the same
// bits. It has ten digits, with two exceptions. A nearly defective eigenvalue, or
// one along a drift, has eight. Where a sender keeps under a thousandth, the error
// may also be 1e-14 of the most that a vertex sends on average.
func (op *Operator) Gap(ctx context.Context, qTilde float64) (float64, error) {
	return op.Sweep().Gap(ctx, qTilde)
}

// kappa returns κ_ik for i ≠ k.
func (op *Operator) kappa(i, k int) float64 {
	if op.law.Joint != nil {
		return op.law.Joint[i*op.n+k]
	}
	return op.law.Kappa
}

// scatter returns, for an arc from v, the weight of b·bᵀ in E[ℓ_v·ℓ_vᵀ] over
// q̃_v²·U[v], where ℓ_v is column v of L and b is the arc's incidence vector.
func (op *Operator) scatter(v int, arc int32) float64 {
	p := op.p[arc]
	return p * (op.law.R2[arc] - op.law.Beta[v]*p)
}

// noise returns how far from certain the fate of a vertex's mass is, at the most.
func (op *Operator) noise() float64 {
	most := 0.0
	for v := range op.n {
		variance := 0.0
		for arc := op.arcs.Start[v]; arc < op.arcs.Start[v+1]; arc++ {
			variance += op.p[arc] * (op.law.R2[arc] - op.law.U[v]*op.p[arc])
		}
		most = max(most, variance)
	}
	return most
}
