package moment

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"pushsum/internal/graph/adjacency"
	"pushsum/internal/numeric/chebyshev"
	"pushsum/internal/numeric/eigen"
	"pushsum/internal/numeric/panel"
	"pushsum/internal/numeric/simd"
)

// A forward is I − Φ* on packed matrices, in the units of the adjoint G whose work space it uses.
//
// It works on x_ik/(π_i·π_k), where π is the mass at rest. In those terms M takes differences
// across the arcs that come in, as Mᵀ does across those that go out, so G's preconditioners serve it too.
type forward struct {
	g      *adjoint
	terms  []forwardTerm
	sender []int32
	ratio  []float64 // π of each arc's sender over π of its recipient
	image  []float64 // packed; nil until a polynomial needs it
}

// A forwardTerm is linear·(M·X + X·Mᵀ) − M·(κ∘X)·Mᵀ for the M of one product.
type forwardTerm struct {
	linear, kappa float64
	self          []float64 // κ_vv
	joint         []float64 // if not nil, X is multiplied by this first; its diagonal is 0
	flow          simd.Sparse
	leak          []float64 // what M's diagonal has beyond the differences; all 0 if π is at rest under M
}

func newForward(g *adjoint) *forward {
	op, mass := g.op, g.rest.weight
	f := &forward{g: g, sender: op.arcs.Senders(), ratio: make([]float64, len(op.p))}
	byRecipient := make([]int32, len(op.p))
	for arc, v := range f.sender {
		f.ratio[arc], byRecipient[arc] = mass[v]/mass[op.arcs.Target[arc]], int32(arc)
	}
	adjacency.SortPairs(byRecipient, op.n, func(arc int32) (int, int) { return int(op.arcs.Target[arc]), int(f.sender[arc]) })

	mean := f.newTerm(op.meanProduct(), byRecipient)
	if mean.joint == nil {
		mean.linear = 1
	} else {
		f.terms = append(f.terms, forwardTerm{linear: 1, self: make([]float64, op.n), flow: mean.flow, leak: mean.leak})
	}
	f.terms = append(f.terms, mean)
	for _, p := range op.extras.products {
		f.terms = append(f.terms, f.newTerm(p, byRecipient))
	}
	return f
}

func (f *forward) newTerm(p product, byRecipient []int32) forwardTerm {
	op := f.g.op
	t := forwardTerm{kappa: p.Kappa, self: p.Self, joint: op.packedJoint(p.Coupling), leak: make([]float64, op.n)}
	if t.joint != nil {
		t.kappa = 1
		op.layout.MirrorAll(t.joint)
	}
	t.flow.Start = make([]int32, op.layout.Panels*width+1)
	for v := range op.layout.Panels * width {
		for ; len(byRecipient) > 0 && int(op.arcs.Target[byRecipient[0]]) == v; byRecipient = byRecipient[1:] {
			if arc := byRecipient[0]; p.Mean[arc] != 0 {
				t.flow.Index, t.flow.Value = append(t.flow.Index, f.sender[arc]), append(t.flow.Value, p.Mean[arc]/op.busiest*f.ratio[arc])
			}
		}
		t.flow.Start[v+1] = int32(len(t.flow.Index))
	}
	for v, sent := range p.sent {
		sent /= op.busiest
		if leak := sent - floats.Sum(t.flow.Value[t.flow.Start[v]:t.flow.Start[v+1]]); math.Abs(leak) > roundingOfMoments*sent {
			t.leak[v] = leak
		}
	}
	return t
}

func (f *forward) meanFlow() *simd.Sparse { return &f.terms[0].flow }

// times sets a panel to M times another, from the row first on.
func (t *forwardTerm) times(dst, src []float64, first int) {
	simd.Differences(dst, src, &t.flow, first)
	for v := first; v < len(t.leak); v++ {
		if t.leak[v] != 0 {
			floats.AddScaled(dst[v*width:][:width], t.leak[v], src[v*width:][:width])
		}
	}
}

// apply sets dst to the image of x. Both are packed, and they are distinct.
func (f *forward) apply(ctx context.Context, dst, x []float64) error {
	g, layout := f.g, f.g.op.layout
	for v := range g.diagonal {
		g.diagonal[v] = x[layout.Index(v, v)]
	}
	clear(dst)
	for i := range f.terms {
		t := &f.terms[i]
		err := g.work.EachPanel(ctx, func(j int, s panel.Scratch) {
			layout.Unpack(s.First, x, j)
			if t.joint != nil {
				layout.Unpack(s.Second, t.joint, j)
				floats.Mul(s.First, s.Second)
			}
			t.times(layout.Panel(g.work.Full, j), s.First, 0)
		})
		if err != nil {
			return err
		}
		if err := g.work.EachPanel(ctx, func(j int, s panel.Scratch) { f.addPanel(layout.Lower(dst, j), t, j, s) }); err != nil {
			return err
		}
	}
	f.subtractScattered(dst, x)
	layout.MirrorAll(dst)
	return nil
}

