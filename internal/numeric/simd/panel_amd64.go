package simd

//go:noescape
func differencesAVX2(dst, src []float64, start, index []int32, value []float64, first int)

//go:noescape
func accumulateAVX2(dst, src []float64, start, index []int32, value []float64, rows []int32, scales []float64)

//go:noescape
func transposeTileAVX2(dst, src *[tileSize]float64)

//go:noescape
func combineAVX2(dst, weights []float64, vectors [][]float64, offset int)

//go:noescape
func innerAVX2(x, y []float64) float64

func differences(dst, src []float64, start, index []int32, value []float64, first int) {
	if useAVX2 {
		differencesAVX2(dst, src, start, index, value, first)
	} else {
		differencesPortable(dst, src, start, index, value, first)
	}
}

func accumulate(dst, src []float64, start, index []int32, value []float64, rows []int32, scales []float64) {
	if useAVX2 {
		accumulateAVX2(dst, src, start, index, value, rows, scales)
	} else {
		accumulatePortable(dst, src, start, index, value, rows, scales)
	}
}

func transposeTile(dst, src *[tileSize]float64) {
	if useAVX2 {
		transposeTileAVX2(dst, src)
	} else {
		transposeTilePortable(dst, src)
	}
}

func combine(dst, weights []float64, vectors [][]float64, offset int) {
	if useAVX2 {
		combineAVX2(dst, weights, vectors, offset)
	} else {
		combinePortable(dst, weights, vectors, offset)
	}
}

func inner(x, y []float64) float64 {
	if useAVX2 {
		return innerAVX2(x, y)
	}
	return innerPortable(x, y)
}
