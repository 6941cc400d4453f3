package moment

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"pushsum/internal/numeric/panel"
	"pushsum/internal/numeric/simd"
)

// A balance is a positive weight π for each vertex, with sum 1: the mean mass at
// rest on an undirected graph, and an estimate of it otherwise. Any π gives the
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

func newBalance(op *Operator) balance {
	weight, reverse := make([]float64, op.n), reverseArcs(op.arcs)
	undirected, balanced := isUndirected(op.arcs, reverse), detailedBalance(op.arcs, op.p, reverse)
	// A steep drift along a path is in detailed balance too, but rounding hides that from a search.
	reversible := undirected || balanced != nil && slices.Min(balanced) > skewedBelow*floats.Sum(balanced)
	switch {
	case undirected:
		for v := range weight {
			weight[v] = op.arcs.Strength(v)
		}
	case reversible:
		weight = balanced
	case op.elimination().Work() < 1e9:
		walk := simd.Sparse{Start: op.arcs.Start, Index: op.arcs.Target, Value: op.p}
		op.elimination().Factor(&walk, 0, 1).LeftNullVector(weight)
	default:
		op.estimateVisits(weight)
	}
	floats.Scale(1/slices.Max(weight), weight)
	floats.Div(weight, op.activity)
	b := weightedBalance(op.layout, weight)
	b.reversible, b.undirected = reversible, undirected
	return b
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

// estimateVisits sets visits to where a lazy random walk is after many steps.
func (op *Operator) estimateVisits(visits []float64) {
	next := make([]float64, op.n)
	floats.AddConst(1, visits)
	for range min(2000, 20_000_000/len(op.p)+20) {
		copy(next, visits)
		for v, mass := range visits {
			for arc := op.arcs.Start[v]; arc < op.arcs.Start[v+1]; arc++ {
				next[op.arcs.Target[arc]] += op.p[arc] * mass
			}
		}
		floats.ScaleTo(visits, 0.5, next)
	}
}

// withExcess returns the balance at one q̃. It follows the variance from vertex
// to vertex, and leaves out the covariances.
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
		for v := range b.excess {
			b.excess[v] = max(0, min(b.weight[v], arriving[v]/(op.activity[v]*(2-qTilde*op.law.Factor[v]))))
		}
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
