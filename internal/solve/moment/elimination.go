package moment

import (
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"

	"pushsum/internal/graph/adjacency"
	"pushsum/internal/numeric/simd"
)

// An elimination is the pattern of a sparse LU factorisation of any matrix
// with a graph's arcs: N sums of forward substitution, then N of back substitution.
type elimination struct {
	rows         []int32 // the vertex that each sum is for
	start, index []int32
	work         float64 // multiply-adds in one factorisation
}

// newElimination orders the vertices by minimum degree. Sets of bits make the
// exact rule quick enough for MaxVertices.
func newElimination(arcs *adjacency.List) *elimination {
	n, words := arcs.N, (arcs.N+63)/64
	sets := make([]uint64, n*words)
	neighbours := func(v int32) []uint64 { return sets[int(v)*words:][:words] }
	for v := range int32(n) {
		for _, w := range arcs.Out(int(v)) {
			neighbours(v)[w/64] |= 1 << (w % 64)
			neighbours(w)[v/64] |= 1 << (v % 64)
		}
	}
	degree := make([]int, n)
	for v := range degree {
		degree[v] = len(members(neighbours(int32(v))))
	}

	e := &elimination{start: []int32{0}}
	earlier, later := make([][]int32, n), make([][]int32, n)
	for range n {
		v := int32(slices.Index(degree, slices.Min(degree)))
		degree[v] = n
		later[v] = members(neighbours(v))
		for _, w := range later[v] {
			earlier[w] = append(earlier[w], v)
			set, count := neighbours(w), 0
			for i, word := range neighbours(v) {
				set[i] |= word
				count += bits.OnesCount64(set[i])
			}
			set[v/64] &^= 1 << (v % 64)
			set[w/64] &^= 1 << (w % 64)
			degree[w] = count - 2
		}
		e.work += float64(len(later[v]) * len(later[v]))
		e.addSum(v, earlier[v])
	}
	for _, v := range slices.Backward(e.rows[:n]) {
		e.addSum(v, later[v])
	}
	return e
}

func (e *elimination) addSum(v int32, terms []int32) {
	e.rows = append(e.rows, v)
	e.index = append(e.index, terms...)
	e.start = append(e.start, int32(len(e.index)))
}

func members(set []uint64) []int32 {
	var list []int32
	for i, word := range set {
		for ; word != 0; word &= word - 1 {
			list = append(list, int32(64*i+bits.TrailingZeros64(word)))
		}
	}
	return list
}

// A factorisation solves systems with the matrix F = shift·I + slope·Mᵀ.
type factorisation struct {
	shift, slope float64
	sums         simd.Sparse
	rows         []int32
	scales       []float64
}

// factor takes each pivot from its row's sum, as Grassmann, Taksar and Heyman
// do. With a positive slope nothing is subtracted, so the least shift survives.
func (e *elimination) factor(flow *simd.Sparse, shift, slope float64) *factorisation {
	n := len(e.rows) / 2
	value, scales := make([]float64, len(e.index)), slices.Repeat([]float64{1}, 2*n)
	row, rowSum, backSum := make([]float64, n), make([]float64, n), make([]int, n)
	for r, v := range e.rows[:n] {
		for arc := flow.Start[v]; arc < flow.Start[v+1]; arc++ {
			row[flow.Index[arc]] = slope * flow.Value[arc]
		}
		rowSum[v] = shift
		for k := e.start[r]; k < e.start[r+1]; k++ {
			w := e.index[k]
			back := backSum[w]
			multiple := row[w] * scales[back]
			value[k], row[w] = multiple, 0
			rowSum[v] += multiple * rowSum[w]
			upper := value[e.start[back]:e.start[back+1]]
			for at, column := range e.index[e.start[back]:e.start[back+1]] {
				row[column] += multiple * upper[at]
			}
		}
		back, pivot := 2*n-1-r, rowSum[v]
		for k := e.start[back]; k < e.start[back+1]; k++ {
			value[k], row[e.index[k]] = row[e.index[k]], 0
			pivot += value[k]
		}
		row[v], backSum[v], scales[back] = 0, back, 1/pivot
	}
	return &factorisation{shift, slope, simd.Sparse{Start: e.start, Index: e.index, Value: value}, e.rows, scales}
}

// solve multiplies a panel by F⁻¹.
func (f *factorisation) solve(panel []float64) {
	simd.Accumulate(panel, panel, &f.sums, f.rows, f.scales)
}

// leftNullVector sets x, which is zero, to a positive solution of xᵀ·F = 0, for a shift of 0.
func (f *factorisation) leftNullVector(x []float64) {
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
