package show

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/base/printable"
	"pushsum/internal/output/column"
	"pushsum/internal/output/frame"
	"pushsum/internal/output/framecsv"
)

// Pivot spreads the column value over a table, with a row for each set of keys, as in [Group], and a
// column for each value of across, in the order in which they first appear. A cell that no row fills is
// NaN, and one that two rows would fill is an error. It makes at most 2,000 columns and 30 million cells.
//
//	show.Pivot(df, []string{"graph"}, "protocol", "gap")
func Pivot(df dataframe.DataFrame, keys []string, across, value string) dataframe.DataFrame {
	groups, columns, keyErr := groupRows(df, keys)
	spread, headings, acrossErr := groupRows(df, []string{across})
	values, valueErr := column.Get(df, value)
	switch err := cmp.Or(keyErr, acrossErr, valueErr); {
	case err != nil:
		return frame.Fail(err)
	case len(keys)+len(spread) == 0:
		return errorFrame("Pivot got neither keys nor rows, so it has no column to make")
	case len(spread) > framecsv.MaxColumns || len(spread)*len(groups) > framecsv.MaxCells:
		return errorFrame("Pivot would make %d rows, and %d columns from %q, but makes at most %d columns and %d cells",
			len(groups), len(spread), across, framecsv.MaxColumns, framecsv.MaxCells)
	}
	groupOf := make([]int, df.Nrow())
	for group, rows := range groups {
		for _, row := range rows {
			groupOf[row] = group
		}
	}
	blank := values.Len()
	values.Append(nil)
	for c, rows := range spread {
		sources := slices.Repeat([]int{blank}, len(groups))
		for _, row := range rows {
			if other := sources[groupOf[row]]; other != blank {
				return errorFrame("Pivot got rows %d and %d, counted from 0, for the one cell with %s; add a key that tells them apart, or Group them first",
					other, row, Row{df, row}.describe(append(slices.Clip(keys), across)))
			}
			sources[groupOf[row]] = row
		}
		s := values.Subset(sources)
		if s.Name = column.Text(headings[0].Elem(c), column.AllDigits); s.Name == "" {
			return errorFrame("Pivot names its columns after %q, which is empty in row %d, counted from 0", across, rows[0])
		}
		columns = append(columns, s)
	}
	announceUnsettled("Pivot", df, value)
	return join(columns)
}

func (r Row) describe(names []string) string {
	parts := make([]string, len(names))
	for i, name := range names {
		parts[i] = fmt.Sprintf("%s = %s", name, printable.Shorten(r.Text(name)))
	}
	return strings.Join(parts, ", ")
}
