package build

import (
	"math"

	"pushsum/internal/graph/network"
)

// FinishMatrix is like Finish, for a matrix whose entries were added as arcs
// from row to column. A symmetric one is undirected. It notes the signs that
// the matrix may be meant another way.
func (b *Builder) FinishMatrix(line int) (network.EdgeList, error) {
	if !b.Options.Directed {
		b.FoldIfSymmetric()
	}
	b.noteMatrix()
	return b.Finish(line)
}

func (b *Builder) noteMatrix() {
	rows, columns := make([]float64, b.N), make([]float64, b.N)
	above, below, loops := 0, 0, 0
	directed, lightest, heaviest := false, math.Inf(1), 0.0
	for _, l := range b.Links {
		rows[l.From], columns[l.To] = rows[l.From]+l.weight, columns[l.To]+l.weight
		switch {
		case l.From == l.To:
			loops++
			continue
		case l.From < l.To:
			above++
		default:
			below++
		}
		directed, lightest, heaviest = directed || l.Directed, min(lightest, l.weight), max(heaviest, l.weight)
	}
	o := b.Options
	switch {
	case !directed || o.Undirected:
		if lightest < heaviest && loops == 0 && heaviest > 1 && !o.Inverse && !o.Unweighted && o.Format == "" {
			b.Notef("read the entries as strengths; if they are distances, the option inverse favours the short edges")
		}
	case o.Reversed:
	case AllNearOne(columns) && !AllNearOne(rows):
		b.Notef("read entry (i, j) as an arc from i to j, though the columns add up to 1 and the rows do not; " +
			"if each column is a sender, give the option reversed")
	case (above == 0 || below == 0) && !o.Directed:
		b.Notef("read a triangular matrix as directed; the option undirected takes it for half of a symmetric one")
	}
}

// AllNearOne reports whether sums are those of a stochastic matrix whose
// entries were rounded to two decimals or more.
func AllNearOne(sums []float64) bool {
	for _, sum := range sums {
		if !(math.Abs(sum-1) <= 0.025) {
			return false
		}
	}
	return true
}
