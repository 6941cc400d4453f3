package show

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func exercise(answer func() float64) func() {
	return func() { Exercise("Ex", func(g *Grader) { g.Equal("Look again.", answer(), 0.4217, 1e-3) }) }
}

func matrix(answer *mat.Dense) func() {
	return func() { Exercise("Ex", func(g *Grader) { g.Matrices("No", answer, mat.NewDense(2, 2, nil), 0.5) }) }
}

func stub() float64 { panic(ErrNotAttempted) }

func TestVerdicts(t *testing.T) {
	for _, test := range []struct {
		cell  func()
		want  string
		fails bool
	}{
		{exercise(func() float64 { return 0.4218 }), "✓ Ex: right", false},
		{exercise(stub), "○ Ex: not attempted", false},
		{exercise(func() float64 { return 0.5 }), "✗ Ex: wrong: Look again. Expected: a relative error of at most 0.001.", true},
		{exercise(math.NaN), "✗ Ex: wrong: Look again. Expected: a number, not NaN.", true},
		{exercise(func() float64 { return math.Inf(-1) }), "✗ Ex: wrong: Look again. Expected: a number, not -Inf.", true},
		{func() { Exercise("Ex", func(g *Grader) { g.Near("", 1, 0.4217, 1e-9) }) }, "✗ Ex: wrong: Expected: an error of at most 1e-09.", true},
		{matrix(nil), "✗ Ex: wrong: No. Expected: a 2 × 2 matrix, not nil.", true},
		{matrix(mat.NewDense(2, 2, []float64{0, 9, math.NaN(), 0})), "✗ Ex: wrong: No. Expected: a number, not NaN, in every entry.", true},
		{matrix(mat.NewDense(2, 2, []float64{0, 9, 0, 0})), "✗ Ex: wrong: No. Expected: an error of at most 0.5, in every entry.", true},
		{exercise(func() float64 { panic("oops") }), "✗ Ex: wrong: the code panicked: oops", true},
		{matrix(mat.NewDense(1, 2, nil)), "✗ Ex: wrong: No. Expected: a 2 × 2 matrix, not 1 × 2.", true},
		{func() { Exercise("Ex", func(g *Grader) { g.Near("No", 1e-12, 0, 1e-9) }) }, "✓ Ex: right", false},
		{func() { Exercise("Ex", func(*Grader) {}) }, "", true},
	} {
		text, err := shown(test.cell)
		if text != test.want || (err != nil) != test.fails || err != nil && strings.Contains(err.Error(), "0.42") {
			t.Errorf("got %q and %v, want %q", text, err, test.want)
		}
	}
}

func TestNotAttemptedEarnsNoPoints(t *testing.T) {
	t.Setenv("NBGRADER_EXECUTION", "autograde")
	checkFailures(t, map[string]func(){"not attempted": exercise(stub)})
}
