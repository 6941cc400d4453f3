package simd

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestMargins(t *testing.T) {
	onEachVersion(t, func(t *testing.T, random *rand.Rand) {
		panel, rowWeights, columnWeights := randomPanel(random, panelRows), randomPanel(random, 3)[:panelRows], randomPanel(random, 1)
		rowSums, columnSums := randomPanel(random, 3)[:panelRows], randomPanel(random, 1)
		Margins(rowSums, columnSums, panel, rowWeights, columnWeights)
		var across, down mat.VecDense
		matrix := mat.NewDense(panelRows, PanelWidth, panel)
		across.MulVec(matrix, mat.NewVecDense(PanelWidth, columnWeights))
		down.MulVec(matrix.T(), mat.NewVecDense(panelRows, rowWeights))
		checkPanel(t, rowSums, across.RawVector().Data)
		checkPanel(t, columnSums, down.RawVector().Data)
	})
}

func TestShiftAndScale(t *testing.T) {
	onEachVersion(t, func(t *testing.T, random *rand.Rand) {
		got, shifts, scales := randomPanel(random, panelRows), randomPanel(random, 4), randomPanel(random, 4)
		want := slices.Clone(got)
		for at := range want {
			r, c := at/PanelWidth, panelRows+at%PanelWidth
			want[at] = (want[at] - shifts[r] - shifts[c]) * scales[r] * scales[c]
		}
		ShiftAndScale(got, shifts, scales, shifts[panelRows:], scales[panelRows:])
		checkPanel(t, got, want)
	})
}
