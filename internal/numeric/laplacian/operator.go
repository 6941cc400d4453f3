// Package laplacian works with the generator K of a reversible walk on a large graph, by
// products with it alone. It finds the ends of K's spectrum and the modes there, and
// applies functions of K to a panel of vectors. The constant mode is always left out.
//
// No result depends on the number of cores.
package laplacian

import (
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"pushsum/internal/base/parallel"
	"pushsum/internal/numeric/simd"
)

// Width is the number of vectors in a panel.
const Width = simd.PanelWidth

// pieceRows rows of a few panels fit in one core's own cache.
const pieceRows = 512

// An Operator is (K·z)_v = Σ Flow.Value·(z_v − z_w), over the arcs from v to w. It is symmetric
// in the inner product Σ Mass·x·y. The masses add up to 1, and no row's values to more than 1,
// so the eigenvalues lie in [0, 2]. It is safe for concurrent use.
type Operator struct {
	Flow simd.Sparse
	Mass []float64

	passes atomic.Int64 // in single vectors' worth
}

// N returns the number of vertices.
func (op *Operator) N() int { return len(op.Mass) }

// Fresh returns the same operator, with no work counted.
func (op *Operator) Fresh() *Operator { return &Operator{Flow: op.Flow, Mass: op.Mass} }

// A product with a panel takes about as long as this many with single vectors.
const vectorsInPanel = 3

// Work returns the number of products with a panel so far, or their worth.
func (op *Operator) Work() float64 { return float64(op.passes.Load()) / vectorsInPanel }

// Count adds work that takes as long as so many products with a panel.
func (op *Operator) Count(products int) { op.passes.Add(int64(products) * vectorsInPanel) }

// NewPanel returns a panel of zeros.
func (op *Operator) NewPanel() []float64 { return allocate(op.N() * Width) }

// Rows returns the rows from to to−1 of a panel.
func Rows(panel []float64, from, to int) []float64 { return panel[from*Width : to*Width] }

// Row returns one row of a panel.
func Row(panel []float64, v int) *[Width]float64 { return (*[Width]float64)(panel[v*Width:]) }

// EachPiece calls do on stretches of the vertices, on all cores if that pays.
func (op *Operator) EachPiece(do func(from, to int)) {
	const fewArcs = 30_000 // for which a pass takes no longer than waking a core
	pieces, workers := op.pieces(), 1
	if len(op.Flow.Index) > fewArcs {
		workers = parallel.Workers(pieces)
	}
	parallel.Sweep(workers, pieces, func(_, piece int) { do(piece*pieceRows, min(op.N(), (piece+1)*pieceRows)) })
}

func (op *Operator) pieces() int { return (op.N() + pieceRows - 1) / pieceRows }

// Sums returns the total of the numbers that add finds in each piece.
func (op *Operator) Sums(count int, add func(sums []float64, from, to int)) []float64 {
	parts, total := make([]float64, op.pieces()*count), make([]float64, count)
	op.EachPiece(func(from, to int) { add(parts[from/pieceRows*count:][:count], from, to) })
	for ; len(parts) > 0; parts = parts[count:] {
		floats.Add(total, parts[:count])
	}
	return total
}

// Apply sets the panel dst to the product of src with K, or with K's arcs under other values.
func (op *Operator) Apply(dst, src, values []float64) {
	flow := simd.Sparse{Start: op.Flow.Start, Index: op.Flow.Index, Value: values}
	op.EachPiece(func(from, to int) {
		clear(Rows(dst, from, to))
		simd.Recur(dst, src, &flow, from, to, 1, 0, 0)
	})
	op.Count(1)
}

// Gram returns xᵀ·diag(weights)·y for two panels.
func (op *Operator) Gram(x, y, weights []float64) *simd.Tile {
	op.Count(1)
	return (*simd.Tile)(op.Sums(Width*Width, func(sums []float64, from, to int) {
		simd.AddGram((*simd.Tile)(sums), Rows(x, from, to), Rows(y, from, to), weights[from:to])
	}))
}

// Multiply sets the panel dst to src·t. The two may be the same.
func (op *Operator) Multiply(dst, src []float64, t *simd.Tile) {
	op.EachPiece(func(from, to int) { simd.Multiply(Rows(dst, from, to), Rows(src, from, to), t) })
	op.Count(1)
}

// centre takes the constant mode out of a panel.
func (op *Operator) centre(panel []float64) {
	mean := (*[Width]float64)(op.Sums(Width, func(sums []float64, from, to int) {
		var sum [Width]float64
		for v := from; v < to; v++ {
			mass := op.Mass[v]
			for c, z := range Row(panel, v) {
				sum[c] += mass * z
			}
		}
		copy(sums, sum[:])
	}))
	means := make([]float64, 0, pieceRows*Width)
	for range min(pieceRows, op.N()) {
		means = append(means, mean[:]...)
	}
	op.EachPiece(func(from, to int) { simd.Mix(Rows(panel, from, to), 1, Rows(panel, from, to), -1, means) })
}
