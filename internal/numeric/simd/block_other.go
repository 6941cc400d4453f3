//go:build !amd64

package simd

func recur(dst, src []float64, start, index []int32, value []float64, first int, weights *[3]float64) {
	recurPortable(dst, src, start, index, value, first, weights)
}

func addGram(dst *Tile, x, y, weights []float64) {
	addGramPortable(dst, x, y, weights)
}

func multiply(dst, src []float64, t *Tile) {
	multiplyPortable(dst, src, t)
}

func addEnergies(dst, src []float64, start, index []int32, value, squared, joint []float64, first int, columns *[PanelWidth]float64) {
	addEnergiesPortable(dst, src, start, index, value, squared, joint, first, columns)
}

func addSquares(dst, src []float64, columns *[PanelWidth]float64) {
	addSquaresPortable(dst, src, columns)
}

func addScaledRows(dst, src, weights []float64) {
	addScaledRowsPortable(dst, src, weights)
}
