package moment

import (
	"context"
	"slices"

	"pushsum/internal/numeric/chebyshev"
	"pushsum/internal/numeric/panel"
	"pushsum/internal/numeric/simd"
)

// An adjoint is G(Y) = Y − E[Aᵀ·Y·A] at one q̃, in units of the most that a
// vertex sends on average, so that its size does not depend on q̃ or on ρ. With
// M = E[L] and Q = Mᵀ·Y·M,
//
//	G(Y)_ik = (Mᵀ·Y + Y·M)_ik − κ_ik·Q_ik                         for i ≠ k
//	G(Y)_ii = (Mᵀ·Y + Y·M)_ii − β_i/u_i·Q_ii − Σ_arcs scatter·bᵀYb
//
// less the extras, where b is an arc's incidence vector. It owns work space, so it serves one goroutine.
type adjoint struct {
	op           *Operator
	rest         balance // of the mass at rest
	qTilde, unit float64
	flow         simd.Sparse // Mᵀ, as differences across arcs
	joint        []float64   // κ_ik, packed, or nil if they are all the same
	needsQ       bool        // false if κ and β are all 0, as where one vertex sends one message
	extras       *adjointExtras

	work      panel.Work // Full holds Mᵀ·Y
	diagonal  []float64  // of Y
	scattered []float64  // the last term of each G(Y)_ii
}

func newAdjoint(ctx context.Context, op *Operator) (*adjoint, error) {
	rest, err := op.rest(ctx)
	if err != nil {
		return nil, err
	}
	g := &adjoint{
		op:        op,
		rest:      rest,
		flow:      simd.Sparse{Start: op.arcs.Start, Index: op.arcs.Target, Value: slices.Clone(op.p)},
		work:      op.layout.NewWork(),
		diagonal:  make([]float64, op.n),
		scattered: make([]float64, op.n),
	}
	padding := slices.Repeat(op.arcs.Start[op.n:], op.layout.Panels*width-op.n)
	g.flow.Start = slices.Concat(op.arcs.Start, padding)
	for v, activity := range op.activity {
		for arc := op.arcs.Start[v]; arc < op.arcs.Start[v+1]; arc++ {
			g.flow.Value[arc] *= activity
		}
	}
	g.joint, g.extras = op.packedJoint(op.law.Coupling), newAdjointExtras(op)
	g.needsQ = g.joint != nil || op.law.Kappa != 0 || slices.ContainsFunc(op.law.Beta, func(beta float64) bool { return beta != 0 })
	return g, nil
}

func (g *adjoint) setShare(qTilde float64) { g.qTilde, g.unit = qTilde, qTilde*g.op.busiest }

// kappaInUnits returns the one κ, in G's units, that preconditioners assume.
func (g *adjoint) kappaInUnits() float64 { return max(0, min(1, g.unit*g.op.meanKappa)) }

// apply sets dst = G(y). Both are packed, and they are distinct.
func (g *adjoint) apply(ctx context.Context, dst, y []float64) error {
	return g.applyThen(ctx, y, func(offset int, values []float64) { copy(dst[offset:], values) })
}

func (g *adjoint) inStretches(ctx context.Context) chebyshev.Operator {
	return func(y []float64, use func(offset int, values []float64)) error { return g.applyThen(ctx, y, use) }
}

// applyThen hands G(y) to use a panel at a time, while it is in the cache, with
// the panel's place in a packed matrix. Use may overwrite that panel of y, and
// may be called for several panels at once.
func (g *adjoint) applyThen(ctx context.Context, y []float64, use func(offset int, values []float64)) error {
	layout := g.op.layout
	for v := range g.diagonal {
		g.diagonal[v] = y[layout.Index(v, v)]
	}
	if err := g.extras.read(ctx, y, g.work); err != nil {
		return err
	}
	err := g.work.EachPanel(ctx, func(j int, s panel.Scratch) {
		layout.Unpack(s.First, y, j)
		simd.Differences(layout.Panel(g.work.Full, j), s.First, &g.flow, 0)
		for v := j * width; v < min(g.op.n, (j+1)*width); v++ {
			g.scattered[v] = g.scatterTerm(v, s.First)
		}
	})
	if err != nil {
		return err
	}
	return g.work.EachPanel(ctx, func(j int, s panel.Scratch) { use(layout.Offset(j), g.finishPanel(j, s)) })
}

// finishPanel returns the stored part of panel j of G(Y), given all of Mᵀ·Y.
func (g *adjoint) finishPanel(j int, s panel.Scratch) []float64 {
	layout := g.op.layout
	var own [width]float64
	first := 0
	if !g.needsQ {
		first = j
	}
	layout.TransposedPanel(s.First, g.work.Full, j, first)
	left, right, out := layout.Panel(g.work.Full, j)[j*tile:], s.First[j*tile:], s.Second[j*tile:]
	for c := range min(width, g.op.n-j*width) {
		own[c] = g.diagonalEntry(j*width+c, s.First) - g.scattered[j*width+c]
	}
	switch {
	case g.joint != nil:
		simd.Differences(s.Second, s.First, &g.flow, j*width)
		for at, kappa := range layout.Lower(g.joint, j) {
			out[at] = left[at] + right[at] - g.unit*kappa*out[at]
		}
	case g.op.law.Kappa != 0:
		simd.Differences(s.Second, s.First, &g.flow, j*width)
		simd.Combine(out, []float64{1, 1, -g.unit * g.op.law.Kappa}, [][]float64{left, right, out}, 0)
	default:
		simd.Mix(out, 1, left, 1, right)
	}
	for c := range min(width, g.op.n-j*width) {
		out[c*width+c] = own[c]
	}
	g.extras.subtract(out, j, g.qTilde)
	panel.Mirror(out)
	return out
}

// scatterTerm returns Σ scatter·bᵀYb over the arcs from v, given v's panel of Y.
func (g *adjoint) scatterTerm(v int, y []float64) float64 {
	sum := 0.0
	for arc := g.op.arcs.Start[v]; arc < g.op.arcs.Start[v+1]; arc++ {
		w := int(g.op.arcs.Target[arc])
		sum += g.op.scatter[arc] * g.across(v, w, y[w*width+v%width])
	}
	return g.qTilde * sum
}

// diagonalEntry returns (Mᵀ·Y + Y·M − β/u·Q)_vv, given v's panel of Y·M.
func (g *adjoint) diagonalEntry(v int, product []float64) float64 {
	column := product[v%width:]
	own, q := column[v*width], 0.0
	if g.op.law.Beta[v] == 0 {
		return 2 * own
	}
	for arc := g.op.arcs.Start[v]; arc < g.op.arcs.Start[v+1]; arc++ {
		q += g.flow.Value[arc] * (own - column[g.op.arcs.Target[arc]*width])
	}
	return 2*own - g.unit/g.op.law.U[v]*g.op.law.Beta[v]*q
}

// across returns bᵀYb for b = e_v − e_w, given y_vw.
func (g *adjoint) across(v, w int, between float64) float64 {
	return (g.diagonal[v] - between) + (g.diagonal[w] - between)
}
