package show

import (
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"pushsum/internal/base/notice"
	"pushsum/internal/engine/settling"
	"pushsum/internal/output/aggregate"
	"pushsum/internal/output/column"
	"pushsum/internal/output/frame"
)

// Group returns a row for each set of rows that agree in the key columns, in the order in which the
// sets first appear. Keys must be exactly equal, and NaN is a key like any other. With no keys, all
// rows are one set. After the keys comes a column for each aggregate:
//
//	count                 the number of rows, as count
//	sum:x, mean:x         as x_sum and x_mean, from the exact sum; true counts as 1
//	median:x, std:x       as x_median and x_std, the standard deviation of a sample
//	min:x, max:x          as x_min and x_max, in the order of Sort
//	first:x               as x_first, from the set's first row
//
// NaN is not skipped: one makes its set's result NaN, except for count and first.
// This gives each graph's best gap, and the share that has it:
//
//	show.Group(show.Sort(df, "-gap"), []string{"graph"}, "first:gap", "first:q_tilde")
func Group(df dataframe.DataFrame, keys []string, aggregates ...string) dataframe.DataFrame {
	groups, columns, err := groupRows(df, keys)
	if err != nil {
		return frame.Fail(err)
	}
	if len(keys)+len(aggregates) == 0 {
		return errorFrame("Group got neither keys nor aggregates, but needs at least one")
	}
	var sources []string
	for _, spec := range aggregates {
		s, err := aggregate.Of(df, spec, groups)
		if err != nil {
			return frame.Fail(err)
		}
		_, source, _ := strings.Cut(spec, ":")
		columns, sources = append(columns, s), append(sources, source)
	}
	announceUnsettled("Group", df, sources...)
	return join(columns)
}

// groupRows lists the rows that agree in the keys, and gives the key columns with a cell for each group.
func groupRows(df dataframe.DataFrame, keys []string) (groups [][]int, columns []series.Series, err error) {
	if df.Err != nil {
		return nil, nil, df.Err
	}
	groupOf := make([]int, df.Nrow())
	for _, key := range keys {
		values, err := column.Get(df, key)
		if err != nil {
			return nil, nil, err
		}
		columns = append(columns, values)
		finer := map[[2]int]int{}
		for row, rank := range column.Ranks(values) {
			pair := [2]int{groupOf[row], rank}
			if _, seen := finer[pair]; !seen {
				finer[pair] = len(finer)
			}
			groupOf[row] = finer[pair]
		}
	}
	firstRows := []int{}
	for row, group := range groupOf {
		if group == len(groups) {
			groups, firstRows = append(groups, nil), append(firstRows, row)
		}
		groups[group] = append(groups[group], row)
	}
	for c := range columns {
		columns[c] = columns[c].Subset(firstRows)
	}
	return groups, columns, nil
}

// announceUnsettled stands in for the stars that a table could give these columns only in their old shape.
func announceUnsettled(call string, df dataframe.DataFrame, columns ...string) {
	if marks := settling.Find(df); marks.Rows != nil && marks.Cover(columns...) {
		warning := settling.Warning(len(marks.Rows), marks.Simulated, marks.StepsToTry)
		notice.InColumn("settled", call, "the frame given to "+call, []string{warning}).Announce()
	}
}
