package precise

import (
	"context"
	"math/big"
)

// A Shifted solves (A − s·I)·x = b for one s after another. It brings A to
// Hessenberg form once, by eliminations that are similarities, and each solve
// then takes n² steps in place of n³.
type Shifted struct {
	*Arithmetic
	// form is the Hessenberg matrix, with each elimination's multiples kept in the
	// entries that it cleared.
	form  Matrix
	order []int // of A's rows and columns in form
	right Vector
	work  Matrix
}

// NewShifted takes over the matrix. It calls report after each column.
func (a *Arithmetic) NewShifted(ctx context.Context, matrix Matrix, b Vector, report func()) (*Shifted, error) {
	n := len(matrix)
	s := &Shifted{Arithmetic: a, form: matrix, order: make([]int, n), right: a.Vector(n), work: a.Matrix(n)}
	for i := range n {
		s.order[i] = i
		s.right[i].Set(b[i])
	}
	for next := 1; next < n; next++ {
		s.pivot(next)
		if err := s.eliminate(ctx, next); err != nil {
			return nil, err
		}
		report()
	}
	return s, nil
}

// pivot brings the largest of the column before next, from that row down, into that row.
func (s *Shifted) pivot(next int) {
	best := next
	for i := next + 1; i < len(s.form); i++ {
		if isLarger(s.form[i][next-1], s.form[best][next-1]) {
			best = i
		}
	}
	s.form[next], s.form[best] = s.form[best], s.form[next]
	s.right[next], s.right[best] = s.right[best], s.right[next]
	s.order[next], s.order[best] = s.order[best], s.order[next]
	for _, row := range s.form {
		row[next], row[best] = row[best], row[next]
	}
}

// eliminate clears the column before next, below that row.
func (s *Shifted) eliminate(ctx context.Context, next int) error {
	pivotRow := s.form[next]
	for i := next + 1; i < len(s.form); i++ {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		multiple := s.form[i][next-1]
		if multiple.Sign() == 0 {
			continue
		}
		multiple.Quo(multiple, pivotRow[next-1])
		s.SubProduct(s.right[i], multiple, s.right[next])
		for j := next; j < len(s.form); j++ {
			s.SubProduct(s.form[i][j], multiple, pivotRow[j])
		}
		for _, row := range s.form {
			s.AddProduct(row[next], multiple, row[i])
		}
	}
	return nil
}

// Solve returns x, or false if the shift is an eigenvalue.
func (s *Shifted) Solve(shift float64) (Vector, bool) {
	n, work, y := len(s.form), s.work, s.Vector(len(s.form))
	for i, row := range s.form {
		for j := max(0, i-1); j < n; j++ {
			work[i][j].Set(row[j])
		}
		work[i][i].Sub(row[i], big.NewFloat(shift))
		y[i].Set(s.right[i])
	}
	for k := range n {
		if k+1 < n && isLarger(work[k+1][k], work[k][k]) {
			work[k], work[k+1], y[k], y[k+1] = work[k+1], work[k], y[k+1], y[k]
		}
		if work[k][k].Sign() == 0 {
			return nil, false
		}
		if k+1 < n {
			multiple := s.Over(work[k+1][k], work[k][k])
			for j := k + 1; j < n; j++ {
				s.SubProduct(work[k+1][j], multiple, work[k][j])
			}
			s.SubProduct(y[k+1], multiple, y[k])
		}
	}
	for k := n - 1; k >= 0; k-- {
		for j := k + 1; j < n; j++ {
			s.SubProduct(y[k], work[k][j], y[j])
		}
		y[k].Quo(y[k], work[k][k])
	}
	// Undo the eliminations, the last first.
	x := make(Vector, n)
	for next := n - 1; next >= 0; next-- {
		for i := next + 1; next > 0 && i < n; i++ {
			s.AddProduct(y[i], s.form[i][next-1], y[next])
		}
		x[s.order[next]] = y[next]
	}
	return x, true
}
