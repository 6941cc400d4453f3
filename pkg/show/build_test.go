package show

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/go-gota/gota/dataframe"
	"gonum.org/v1/gonum/mat"

	"pushsum/internal/output/frame"
)

func TestSpacedNumbersAreRound(t *testing.T) {
	if got := Linspace(0.1, 0.7, 7); !slices.Equal(got, []float64{0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7}) {
		t.Errorf("got %v", got)
	}
	if got := Logspace(1e-5, 1, 6); !slices.Equal(got, []float64{1e-5, 1e-4, 1e-3, 0.01, 0.1, 1}) {
		t.Errorf("got %v", got)
	}
}

func TestSweepReplacesAColumnOfItsName(t *testing.T) {
	df := Sweep("n", []int{3, 4}, func(n int) dataframe.DataFrame {
		return Columns("v", mat.NewVecDense(2, []float64{1e-30, float64(n)}), "n", []int{0, 0})
	})
	if !slices.Equal(df.Names(), []string{"n", "v"}) || !slices.Equal(Values(df, "n"), []float64{3, 3, 4, 4}) || !slices.Equal(Values(df, "v"), []float64{1e-30, 3, 1e-30, 4}) {
		t.Errorf("got %v", df)
	}
}

func TestBadFramesCarryErrors(t *testing.T) {
	rows := func(cells ...[]any) func() {
		r := NewRows("x")
		for _, row := range cells {
			r.Add(row...)
		}
		return func() { Table(r.Frame()) }
	}
	checkFailures(t, map[string]func(){
		"pairs":                func() { Table(Columns("x")) },
		"[]float32":            func() { Table(Columns("x", []float32{1})) },
		"*mat.VecDense":        func() { Table(Columns("x", (*mat.VecDense)(nil))) },
		"one length":           func() { Table(Columns("x", []int{1}, "y", []int{})) },
		"two columns":          func() { Table(Columns("x", []int{1}, "x", []int{2})) },
		"row 1 has 2":          rows([]any{1}, []any{1, 2}),
		"mixes int and string": rows([]any{1}, []any{"a"}),
		"complex128":           rows([]any{1i}),
		"values, got 0":        func() { Linspace(0, 1, 0) },
		"got 0 and +Inf":       func() { Linspace(0, math.Inf(1), 5) },
		"inner": func() {
			Table(Sweep("x", []int{1}, func(int) dataframe.DataFrame { return frame.Fail(errors.New("inner")) }))
		},
	})
}
