package column

import (
	"cmp"
	"slices"

	"github.com/go-gota/gota/series"
)

// Missing is the rank of NaN, and of a cell with no value.
const Missing = -1

// Ranks numbers a column's different values in rising order, from 0, and returns each row's number.
// Floats and integers compare exactly, text by its bytes, and false comes before true.
func Ranks(s series.Series) []int {
	switch s.Type() {
	case series.String:
		return ranks(s, series.Element.String)
	case series.Int: // a float would not tell two large seeds apart
		return ranks(s, func(cell series.Element) int { return cell.Val().(int) })
	}
	return ranks(s, series.Element.Float)
}

func ranks[T cmp.Ordered](s series.Series, value func(series.Element) T) []int {
	var values []T
	for row := range s.Len() {
		if cell := s.Elem(row); !isMissing(cell) {
			values = append(values, value(cell))
		}
	}
	slices.Sort(values)
	values = slices.Compact(values)
	all := slices.Repeat([]int{Missing}, s.Len())
	for row := range all {
		if cell := s.Elem(row); !isMissing(cell) {
			all[row], _ = slices.BinarySearch(values, value(cell))
		}
	}
	return all
}

// isMissing also knows the text NaN, which is all that some of gota's copies keep of a missing cell.
func isMissing(cell series.Element) bool {
	return cell.IsNA() || cell.Type() == series.String && cell.String() == "NaN"
}
