package moment

import (
	"context"
	"sort"

	"pushsum/internal/model/law"
	"pushsum/internal/numeric/panel"
	"pushsum/internal/numeric/simd"
)

// pairWork is the work of one pair's four scattered reads, in a plan's units times N.
const pairWork = 12

// work returns what the extras add to the work of applying G.
func (e *extras) work() float64 {
	n := float64(e.arcs.N)
	work := pairWork * float64(len(e.pairs)) / n
	for _, p := range e.products {
		arcs := 0
		for _, mean := range p.Mean {
			if mean != 0 {
				arcs++
			}
		}
		work += productWork(e.arcs.N, arcs)
	}
	return work
}

// adjointExtras are the extras' part of E[Lᵀ·Y·L], in G's units over q̃.
type adjointExtras struct {
	*extras
	layout  panel.Layout
	busiest float64
	flows   []simd.Sparse // each product's Mᵀ, over busiest
	joints  [][]float64   // each product's κ_ik, packed, or nil
	columns []int32       // the entry (i, k), with i ≥ k, is at columns[k] + i·width

	ofProducts []float64 // packed
	ofPairs    []float64 // Value·b_Aᵀ·Y·b_B for each pair
}

func newAdjointExtras(op *Operator) *adjointExtras {
	e := &adjointExtras{extras: op.extras, layout: op.layout, busiest: op.busiest}
	for _, p := range e.products {
		e.flows = append(e.flows, op.sparseFlow(func(_ int, arc int32) float64 { return p.Mean[arc] / op.busiest }))
		e.joints = append(e.joints, op.packedJoint(p.Coupling))
	}
	if len(e.products) > 0 {
		e.ofProducts = make([]float64, e.layout.PackedSize())
	}
	e.ofPairs, e.columns = make([]float64, len(e.pairs)), make([]int32, e.layout.N)
	for k := range e.columns {
		e.columns[k] = int32(e.layout.Index(k, k) - k*width)
	}
	return e
}

// read works out the extras' part for y, which it does not need afterwards.
func (e *adjointExtras) read(ctx context.Context, y []float64, work panel.Work) error {
	if len(e.pairs) > 0 {
		e.layout.EachPanel(func(j int) { e.readPairs(y, j) })
	}
	clear(e.ofProducts)
	for t := range e.products {
		err := work.EachPanel(ctx, func(j int, s panel.Scratch) {
			e.layout.Unpack(s.First, y, j)
			simd.Differences(e.layout.Panel(work.Full, j), s.First, &e.flows[t], 0)
		})
		if err != nil {
			return err
		}
		err = work.EachPanel(ctx, func(j int, s panel.Scratch) {
			e.layout.TransposedPanel(s.First, work.Full, j, 0)
			simd.Differences(s.Second, s.First, &e.flows[t], j*width)
			e.addProduct(t, j, s.Second[j*tile:])
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// readPairs works out the pairs whose first sender is in one panel.
func (e *adjointExtras) readPairs(y []float64, which int) {
	at := func(i, k int32) float64 { return y[e.columns[min(i, k)]+max(i, k)*width] }
	for t, end := e.firstPair(which*width), e.firstPair((which+1)*width); t < end; t++ {
		pair := e.pairs[t]
		i, j, k, l := e.sender[pair.A], e.arcs.Target[pair.A], e.sender[pair.B], e.arcs.Target[pair.B]
		e.ofPairs[t] = pair.Value / e.busiest * ((at(i, k) - at(i, l)) - (at(j, k) - at(j, l)))
	}
}

// addProduct takes in the stored part of panel j of product t's Mᵀ·Y·M.
func (e *adjointExtras) addProduct(t, j int, q []float64) {
	p, total := &e.products[t], e.layout.Lower(e.ofProducts, j)
	for c := range min(width, e.layout.N-j*width) {
		at := c*width + c
		total[at] += e.busiest * p.Self[j*width+c] * q[at]
		q[at] = 0
	}
	if e.joints[t] == nil {
		simd.Mix(total, 1, total, e.busiest*p.Kappa, q)
		return
	}
	for at, kappa := range e.layout.Lower(e.joints[t], j) {
		total[at] += e.busiest * kappa * q[at]
	}
}

// subtract takes what read has found from the stored part of panel j of G(Y).
// In the diagonal tile, only the lower half is right afterwards.
func (e *adjointExtras) subtract(out []float64, j int, qTilde float64) {
	if e.ofProducts != nil {
		simd.Mix(out, 1, out, -qTilde, e.layout.Lower(e.ofProducts, j))
	}
	// A < B, so A's sender is the column, and the pairs come in the order of the panels.
	for t, end := e.firstPair(j*width), e.firstPair((j+1)*width); t < end; t++ {
		i, k := int(e.sender[e.pairs[t].A]), int(e.sender[e.pairs[t].B])
		term := qTilde * e.ofPairs[t]
		if i == k {
			term *= 2
		}
		out[(k-j*width)*width+i%width] -= term
	}
}

// firstPair returns the first pair whose arc A is from v or a later vertex.
func (e *adjointExtras) firstPair(v int) int {
	arc := e.arcs.Start[min(v, e.layout.N)]
	return sort.Search(len(e.pairs), func(t int) bool { return e.pairs[t].A >= arc })
}

// sparseFlow returns the matrix that takes differences across the arcs, with
// these weights. It leaves out the arcs whose weight is 0.
func (op *Operator) sparseFlow(weight func(v int, arc int32) float64) simd.Sparse {
	flow := simd.Sparse{Start: make([]int32, op.layout.Panels*width+1)}
	for v := range op.layout.Panels * width {
		for arc := op.arcs.Start[min(v, op.n)]; arc < op.arcs.Start[min(v+1, op.n)]; arc++ {
			if w := weight(v, arc); w != 0 {
				flow.Index, flow.Value = append(flow.Index, op.arcs.Target[arc]), append(flow.Value, w)
			}
		}
		flow.Start[v+1] = int32(len(flow.Index))
	}
	return flow
}

// packedJoint returns κ_ik below the diagonal of a packed matrix, or nil if they are all the same.
func (op *Operator) packedJoint(c law.Coupling) []float64 {
	if c.Joint == nil {
		return nil
	}
	joint := make([]float64, op.layout.PackedSize())
	for i := range op.n {
		for k := range i {
			joint[op.layout.Index(i, k)] = c.Between(i, k, op.n)
		}
	}
	return joint
}
