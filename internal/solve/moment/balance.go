package moment

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"pushsum/internal/numeric/panel"
)

// A balance is a positive weight π for each vertex, with sum 1: the mean mass at
// rest, or an estimate of it. Any π gives the
// same gap. This one makes G nearly self-adjoint in Σ π_i·π_k·y_ik², so that a
// small residual means a small error.
type balance struct {
	layout                    panel.Layout
	weight, root, inverseRoot []float64 // π, √π and 1/√π, padded with zeros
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
	total := floats.Sum(weight)
	for v, w := range weight {
		b.weight[v] = max(least, w/total)
		b.root[v] = math.Sqrt(b.weight[v])
		b.inverseRoot[v] = 1 / b.root[v]
	}
	return b
}

// centre adds to a packed matrix the 1·vᵀ + v·1ᵀ that makes its norm least.
// With no excess, that makes Y·π zero.
func (b balance) centre(y []float64) {
	mean := make([]float64, len(b.weight))
	for j := range b.layout.Panels {
		lower := b.layout.Lower(y, j)
		columnWeight := (*[width]float64)(b.weight[j*width:])
		var columnMean [width]float64
		for i := j * width; i < b.layout.N; i++ {
			row, sum := (*[width]float64)(lower[(i-j*width)*width:]), 0.0
			for c := range row {
				sum += columnWeight[c] * row[c]
				columnMean[c] += b.weight[i] * row[c]
			}
			if i >= (j+1)*width {
				mean[i] += sum
			}
		}
		floats.Add(mean[j*width:(j+1)*width], columnMean[:])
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
	for j := range b.layout.Panels {
		lower, columnMean := b.layout.Lower(y, j), mean[j*width:min(b.layout.N, (j+1)*width)]
		for i := j * width; i < b.layout.N; i++ {
			row := lower[(i-j*width)*width:][:len(columnMean)]
			for c := range row {
				row[c] -= mean[i] + columnMean[c]
			}
		}
	}
}

// toBalanced scales a packed matrix so that the plain inner product of the
// arrays is the weighted one.
func (b balance) toBalanced(y []float64) {
	b.scale(y, b.root, math.Sqrt2)
	for v := range b.layout.N {
		y[b.layout.Index(v, v)] *= b.stretch(v)
	}
}

// fromBalanced undoes toBalanced.
func (b balance) fromBalanced(y []float64) {
	b.scale(y, b.inverseRoot, 1/math.Sqrt2)
	for v := range b.layout.N {
		y[b.layout.Index(v, v)] /= b.stretch(v)
	}
}

// purify takes from a balanced matrix what rounding has added outside G's
// domain: a part that is not centred, and one that is not symmetric.
func (b balance) purify(y []float64) {
	b.fromBalanced(y)
	b.layout.MirrorAll(y)
	b.centre(y)
	b.toBalanced(y)
}

func (b balance) stretch(v int) float64 { return math.Sqrt(1 + b.excess[v]/b.weight[v]/b.weight[v]) }

// scale multiplies y_ik by factor[i]·factor[k], and by twice as well in the
// tiles that stand for their transposes too.
func (b balance) scale(y, factor []float64, twice float64) {
	for j := range b.layout.Panels {
		lower, columnFactor := b.layout.Lower(y, j), (*[width]float64)(factor[j*width:])
		for r, rowFactor := range factor[j*width:] {
			if r >= width {
				rowFactor *= twice
			}
			row := (*[width]float64)(lower[r*width:])
			for c := range row {
				row[c] *= rowFactor * columnFactor[c]
			}
		}
	}
}
