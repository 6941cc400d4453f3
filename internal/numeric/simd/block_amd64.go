package simd

//go:noescape
func recurAVX2(dst, src []float64, start, index []int32, value []float64, first int, weights *[3]float64)

//go:noescape
func addGramAVX2(dst *Tile, x, y, weights []float64)

//go:noescape
func multiplyAVX2(dst, src []float64, t *Tile)

//go:noescape
func addEnergiesAVX2(dst, src []float64, start, index []int32, value, squared, joint []float64, first int, columns *[PanelWidth]float64)

//go:noescape
func addSquaresAVX2(dst, src []float64, columns *[PanelWidth]float64)

//go:noescape
func addScaledRowsAVX2(dst, src, weights []float64)

func recur(dst, src []float64, start, index []int32, value []float64, first int, weights *[3]float64) {
	if useAVX2 {
		recurAVX2(dst, src, start, index, value, first, weights)
	} else {
		recurPortable(dst, src, start, index, value, first, weights)
	}
}

func addGram(dst *Tile, x, y, weights []float64) {
	if useAVX2 {
		addGramAVX2(dst, x, y, weights)
	} else {
		addGramPortable(dst, x, y, weights)
	}
}

func multiply(dst, src []float64, t *Tile) {
	if useAVX2 {
		multiplyAVX2(dst, src, t)
	} else {
		multiplyPortable(dst, src, t)
	}
}

func addEnergies(dst, src []float64, start, index []int32, value, squared, joint []float64, first int, columns *[PanelWidth]float64) {
	if useAVX2 {
		addEnergiesAVX2(dst, src, start, index, value, squared, joint, first, columns)
	} else {
		addEnergiesPortable(dst, src, start, index, value, squared, joint, first, columns)
	}
}

func addSquares(dst, src []float64, columns *[PanelWidth]float64) {
	if useAVX2 {
		addSquaresAVX2(dst, src, columns)
	} else {
		addSquaresPortable(dst, src, columns)
	}
}

func addScaledRows(dst, src, weights []float64) {
	if useAVX2 {
		addScaledRowsAVX2(dst, src, weights)
	} else {
		addScaledRowsPortable(dst, src, weights)
	}
}
