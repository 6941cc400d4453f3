package simd

// A Tile is a square matrix as wide as a panel, stored by rows.
type Tile = [tileSize]float64

// Recur takes a step of a three-term recurrence in the matrix of [Differences]. For each
// row r from first to end−1, it sets dst[r] = a·Σ Value·(src[r] − src[Index]) + b·src[r] + c·dst[r].
func Recur(dst, src []float64, s *Sparse, first, end int, a, b, c float64) {
	recur(dst[first*PanelWidth:end*PanelWidth], src[:(len(s.Start)-1)*PanelWidth], s.Start[first:end+1], s.Index, s.Value, first, &[3]float64{a, b, c})
}

// AddGram adds Σ weights[r]·x[r]ᵀ·y[r] over the rows of two panels to dst.
func AddGram(dst *Tile, x, y, weights []float64) {
	const cached = 64 // rows that stay in the first cache while the kernel goes over them again and again
	for from := 0; from < len(weights); from += cached {
		to := min(from+cached, len(weights))
		addGram(dst, x[from*PanelWidth:to*PanelWidth], y[from*PanelWidth:to*PanelWidth], weights[from:to])
	}
}

// Multiply sets a panel dst to src·t. The two may be the same.
func Multiply(dst, src []float64, t *Tile) { multiply(dst, src[:len(dst)], t) }

// AddEnergies adds a quadratic form in the differences d = src[r] − src[Index] to each
// dst[r] from first to end−1. It is Σ squared·d² + joint[r]·(Σ Value·d)², summed
// over the columns with their weights. Like Value, squared has an entry for each term.
func AddEnergies(dst, src []float64, s *Sparse, squared, joint []float64, first, end int, columns *[PanelWidth]float64) {
	addEnergies(dst[first:end], src[:(len(s.Start)-1)*PanelWidth], s.Start[first:end+1], s.Index, s.Value, squared[:len(s.Index)], joint[first:end], first, columns)
}

// AddSquares adds to each dst[r] the sum of squares of a panel's row r, with a weight for each column.
func AddSquares(dst, src []float64, columns *[PanelWidth]float64) {
	addSquares(dst, src[:len(dst)*PanelWidth], columns)
}

// AddScaledRows adds weights[r]·src[r] to each row r of a panel.
func AddScaledRows(dst, src, weights []float64) {
	addScaledRows(dst[:len(weights)*PanelWidth], src[:len(weights)*PanelWidth], weights)
}

func recurPortable(dst, src []float64, start, index []int32, value []float64, first int, weights *[3]float64) {
	for r := range len(start) - 1 {
		var sum [PanelWidth]float64
		differencesPortable(sum[:], src, start[r:r+2], index, value, first+r)
		own, out := panelRow(src, first+r), panelRow(dst, r)
		for c := range sum {
			out[c] = weights[0]*sum[c] + weights[1]*own[c] + weights[2]*out[c]
		}
	}
}

func addGramPortable(dst *Tile, x, y, weights []float64) {
	for r, weight := range weights {
		right := panelRow(y, r)
		for i, left := range panelRow(x, r) {
			out := panelRow(dst[:], i)
			for c := range out {
				out[c] += weight * left * right[c]
			}
		}
	}
}

func multiplyPortable(dst, src []float64, t *Tile) {
	for r := range len(dst) / PanelWidth {
		var sum [PanelWidth]float64
		for i, factor := range panelRow(src, r) {
			for c, entry := range panelRow(t[:], i) {
				sum[c] += factor * entry
			}
		}
		*panelRow(dst, r) = sum
	}
}

func addEnergiesPortable(dst, src []float64, start, index []int32, value, squared, joint []float64, first int, columns *[PanelWidth]float64) {
	for r := range dst {
		var sum, squares [PanelWidth]float64
		own := panelRow(src, first+r)
		for k := start[r]; k < start[r+1]; k++ {
			for c, other := range panelRow(src, int(index[k])) {
				d := own[c] - other
				sum[c] += value[k] * d
				squares[c] += squared[k] * d * d
			}
		}
		for c, weight := range columns {
			dst[r] += weight * (squares[c] + joint[r]*sum[c]*sum[c])
		}
	}
}

func addSquaresPortable(dst, src []float64, columns *[PanelWidth]float64) {
	for r := range dst {
		for c, entry := range panelRow(src, r) {
			dst[r] += columns[c] * entry * entry
		}
	}
}

func addScaledRowsPortable(dst, src, weights []float64) {
	for r, weight := range weights {
		out := panelRow(dst, r)
		for c, entry := range panelRow(src, r) {
			out[c] += weight * entry
		}
	}
}
