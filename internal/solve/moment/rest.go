package moment

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"pushsum/internal/numeric/simd"
)

// maxExactRestWork bounds the factorisation for the mass at rest to about a second.
const maxExactRestWork = 1e9

// balanceAtRest returns the balance of the mean mass at rest. A vertex holds as much as
// the walk along the arcs visits it, over how fast it sends.
func (op *Operator) balanceAtRest(ctx context.Context) (balance, error) {
	visits, undirected := op.reversibleVisits()
	reversible := visits != nil
	if !reversible {
		var err error
		if visits, err = op.directedVisits(ctx); err != nil {
			return balance{}, err
		}
	}
	floats.Scale(1/slices.Max(visits), visits)
	floats.Div(visits, op.activity)
	b := weightedBalance(op.layout, visits)
	b.reversible, b.undirected = reversible, undirected
	return b, nil
}

// reversibleVisits returns nil unless the walk can be treated as reversible.
func (op *Operator) reversibleVisits() (visits []float64, undirected bool) {
	visits, undirected = op.arcs.ReversibleVisits(op.p, op.arcs.Reverses())
	// A steep drift along a path is in detailed balance too, but rounding hides that from a search.
	if undirected || visits != nil && slices.Min(visits) > skewedBelow*floats.Sum(visits) {
		return visits, undirected
	}
	return nil, false
}

func (op *Operator) directedVisits(ctx context.Context) ([]float64, error) {
	pattern, err := op.pattern(ctx)
	if err != nil {
		return nil, err
	}
	visits := make([]float64, op.n)
	if pattern.Work() >= maxExactRestWork {
		return visits, op.estimateVisits(ctx, visits)
	}
	walk, err := pattern.Factor(ctx, &simd.Sparse{Start: op.arcs.Start, Index: op.arcs.Target, Value: op.p}, 0, 1)
	if err != nil {
		return nil, err
	}
	walk.LeftNullVector(visits)
	return visits, nil
}

// estimateVisits sets visits to where a lazy random walk is after many steps.
func (op *Operator) estimateVisits(ctx context.Context, visits []float64) error {
	next := make([]float64, op.n)
	floats.AddConst(1, visits)
	for range min(2000, 20_000_000/len(op.p)+20) {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		copy(next, visits)
		for v, mass := range visits {
			for arc := op.arcs.Start[v]; arc < op.arcs.Start[v+1]; arc++ {
				next[op.arcs.Target[arc]] += op.p[arc] * mass
			}
		}
		floats.ScaleTo(visits, 0.5, next)
	}
	return nil
}

// withExcess returns the balance at one q̃. It follows the variance from vertex
// to vertex, and of the covariances it takes in only what the extras add in one step.
func (b balance) withExcess(op *Operator, qTilde float64) balance {
	b.excess = make([]float64, b.layout.N)
	arriving := make([]float64, b.layout.N)
	fromExtras := op.extras.inflowCovariance(b.weight)
	for range min(200, 2_000_000/len(op.p)+2) {
		floats.ScaleTo(arriving, qTilde/op.busiest, fromExtras)
		for v, excess := range b.excess {
			q, mean := qTilde*op.law.Factor[v], b.weight[v]*b.weight[v]
			for arc := op.arcs.Start[v]; arc < op.arcs.Start[v+1]; arc++ {
				p := op.p[arc]
				arriving[op.arcs.Target[arc]] += q * op.activity[v] * p * (op.law.R2[arc]*(mean+excess) - op.law.U[v]*p*mean)
			}
		}
		settled := true
		for v, last := range b.excess {
			b.excess[v] = max(0, min(b.weight[v], arriving[v]/(op.activity[v]*(2-qTilde*op.law.Factor[v]))))
			settled = settled && math.Abs(b.excess[v]-last) <= 1e-3*last // a norm needs few digits
		}
		if settled {
			break
		}
	}
	return b
}
