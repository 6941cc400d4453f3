package simd

// PanelWidth is the length of a row of a panel: a tall matrix, stored by rows,
// that is narrow enough to stay in the cache and to keep a row in registers.
const PanelWidth = 16

const tileSize = PanelWidth * PanelWidth

// Sparse is a list of weighted sums of a panel's rows. Sum r has the terms
// Start[r] to Start[r+1]-1. The vector routines trust that every Index is a
// row of the panel.
type Sparse struct {
	Start []int32
	Index []int32
	Value []float64
}

// Differences sets dst[r] = Σ Value·(src[r] − src[Index]) for each sum r from
// first on. Subtracting first keeps the digits of a nearly constant src.
func Differences(dst, src []float64, s *Sparse, first int) {
	size := (len(s.Start) - 1) * PanelWidth
	differences(dst[first*PanelWidth:size], src[:size], s.Start[first:], s.Index, s.Value, first)
}

// Accumulate sets dst[rows[r]] = scales[r]·(dst[rows[r]] + Σ Value·src[Index])
// for each sum r in turn. With dst and src the same, it solves a triangular system.
func Accumulate(dst, src []float64, s *Sparse, rows []int32, scales []float64) {
	accumulate(dst, src, s.Start[:len(rows)+1], s.Index, s.Value, rows, scales[:len(rows)])
}

// TransposeTile sets the first PanelWidth rows of dst to the transpose of those of src.
func TransposeTile(dst, src []float64) {
	transposeTile((*[tileSize]float64)(dst), (*[tileSize]float64)(src))
}

// Combine sets dst[i] = Σ weights[k]·vectors[k][offset+i]. The length of dst is
// a multiple of PanelWidth, and dst may be one of the stretches that are read.
func Combine(dst, weights []float64, vectors [][]float64, offset int) {
	for _, vector := range vectors {
		_ = vector[offset : offset+len(dst)]
	}
	combine(dst, weights[:len(vectors)], vectors, offset)
}

// Inner returns Σ x[i]·y[i]. The length of x is a multiple of PanelWidth.
func Inner(x, y []float64) float64 { return inner(x, y[:len(x)]) }

func panelRow(panel []float64, row int) *[PanelWidth]float64 {
	return (*[PanelWidth]float64)(panel[row*PanelWidth:])
}

func differencesPortable(dst, src []float64, start, index []int32, value []float64, first int) {
	for r := range len(start) - 1 {
		var sum [PanelWidth]float64
		own := panelRow(src, first+r)
		for k := start[r]; k < start[r+1]; k++ {
			weight, other := value[k], panelRow(src, int(index[k]))
			for c := range sum {
				sum[c] += weight * (own[c] - other[c])
			}
		}
		*panelRow(dst, r) = sum
	}
}

func accumulatePortable(dst, src []float64, start, index []int32, value []float64, rows []int32, scales []float64) {
	for r, row := range rows {
		out := panelRow(dst, int(row))
		sum := *out
		for k := start[r]; k < start[r+1]; k++ {
			weight, other := value[k], panelRow(src, int(index[k]))
			for c := range sum {
				sum[c] += weight * other[c]
			}
		}
		for c := range sum {
			out[c] = scales[r] * sum[c]
		}
	}
}

func transposeTilePortable(dst, src *[tileSize]float64) {
	for r := range PanelWidth {
		for c := range PanelWidth {
			dst[c*PanelWidth+r] = src[r*PanelWidth+c]
		}
	}
}

func combinePortable(dst, weights []float64, vectors [][]float64, offset int) {
	for r := range len(dst) / PanelWidth {
		var sum [PanelWidth]float64
		for k, weight := range weights {
			term := panelRow(vectors[k][offset:], r)
			for c := range sum {
				sum[c] += weight * term[c]
			}
		}
		*panelRow(dst, r) = sum
	}
}

func innerPortable(x, y []float64) float64 {
	var a, b, c, d float64
	for ; len(x) >= 4 && len(y) >= 4; x, y = x[4:], y[4:] {
		a += x[0] * y[0]
		b += x[1] * y[1]
		c += x[2] * y[2]
		d += x[3] * y[3]
	}
	return (a + b) + (c + d)
}
