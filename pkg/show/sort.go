package show

import (
	"slices"
	"strings"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/output/column"
	"pushsum/internal/output/frame"
)

// Sort returns df in rising order of the first key column, then of the second, and so on.
// A minus before a name, as in "-gap", makes that order fall, unless a column has that very name.
// Either way NaN comes last, and rows that tie keep their order. Text goes by its bytes, so
// "cycle:10" is before "cycle:9".
func Sort(df dataframe.DataFrame, keys ...string) dataframe.DataFrame {
	if df.Err != nil {
		return df
	}
	if len(keys) == 0 {
		return errorFrame(`Sort got no keys, but needs a column's name, such as "gap", or "-gap" for the largest first`)
	}
	places := make([][]int, len(keys))
	for k, key := range keys {
		falls := strings.HasPrefix(key, "-") && !slices.Contains(df.Names(), key)
		if falls {
			key = key[1:]
		}
		values, err := column.Get(df, key)
		if err != nil {
			return frame.Fail(err)
		}
		places[k] = column.Ranks(values)
		for row, rank := range places[k] {
			if rank == column.Missing {
				places[k][row] = df.Nrow()
			} else if falls {
				places[k][row] = -rank
			}
		}
	}
	rows := make([]int, df.Nrow())
	for row := range rows {
		rows[row] = row
	}
	slices.SortFunc(rows, func(a, b int) int {
		for _, place := range places {
			if place[a] != place[b] {
				return place[a] - place[b]
			}
		}
		return a - b
	})
	return df.Subset(rows)
}
