package moment

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"pushsum/internal/numeric/panel"
	"pushsum/internal/numeric/simd"
)

// A balance is a positive weight π for each vertex, with sum 1: the mean mass at
// rest, or an estimate of it. Any π gives the
// same gap. This one makes G nearly self-adjoint in Σ π_i·π_k·y_ik², so that a
// small residual means a small error.
type balance struct {
	layout                    panel.Layout
	weight, root, inverseRoot []float64 // π, √π and 1/√π, padded with zeros
	one, zero                 []float64 // 1 for each vertex, padded likewise, and all zeros
	// reversible says that the mean dynamics have real eigenvalues. That is so if the
	// graph is undirected, and also if only its weights differ in the two directions.
	reversible, undirected bool
	// excess is what the weight of y_ii has beyond π_i². It is the variance of the
	// mass at rest, which is far the larger part beside a hub or for q̃ near 1.
	excess []float64
}

func uniformBalance(l panel.Layout) balance {
	return weightedBalance(l, slices.Repeat([]float64{1}, l.N))
}

func weightedBalance(l panel.Layout, weight []float64) balance {
	const least = 1e-152 // the square of a weight must not underflow
	size := l.Panels * width
	b := balance{layout: l, weight: make([]float64, size), root: make([]float64, size), inverseRoot: make([]float64, size), excess: make([]float64, l.N)}
	b.one, b.zero = make([]float64, size), make([]float64, size)
	total := floats.Sum(weight)
	for v, w := range weight {
		b.weight[v] = max(least, w/total)
		b.root[v] = math.Sqrt(b.weight[v])
		b.inverseRoot[v], b.one[v] = 1/b.root[v], 1
	}
	return b
}

// centre adds to a packed matrix the 1·vᵀ + v·1ᵀ that makes its norm least.
// With no excess, that makes Y·π zero.
func (b balance) centre(y []float64) { b.shiftAndScale(y, b.centring(y), b.one, 1) }

// centring returns the v for which centre takes 1·vᵀ + v·1ᵀ away.
func (b balance) centring(y []float64) []float64 {
	// Each panel has sums of its own, which are then added in order.
	parts := make([]float64, b.layout.PackedSize()/width)
	partOf := func(j int) []float64 { return parts[b.layout.Offset(j)/width : b.layout.Offset(j+1)/width] }
	b.layout.EachPanel(func(j int) {
		var columnSums [width]float64
		simd.Margins(partOf(j), columnSums[:], b.layout.Lower(y, j), b.weight[j*width:], b.weight[j*width:])
		copy(partOf(j), columnSums[:]) // they include the diagonal tile's rows
	})
	mean := make([]float64, len(b.weight))
	for j := range b.layout.Panels {
		floats.Add(mean[j*width:], partOf(j))
	}
	// The best v_i is (π_i·(mean_i − π·v) + excess_i·y_ii) / (π_i + 2·excess_i).
	sum, count := 0.0, 1.0
	for i, excess := range b.excess {
		mean[i] = (b.weight[i]*mean[i] + excess*y[b.layout.Index(i, i)]) / (b.weight[i] + 2*excess)
		sum += b.weight[i] * mean[i]
		count += b.weight[i] * b.weight[i] / (b.weight[i] + 2*excess)
	}
	for i, excess := range b.excess {
		mean[i] -= sum / count * b.weight[i] / (b.weight[i] + 2*excess)
	}
	return mean
}

// toBalanced centres a packed matrix, and scales it so that the plain inner
// product of the arrays is the weighted one.
func (b balance) toBalanced(y []float64) {
	b.shiftAndScale(y, b.centring(y), b.root, math.Sqrt2)
	for v := range b.layout.N {
		y[b.layout.Index(v, v)] *= b.stretch(v)
	}
}

// fromBalanced undoes the scaling.
func (b balance) fromBalanced(y []float64) {
	b.shiftAndScale(y, b.zero, b.inverseRoot, 1/math.Sqrt2)
	for v := range b.layout.N {
		y[b.layout.Index(v, v)] /= b.stretch(v)
	}
}

// purify takes from a balanced matrix what rounding has added outside G's
// domain: a part that is not centred, and one that is not symmetric.
func (b balance) purify(y []float64) {
	b.fromBalanced(y)
	b.layout.MirrorAll(y)
	b.toBalanced(y)
}

func (b balance) stretch(v int) float64 { return math.Sqrt(1 + b.excess[v]/b.weight[v]/b.weight[v]) }

// shiftAndScale takes shift[i] + shift[k] from y_ik, and multiplies it by factor[i]·factor[k],
// and by twice as well in the tiles that stand for their transposes too.
func (b balance) shiftAndScale(y, shift, factor []float64, twice float64) {
	b.layout.EachPanel(func(j int) {
		lower, shift, factor := b.layout.Lower(y, j), shift[j*width:], factor[j*width:]
		var below [width]float64
		floats.ScaleTo(below[:], twice, factor[:width])
		simd.ShiftAndScale(lower[:tile], shift, factor, shift, factor)
		simd.ShiftAndScale(lower[tile:], shift[width:], factor[width:], shift, below[:])
	})
}
