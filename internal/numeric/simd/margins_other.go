//go:build !amd64

package simd

func margins(rowSums, panel, rowWeights []float64, columnSums, columnWeights *[PanelWidth]float64) {
	marginsPortable(rowSums, panel, rowWeights, columnSums, columnWeights)
}

func shiftAndScale(panel, rowShifts, rowScales []float64, columnShifts, columnScales *[PanelWidth]float64) {
	shiftAndScalePortable(panel, rowShifts, rowScales, columnShifts, columnScales)
}
