package sparse

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"pushsum/internal/numeric/simd"
)

// An LU solves systems with the matrix F = Shift·I + Slope·D, where D is the
// Laplacian that [simd.Differences] applies.
type LU struct {
	Shift, Slope float64
	sums         simd.Sparse
	rows         []int32
	scales       []float64
}

// Factor takes each pivot from its row's sum (Grassmann, Taksar and Heyman,
// Operations Research 33, 1985). With a positive slope nothing is then subtracted,
// so even a tiny shift keeps its digits. The flow has the pattern's arcs.
func (p *Pattern) Factor(ctx context.Context, flow *simd.Sparse, shift, slope float64) (*LU, error) {
	n := len(p.rows) / 2
	value, scales := make([]float64, len(p.index)), slices.Repeat([]float64{1}, 2*n)
	row, rowSum, backSum := make([]float64, n), make([]float64, n), make([]int, n)
	for r, v := range p.rows[:n] {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		for arc := flow.Start[v]; arc < flow.Start[v+1]; arc++ {
			row[flow.Index[arc]] = slope * flow.Value[arc]
		}
		rowSum[v] = shift
		for k := p.start[r]; k < p.start[r+1]; k++ {
			w := p.index[k]
			back := backSum[w]
			multiple := row[w] * scales[back]
			value[k], row[w] = multiple, 0
			rowSum[v] += multiple * rowSum[w]
			upper := value[p.start[back]:p.start[back+1]]
			for at, column := range p.index[p.start[back]:p.start[back+1]] {
				row[column] += multiple * upper[at]
			}
		}
		back, pivot := 2*n-1-r, rowSum[v]
		for k := p.start[back]; k < p.start[back+1]; k++ {
			value[k], row[p.index[k]] = row[p.index[k]], 0
			pivot += value[k]
		}
		row[v], backSum[v], scales[back] = 0, back, 1/pivot
	}
	return &LU{shift, slope, simd.Sparse{Start: p.start, Index: p.index, Value: value}, p.rows, scales}, nil
}

// Solve multiplies a panel by F⁻¹.
func (f *LU) Solve(panel []float64) {
	simd.Accumulate(panel, panel, &f.sums, f.rows, f.scales)
}

// LeftNullVector sets x, which is zero, to a positive solution of xᵀ·F = 0, for a shift of 0.
func (f *LU) LeftNullVector(x []float64) {
	n := len(x)
	x[f.rows[n-1]] = 1
	for r, v := range slices.Backward(f.rows[:n]) {
		if x[v] > 1e100 {
			floats.Scale(1/x[v], x)
		}
		for k := f.sums.Start[r]; k < f.sums.Start[r+1]; k++ {
			x[f.sums.Index[k]] += f.sums.Value[k] * x[v]
		}
	}
}
