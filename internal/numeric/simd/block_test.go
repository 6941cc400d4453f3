package simd

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func asMatrix(panel []float64) *mat.Dense {
	return mat.NewDense(len(panel)/PanelWidth, PanelWidth, panel)
}

func TestRecurOnSomeRows(t *testing.T) {
	onEachVersion(t, func(t *testing.T, random *rand.Rand) {
		for _, rows := range [][2]int{{0, panelRows}, {5, 20}, {7, 7}} {
			s, src, got := randomSums(random), randomPanel(random, panelRows), randomPanel(random, panelRows)
			want, product := slices.Clone(got), make([]float64, len(got))
			Differences(product, src, s, 0)
			for at := rows[0] * PanelWidth; at < rows[1]*PanelWidth; at++ {
				want[at] = 2*product[at] - 0.5*src[at] + 3*want[at]
			}
			Recur(got, src, s, rows[0], rows[1], 2, -0.5, 3)
			checkPanel(t, got, want)
		}
	})
}

func TestAddGramAndMultiply(t *testing.T) {
	onEachVersion(t, func(t *testing.T, random *rand.Rand) {
		const rows = 150 // more than one stretch
		x, y, weights := randomPanel(random, rows), randomPanel(random, rows), randomPanel(random, 10)[:rows]
		got := (*Tile)(randomPanel(random, PanelWidth))
		var want mat.Dense
		want.Product(asMatrix(x).T(), mat.NewDiagDense(rows, weights), asMatrix(y))
		want.Add(&want, asMatrix(got[:]))
		AddGram(got, x, y, weights)
		checkPanel(t, got[:], want.RawMatrix().Data)

		var product mat.Dense
		product.Mul(asMatrix(x), asMatrix(got[:]))
		Multiply(x, x, got)
		checkPanel(t, x, product.RawMatrix().Data)
	})
}

func TestAddEnergies(t *testing.T) {
	onEachVersion(t, func(t *testing.T, random *rand.Rand) {
		const first, end = 3, 30
		s, src, got := randomSums(random), randomPanel(random, panelRows), randomPanel(random, 3)
		squared, joint, columns := randomPanel(random, panelRows), randomPanel(random, 3), panelRow(randomPanel(random, 1), 0)
		want, product := slices.Clone(got), make([]float64, len(src))
		Differences(product, src, s, 0)
		for r := first; r < end; r++ {
			for c, weight := range columns {
				want[r] += weight * joint[r] * panelRow(product, r)[c] * panelRow(product, r)[c]
				for k := s.Start[r]; k < s.Start[r+1]; k++ {
					d := panelRow(src, r)[c] - panelRow(src, int(s.Index[k]))[c]
					want[r] += weight * squared[k] * d * d
				}
			}
		}
		AddEnergies(got, src, s, squared, joint, first, end, columns)
		checkPanel(t, got, want)
	})
}

func TestAddSquaresAndScaledRows(t *testing.T) {
	onEachVersion(t, func(t *testing.T, random *rand.Rand) {
		src, sums, columns := randomPanel(random, panelRows), randomPanel(random, 3)[:panelRows], randomPanel(random, 1)
		rows := randomPanel(random, panelRows)
		wantSums, wantRows := slices.Clone(sums), slices.Clone(rows)
		for r := range panelRows {
			row := panelRow(src, r)[:]
			wantSums[r] += floats.Dot(columns, floats.MulTo(make([]float64, PanelWidth), row, row))
			floats.AddScaled(panelRow(wantRows, r)[:], wantSums[r], row)
		}
		AddSquares(sums, src, panelRow(columns, 0))
		checkPanel(t, sums, wantSums)
		AddScaledRows(rows, src, wantSums)
		checkPanel(t, rows, wantRows)
	})
}
