package walkregular

import (
	"context"

	"pushsum/internal/base/progress"
)

// factors are L·D·Lᵀ, with L unit lower triangular.
type factors struct {
	field
	rows         [][]uint64 // row i of L, from its first non-zero up to column i−1
	inversePivot []uint64
}

// from returns row i of L from column j on, or from its first non-zero if that
// is later, and the column at which the result starts.
func (f *factors) from(i, j int) ([]uint64, int) {
	first := i - len(f.rows[i])
	start := max(first, j)
	return f.rows[i][start-first:], start
}

// factorise factors x·I − W with the vertices in this order. It fails at a zero pivot, or when ctx ends.
func factorise(ctx context.Context, g modular, order []int32, x uint64) (*factors, bool) {
	place := make([]int, g.N)
	for i, v := range order {
		place[v] = i
	}
	f := &factors{field: g.field, rows: make([][]uint64, g.N), inversePivot: make([]uint64, g.N)}
	scaled := make([]uint64, g.N) // the current row of L·D
	bar := progress.StartIfLong("Factorising to test walk-regularity", int64(g.N), float64(g.N*g.N))
	defer bar.Done()
	for i, v := range order {
		bar.Add(1)
		clear(scaled)
		first := i
		for arc := g.Start[v]; arc < g.Start[v+1]; arc++ {
			j := place[g.Target[arc]]
			scaled[j], first = f.subtract(0, g.weight(arc)), min(first, j)
		}
		row := make([]uint64, i-first)
		for j := first; j < i; j++ {
			above, start := f.from(j, first)
			scaled[j] = f.subtract(scaled[j], f.dot(above, scaled[start:]))
			row[j-first] = f.multiply(scaled[j], f.inversePivot[j])
		}
		pivot := f.subtract(x, f.dot(row, scaled[first:]))
		if pivot == 0 || ctx.Err() != nil {
			return nil, false
		}
		f.rows[i], f.inversePivot[i] = row, f.inverse(pivot)
	}
	return f, true
}

// inverseHasConstantDiagonal finds entry v of the diagonal as yᵀ·D⁻¹·y, where L·y = e_v.
func (f *factors) inverseHasConstantDiagonal(ctx context.Context) (bool, error) {
	n := len(f.rows)
	bar := progress.Start("Testing walk-regularity", int64(n*(n+1)/2))
	defer bar.Done()
	y := make([]uint64, n)
	for v := n - 1; v >= 0; v-- {
		if ctx.Err() != nil {
			return false, context.Cause(ctx)
		}
		y[v] = 1
		entry := f.inversePivot[v]
		for i := v + 1; i < n; i++ {
			row, start := f.from(i, v)
			y[i] = f.subtract(0, f.dot(row, y[start:]))
			entry = f.add(entry, f.multiply(f.multiply(y[i], y[i]), f.inversePivot[i]))
		}
		if entry != f.inversePivot[n-1] {
			return false, nil
		}
		bar.Add(int64(n - v))
	}
	return true, nil
}
