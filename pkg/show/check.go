package show

import (
	"fmt"
	"math"
	"reflect"

	"gonum.org/v1/gonum/mat"

	"pushsum/internal/output/column"
	"pushsum/internal/output/notebook"
)

// CheckEqual shows a and b, and fails the cell unless they agree to a relative
// tolerance: |a − b| ≤ tolerance·max(|a|, |b|). Use [CheckNear] to compare with 0.
// In every check, NaN fails and an infinity equals only itself.
func CheckEqual(claim string, a, b, tolerance float64) {
	difference := relativeDifference(a, b)
	report(claim, within(difference, tolerance), "%s and %s: relative difference %.2g, tolerance %.3g",
		checked(a), checked(b), difference, tolerance)
}

// CheckNear shows a and b, and fails the cell unless |a − b| ≤ tolerance.
func CheckNear(claim string, a, b, tolerance float64) {
	difference := absoluteDifference(a, b)
	report(claim, within(difference, tolerance), "%s and %s: difference %.2g, tolerance %.3g",
		checked(a), checked(b), difference, tolerance)
}

// CheckAtMost shows a and b, and fails the cell unless a ≤ b + tolerance.
func CheckAtMost(claim string, a, b, tolerance float64) {
	switch {
	case a <= b:
		report(claim, within(0, tolerance), "%s ≤ %s, tolerance %.3g", checked(a), checked(b), tolerance)
	case within(a-b, tolerance):
		report(claim, true, "%s ≤ %s + %.3g, the tolerance", checked(a), checked(b), tolerance)
	default:
		report(claim, false, "%s is not at most %s: excess %.2g, tolerance %.3g", checked(a), checked(b), a-b, tolerance)
	}
}

// CheckMatrices shows the entries where a and b differ most, and fails the cell
// unless the two have one shape and |a_ij − b_ij| ≤ tolerance everywhere.
func CheckMatrices(claim string, a, b mat.Matrix, tolerance float64) {
	rows, columns := dimensions(claim, a)
	if otherRows, otherColumns := dimensions(claim, b); rows != otherRows || columns != otherColumns {
		report(claim, false, "the shapes differ, %d × %d and %d × %d", rows, columns, otherRows, otherColumns)
	}
	i, j, difference := farthestEntry(a, b)
	report(claim, within(difference, tolerance), "%d × %d entries, farthest apart at (%d, %d), %s and %s: difference %.2g, tolerance %.3g",
		rows, columns, i, j, checked(a.At(i, j)), checked(b.At(i, j)), difference, tolerance)
}

// CheckValues shows the pair of values that differ most, and fails the cell
// unless a and b have one length and |a_i − b_i| ≤ tolerance throughout.
func CheckValues(claim string, a, b []float64, tolerance float64) {
	if len(a) != len(b) || len(a) == 0 {
		report(claim, false, "there are %d and %d values, but both need the same number, and at least one", len(a), len(b))
	}
	i, _, difference := farthestEntry(mat.NewVecDense(len(a), a), mat.NewVecDense(len(b), b))
	report(claim, within(difference, tolerance), "the worst of %d pairs is %s and %s: difference %.2g, tolerance %.3g",
		len(a), checked(a[i]), checked(b[i]), difference, tolerance)
}

// CheckTrue shows the claim, and fails the cell unless it holds.
func CheckTrue(claim string, holds bool) { report(claim, holds, "") }

func report(claim string, holds bool, format string, values ...any) {
	details := fmt.Sprintf(format, values...)
	if holds {
		notebook.Show(notebook.Note(notebook.Good, "✓ "+claim, details))
		return
	}
	notebook.Show(notebook.Note(notebook.Bad, "✗ "+claim, details))
	failf("check failed: %s. Mend the input or the claim, and run the cell again.", claim)
}

func checked(x float64) string { return column.Number(x, 12) }

func within(difference, tolerance float64) bool {
	if !(tolerance >= 0) || math.IsInf(tolerance, 1) {
		failf("the tolerance is %v, but must be finite and at least 0", tolerance)
	}
	return difference <= tolerance
}

func absoluteDifference(a, b float64) float64 {
	if a == b {
		return 0
	}
	return math.Abs(a - b)
}

func relativeDifference(a, b float64) float64 {
	if a == b {
		return 0
	}
	return math.Abs(a-b) / max(math.Abs(a), math.Abs(b))
}

// farthestEntry compares matrices of one shape. Among equal differences it
// takes the largest entry, which tells a reader more than a pair of zeros.
func farthestEntry(a, b mat.Matrix) (row, col int, difference float64) {
	rows, columns := a.Dims()
	for i := range rows {
		for j := range columns {
			d := absoluteDifference(a.At(i, j), b.At(i, j))
			if math.IsNaN(d) {
				return i, j, d
			}
			if d > difference || d == difference && math.Abs(a.At(i, j)) > math.Abs(a.At(row, col)) {
				row, col, difference = i, j, d
			}
		}
	}
	return row, col, difference
}

// dimensions returns the shape of m, or fails the cell if it has no entries.
func dimensions(name string, m mat.Matrix) (rows, columns int) {
	if value := reflect.ValueOf(m); m != nil && (value.Kind() != reflect.Pointer || !value.IsNil()) {
		rows, columns = m.Dims()
	}
	if rows == 0 || columns == 0 {
		failf("the matrix for %q is nil or empty, but must have entries", name)
	}
	return rows, columns
}
