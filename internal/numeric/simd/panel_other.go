//go:build !amd64

package simd

func differences(dst, src []float64, start, index []int32, value []float64, first int) {
	differencesPortable(dst, src, start, index, value, first)
}

func accumulate(dst, src []float64, start, index []int32, value []float64, rows []int32, scales []float64) {
	accumulatePortable(dst, src, start, index, value, rows, scales)
}

func transposeTile(dst, src *[tileSize]float64) {
	transposeTilePortable(dst, src)
}

func combine(dst, weights []float64, vectors [][]float64, offset int) {
	combinePortable(dst, weights, vectors, offset)
}

func inner(x, y []float64) float64 {
	return innerPortable(x, y)
}
