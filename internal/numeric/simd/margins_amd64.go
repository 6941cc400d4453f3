package simd

//go:noescape
func marginsAVX2(rowSums, panel, rowWeights []float64, columnSums, columnWeights *[PanelWidth]float64)

//go:noescape
func shiftAndScaleAVX2(panel, rowShifts, rowScales []float64, columnShifts, columnScales *[PanelWidth]float64)

func margins(rowSums, panel, rowWeights []float64, columnSums, columnWeights *[PanelWidth]float64) {
	if useAVX2 {
		marginsAVX2(rowSums, panel, rowWeights, columnSums, columnWeights)
	} else {
		marginsPortable(rowSums, panel, rowWeights, columnSums, columnWeights)
	}
}

func shiftAndScale(panel, rowShifts, rowScales []float64, columnShifts, columnScales *[PanelWidth]float64) {
	if useAVX2 {
		shiftAndScaleAVX2(panel, rowShifts, rowScales, columnShifts, columnScales)
	} else {
		shiftAndScalePortable(panel, rowShifts, rowScales, columnShifts, columnScales)
	}
}
