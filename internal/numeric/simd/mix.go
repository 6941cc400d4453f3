package simd

// Mix sets dst = a·x + b·y, on the terms of [Combine].
func Mix(dst []float64, a float64, x []float64, b float64, y []float64) {
	Combine(dst, []float64{a, b}, [][]float64{x, y}, 0)
}

// Scale sets dst = a·x, on the terms of [Combine].
func Scale(dst []float64, a float64, x []float64) {
	Combine(dst, []float64{a}, [][]float64{x}, 0)
}
