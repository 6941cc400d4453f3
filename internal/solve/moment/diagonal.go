package moment

import (
	"context"
	"slices"

	"pushsum/internal/numeric/simd"
	"pushsum/internal/numeric/sparse"
)

const (
	// response is about the y_vv that the Lyapunov equation gives for r_vv = 1 at a vertex of
	// activity 1. It is ½ on a dense graph, and more where a walk often comes back.
	response = 0.7
	// leastKept stands in for what the modes off the diagonal keep, once the diagonal keeps nothing.
	leastKept = 1e-3
)

// A diagonalSystem mends what the Lyapunov equation gets most wrong. Near q̃ = 1, mass that has
// met moves on together, so Y's diagonal is nearly a walk of its own. The term scatter·bᵀYb cancels all
// but a part, kept, of the diagonal's tie to the other entries, and adds differences along the diagonal:
//
//	G(Y)_vv ≈ kept_v·(Mᵀ·Y + Y·M)_vv + q̃·Σ_arcs scatter·(y_vv − y_ww)
//
// With y_vv ≈ response·f_v/activity_v for the first term's f_v, that is a sparse system of N
// unknowns. It takes no time beside the ADI, and saves up to three iterations in four.
type diagonalSystem struct {
	op           *Operator
	factor       *sparse.LU // of the system for f/activity, with each row over kept·activity
	kept         []float64
	visits       []float64 // nearly the weights in which the system is symmetric
	panel, saved []float64
}

// newDiagonalSystem returns nil if there is little to mend, or if the graph is not one that the approximation suits.
func newDiagonalSystem(ctx context.Context, g *adjoint, pattern *sparse.Pattern) (*diagonalSystem, error) {
	op := g.op
	if !g.rest.isTame() {
		return nil, nil
	}
	kept, visits := make([]float64, op.n), make([]float64, op.n)
	flow := simd.Sparse{Start: op.arcs.Start, Index: op.arcs.Target, Value: slices.Clone(op.scatter)}
	for v, activity := range op.activity {
		row, cancelled := flow.Value[flow.Start[v]:flow.Start[v+1]], 0.0
		for k := range row {
			row[k] = g.qTilde * max(0, row[k]) / activity
			cancelled += row[k]
		}
		kept[v] = max(leastKept, 1-cancelled)
		visits[v] = g.rest.weight[v] * activity * kept[v] / max(leastKept, cancelled)
		for k := range row {
			row[k] *= response / kept[v]
		}
	}
	if slices.Min(kept) > 0.4 {
		return nil, nil
	}
	factor, err := pattern.Factor(ctx, &flow, 1, 1)
	if err != nil {
		return nil, err
	}
	return &diagonalSystem{op, factor, kept, visits, make([]float64, op.layout.PanelSize()), make([]float64, op.n)}, nil
}

// correct improves on lyapunov, which sets dst from r.
func (d *diagonalSystem) correct(dst, r []float64, lyapunov func() error) error {
	op := d.op
	for v, activity := range op.activity {
		d.saved[v] = r[op.layout.Index(v, v)]
		d.panel[v*width] = d.saved[v] / (d.kept[v] * activity)
	}
	d.factor.Solve(d.panel)
	if !op.extras.isEmpty() {
		// Extras, such as an exchange, can also free the entries beside the diagonal from it. So only the diagonal moves.
		err := lyapunov()
		for v, activity := range op.activity {
			dst[op.layout.Index(v, v)] += response * (d.panel[v*width] - d.saved[v]/activity)
		}
		return err
	}
	// In the paper's form the noise is all on the diagonal, so f is the right side that the equation needs there.
	for v, activity := range op.activity {
		r[op.layout.Index(v, v)] = d.panel[v*width] * activity
	}
	err := lyapunov()
	for v, saved := range d.saved {
		r[op.layout.Index(v, v)] = saved
	}
	return err
}

// correctForward is the transpose of correct, for the forward operator.
func (d *diagonalSystem) correctForward(rest balance, dst, r []float64, lyapunov func() error) error {
	op := d.op
	if err := lyapunov(); err != nil {
		return err
	}
	if op.extras.isEmpty() {
		rest.centre(dst)
	}
	for v, activity := range op.activity {
		if d.saved[v] = r[op.layout.Index(v, v)]; op.extras.isEmpty() {
			d.saved[v] = activity * dst[op.layout.Index(v, v)]
		}
		d.panel[v*width] = d.saved[v] * rest.weight[v] * rest.weight[v] / d.visits[v]
	}
	d.factor.Solve(d.panel)
	for v, activity := range op.activity {
		solved := d.panel[v*width] * d.visits[v] / (rest.weight[v] * rest.weight[v] * d.kept[v] * activity)
		if own := &dst[op.layout.Index(v, v)]; op.extras.isEmpty() {
			*own = solved
		} else {
			*own += response * (solved - d.saved[v]/activity)
		}
	}
	return nil
}
