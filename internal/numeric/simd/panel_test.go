package simd

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const panelRows = 37

// onEachVersion runs a test on the portable routines, and on the vector
// ones if this processor has them. Each test holds them to gonum's arithmetic.
func onEachVersion(t *testing.T, test func(t *testing.T, random *rand.Rand)) {
	chosen := useAVX2
	defer func() { useAVX2 = chosen }()
	for _, useAVX2 = range slices.Compact([]bool{false, chosen}) {
		t.Run(map[bool]string{false: "portable", true: "AVX2"}[useAVX2], func(t *testing.T) {
			test(t, rand.New(rand.NewPCG(1, 2)))
		})
	}
}

func randomPanel(random *rand.Rand, rows int) []float64 {
	panel := make([]float64, rows*PanelWidth)
	for i := range panel {
		panel[i] = random.NormFloat64()
	}
	return panel
}

func randomSums(random *rand.Rand) *Sparse {
	s := &Sparse{Start: []int32{0}}
	for range panelRows {
		for range random.IntN(5) {
			s.Index, s.Value = append(s.Index, random.Int32N(panelRows)), append(s.Value, random.Float64())
		}
		s.Start = append(s.Start, int32(len(s.Index)))
	}
	return s
}

func checkPanel(t *testing.T, got, want []float64) {
	t.Helper()
	if !floats.EqualApprox(got, want, 1e-13) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestDifferences(t *testing.T) {
	onEachVersion(t, func(t *testing.T, random *rand.Rand) {
		for _, first := range []int{0, 5, panelRows} {
			s, src, got := randomSums(random), randomPanel(random, panelRows), randomPanel(random, panelRows)
			want := slices.Clone(got)
			clear(want[first*PanelWidth:])
			for r := first; r < panelRows; r++ {
				for k := s.Start[r]; k < s.Start[r+1]; k++ {
					floats.AddScaled(panelRow(want, r)[:], s.Value[k], panelRow(src, r)[:])
					floats.AddScaled(panelRow(want, r)[:], -s.Value[k], panelRow(src, int(s.Index[k]))[:])
				}
			}
			Differences(got, src, s, first)
			checkPanel(t, got, want)
		}
	})
}

func TestAccumulateInPlace(t *testing.T) {
	onEachVersion(t, func(t *testing.T, random *rand.Rand) {
		s, got, scales := randomSums(random), randomPanel(random, panelRows), randomPanel(random, 3)
		want := slices.Clone(got)
		var rows []int32
		for r := range panelRows {
			row := random.IntN(panelRows)
			sum := slices.Clone(panelRow(want, row)[:])
			for k := s.Start[r]; k < s.Start[r+1]; k++ {
				floats.AddScaled(sum, s.Value[k], panelRow(want, int(s.Index[k]))[:])
			}
			floats.ScaleTo(panelRow(want, row)[:], scales[r], sum)
			rows = append(rows, int32(row))
		}
		Accumulate(got, got, s, rows, scales)
		checkPanel(t, got, want)
	})
}

func TestTransposeTile(t *testing.T) {
	onEachVersion(t, func(t *testing.T, random *rand.Rand) {
		src, got := randomPanel(random, PanelWidth), make([]float64, tileSize)
		TransposeTile(got, src)
		checkPanel(t, got, mat.DenseCopyOf(mat.NewDense(PanelWidth, PanelWidth, src).T()).RawMatrix().Data)
	})
}

func TestCombineInPlace(t *testing.T) {
	onEachVersion(t, func(t *testing.T, random *rand.Rand) {
		const from, to = 3, 3 + 2*PanelWidth
		x, got := randomPanel(random, 3), randomPanel(random, 3)
		want := slices.Clone(got)
		floats.Scale(-0.5, want[from:to])
		floats.AddScaled(want[from:to], 3, x[from:to])
		Combine(got[from:to], []float64{3, -0.5}, [][]float64{x, got}, from)
		checkPanel(t, got, want)
	})
}

func TestInner(t *testing.T) {
	onEachVersion(t, func(t *testing.T, random *rand.Rand) {
		for rows := range 4 {
			x, y := randomPanel(random, rows), randomPanel(random, rows)
			checkPanel(t, []float64{Inner(x, y)}, []float64{floats.Dot(x, y)})
		}
	})
}
