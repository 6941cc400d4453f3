package simd

// Margins sums a panel both ways, with weights. It has a row for each of rowWeights. It sets
// rowSums[r] = Σ columnWeights[c]·panel[r][c], and columnSums[c] = Σ rowWeights[r]·panel[r][c].
func Margins(rowSums, columnSums, panel, rowWeights, columnWeights []float64) {
	rows := len(rowWeights)
	margins(rowSums[:rows], panel[:rows*PanelWidth], rowWeights, panelRow(columnSums, 0), panelRow(columnWeights, 0))
}

// ShiftAndScale sets panel[r][c] = (panel[r][c] − (rowShifts[r] + columnShifts[c]))·(rowScales[r]·columnScales[c]).
// A symmetric tile stays so to the last bit if its rows and columns are treated alike.
func ShiftAndScale(panel, rowShifts, rowScales, columnShifts, columnScales []float64) {
	rows := len(panel) / PanelWidth
	shiftAndScale(panel, rowShifts[:rows], rowScales[:rows], panelRow(columnShifts, 0), panelRow(columnScales, 0))
}

func marginsPortable(rowSums, panel, rowWeights []float64, columnSums, columnWeights *[PanelWidth]float64) {
	var down [PanelWidth]float64
	for r, weight := range rowWeights {
		across := 0.0
		for c, value := range panelRow(panel, r) {
			across += columnWeights[c] * value
			down[c] += weight * value
		}
		rowSums[r] = across
	}
	*columnSums = down
}

func shiftAndScalePortable(panel, rowShifts, rowScales []float64, columnShifts, columnScales *[PanelWidth]float64) {
	for r, shift := range rowShifts {
		row := panelRow(panel, r)
		for c := range row {
			row[c] = (row[c] - (shift + columnShifts[c])) * (rowScales[r] * columnScales[c])
		}
	}
}