// addPanel adds a term to the stored part of panel j, given all of M·X.
func (f *forward) addPanel(out []float64, t *forwardTerm, j int, s panel.Scratch) {
	g, layout := f.g, f.g.op.layout
	layout.TransposedPanel(s.First, g.work.Full, j, 0)
	if t.linear != 0 {
		simd.Combine(out, []float64{1, t.linear, t.linear}, [][]float64{out, layout.Panel(g.work.Full, j)[j*tile:], s.First[j*tile:]}, 0)
	}
	if !g.needsQ && t.linear != 0 {
		return
	}
	// This turns X·Mᵀ into (κ∘X)·Mᵀ, which differ by a multiple and by X's diagonal.
	simd.Scale(s.First, t.kappa, s.First)
	counted := t.kappa
	if t.joint != nil {
		counted = 0
	}
	for v := j * width; v < min(g.op.n, (j+1)*width); v++ {
		column, own := s.First[v%width:], t.leak[v]
		for arc := t.flow.Start[v]; arc < t.flow.Start[v+1]; arc++ {
			k := t.flow.Index[arc]
			column[k*width] -= (t.self[k] - counted) * g.diagonal[k] * t.flow.Value[arc]
			own += t.flow.Value[arc]
		}
		column[v*width] += (t.self[v] - counted) * g.diagonal[v] * own
	}
	t.times(s.Second, s.First, j*width)
	simd.Mix(out, 1, out, -g.unit, s.Second[j*tile:])
}

// subtractScattered takes off the terms that touch four entries each. In the diagonal tiles, it keeps only the lower half right.
func (f *forward) subtractScattered(dst, x []float64) {
	g, op := f.g, f.g.op
	at := func(i, k int32) int32 { return g.extras.columns[min(i, k)] + max(i, k)*width }
	for arc, i := range f.sender {
		j, r, weight := op.arcs.Target[arc], f.ratio[arc], g.qTilde*op.scatter[arc]*g.diagonal[i]
		dst[at(i, i)] -= weight
		dst[at(i, j)] += weight * r
		dst[at(j, j)] -= weight * r * r
	}
	subtractBothWays := func(i, k int32, value float64) {
		if i == k {
			value *= 2
		}
		dst[at(i, k)] -= value
	}
	for _, pair := range op.extras.pairs {
		i, j, k, l := f.sender[pair.A], op.arcs.Target[pair.A], f.sender[pair.B], op.arcs.Target[pair.B]
		weight, a, b := g.qTilde*pair.Value/op.busiest*x[at(i, k)], f.ratio[pair.A], f.ratio[pair.B]
		subtractBothWays(i, k, weight)
		subtractBothWays(i, l, -weight*b)
		subtractBothWays(j, k, -weight*a)
		subtractBothWays(j, l, weight*a*b)
	}
}

func (f *forward) inStretches(ctx context.Context) chebyshev.Operator {
	layout := f.g.op.layout
	if f.image == nil {
		f.image = make([]float64, layout.PackedSize())
	}
	return func(x []float64, use func(offset int, values []float64)) error {
		if err := f.apply(ctx, f.image, x); err != nil {
			return err
		}
		layout.EachPanel(func(j int) { use(layout.Offset(j), layout.Lower(f.image, j)) })
		return nil
	}
}

// inBalance returns the operator in the norm that is dual to b's, which must have the weights of the mass at rest.
// Centring with no excess makes the rows of X add up to zero.
func (f *forward) inBalance(ctx context.Context, b balance) eigen.Operator {
	layout, rest := f.g.op.layout, f.g.rest
	stretch := func(x []float64, power float64) {
		for v := range layout.N {
			x[layout.Index(v, v)] *= math.Pow(b.stretch(v), power)
		}
	}
	encode := func(x []float64) {
		rest.toBalanced(x)
		stretch(x, -1)
	}
	decode := func(x []float64) {
		stretch(x, 1)
		rest.fromBalanced(x)
	}
	apply := func(w, v []float64) error {
		layout.MirrorAll(v)
		rest.centre(v)
		if err := f.apply(ctx, w, v); err != nil {
			return err
		}
		encode(v)
		encode(w)
		return nil
	}
	return eigen.Operator{Apply: apply, Decode: decode, Purify: func(x []float64) {
		decode(x)
		layout.MirrorAll(x)
		encode(x)
	}}
}
