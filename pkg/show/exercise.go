package show

import (
	"errors"
	"fmt"
	"math"
	"os"
	"reflect"
	"strings"

	"gonum.org/v1/gonum/mat"

	"pushsum/internal/output/notebook"
)

// ErrNotAttempted marks an exercise's stub, whose body is
//
//	panic(show.ErrNotAttempted)
//
// That compiles whatever the function returns, and [Exercise] catches it.
var ErrNotAttempted = errors.New("show: this exercise is not attempted yet")

// A Grader compares a student's answers with the right ones, and shows neither.
// Each method takes the words that the student sees if that comparison fails.
// All but True add what was expected: the accuracy, the shape, or a number in place of NaN.
type Grader struct{ comparisons int }

// Exercise runs grade and says "right", "wrong" or "not attempted". A wrong
// answer, or one that panics, fails the cell. One that is not attempted does
// not, except under nbgrader, where a cell that passes earns its points.
func Exercise(name string, grade func(*Grader)) {
	if grade == nil {
		failf("exercise %q has a nil function, but needs one that grades it", name)
	}
	var grader Grader
	outputs, err := notebook.Capture(func() {
		defer func() {
			if cause := recover(); cause != nil {
				notebook.Fail(notebook.Cause(cause))
			}
		}()
		grade(&grader)
	})
	for _, out := range outputs {
		notebook.Show(out)
	}
	switch {
	case errors.Is(err, ErrNotAttempted):
		notebook.Show(notebook.Note(notebook.Neutral, "○ "+name+": not attempted", ""))
		if os.Getenv("NBGRADER_EXECUTION") != "" {
			failf("%s is not attempted", name)
		}
	case err != nil:
		notebook.Show(notebook.Note(notebook.Bad, "✗ "+name+": wrong", err.Error()))
		failf("%s is not right yet. Change your answer, run its cell, and then run this check again.", name)
	case grader.comparisons == 0:
		failf("exercise %q compares nothing, but must call its Grader at least once", name)
	default:
		notebook.Show(notebook.Note(notebook.Good, "✓ "+name+": right", ""))
	}
}

// True requires that holds is true.
func (g *Grader) True(feedback string, holds bool) {
	g.comparisons++
	if !holds {
		notebook.Fail(errors.New(feedback))
	}
}

// Equal requires agreement to a relative tolerance, as [CheckEqual] does.
func (g *Grader) Equal(feedback string, answer, right, tolerance float64) {
	g.expect(feedback, expectation(answer, right, "a relative error of at most %.3g", tolerance), within(relativeDifference(answer, right), tolerance))
}

// Near requires agreement to an absolute tolerance, as [CheckNear] does.
func (g *Grader) Near(feedback string, answer, right, tolerance float64) {
	g.expect(feedback, expectation(answer, right, "an error of at most %.3g", tolerance), within(absoluteDifference(answer, right), tolerance))
}

// Matrices requires agreement in every entry, as [CheckMatrices] does.
func (g *Grader) Matrices(feedback string, answer, right mat.Matrix, tolerance float64) {
	rightRows, rightColumns := dimensions("the right answer", right)
	shape := fmt.Sprintf("a %d × %d matrix", rightRows, rightColumns)
	value := reflect.ValueOf(answer)
	g.expect(feedback, shape+", not nil", answer != nil && (value.Kind() != reflect.Pointer || !value.IsNil()))
	rows, columns := answer.Dims()
	g.expect(feedback, fmt.Sprintf("%s, not %d × %d", shape, rows, columns), rows == rightRows && columns == rightColumns)
	i, j, difference := farthestEntry(answer, right)
	g.expect(feedback, expectation(answer.At(i, j), right.At(i, j), "an error of at most %.3g", tolerance)+", in every entry", within(difference, tolerance))
}

func (g *Grader) expect(feedback, expected string, holds bool) {
	if !holds {
		if feedback = strings.TrimSpace(feedback); feedback != "" && !strings.ContainsAny(feedback[len(feedback)-1:], ".!?:") {
			feedback += "."
		}
		feedback = strings.TrimSpace(feedback + " Expected: " + expected + ".")
	}
	g.True(feedback, holds)
}

// expectation says what a number must be like, and gives none of its digits.
func expectation(answer, right float64, accuracy string, tolerance float64) string {
	if math.IsNaN(answer) || math.IsInf(answer, 0) && !math.IsInf(right, 0) {
		return fmt.Sprintf("a number, not %v", answer)
	}
	return fmt.Sprintf(accuracy, tolerance)
}
