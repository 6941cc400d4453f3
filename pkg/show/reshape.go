package show

import (
	"slices"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"pushsum/internal/output/column"
	"pushsum/internal/output/frame"
)

// Stack puts frames one below another, matching columns by name. Where a frame
// lacks a column, its cells are NaN.
func Stack(frames ...dataframe.DataFrame) dataframe.DataFrame {
	var names []string
	kinds := map[string]series.Type{}
	for _, df := range frames {
		if df.Err != nil {
			return df
		}
		for i, name := range df.Names() {
			if _, known := kinds[name]; !known {
				names, kinds[name] = append(names, name), df.Types()[i]
			}
		}
	}
	if len(names) == 0 {
		return errorFrame("Stack got no columns, but needs at least one frame that has some")
	}
	columns := make([]series.Series, len(names))
	for c, name := range names {
		cells := frame.Column{Name: name}
		for _, df := range frames {
			index := slices.Index(df.Names(), name)
			for row := range df.Nrow() {
				var cell any
				if index >= 0 {
					cell = df.Elem(row, index).Val()
				}
				cells.Add(cell)
			}
		}
		var err error
		if columns[c], err = cells.Series(kinds[name]); err != nil {
			return errorFrame("%w", err)
		}
	}
	return join(columns)
}

// A Row is one row of a frame. Asking it for a column that is not there fails the cell.
type Row struct {
	df    dataframe.DataFrame
	index int
}

// Float returns the row's number in the named column.
func (r Row) Float(name string) float64 {
	cell := r.cell(name)
	if cell.Type() == series.String {
		failOn(column.NotNumbers(name))
	}
	return cell.Float()
}

// Text returns the row's cell in the named column as text, with every digit.
func (r Row) Text(name string) string { return column.Text(r.cell(name), column.AllDigits) }

func (r Row) cell(name string) series.Element {
	return r.df.Elem(r.index, Must(column.Index(r.df, name)))
}

// With returns df with a column computed from each row. It replaces a column of
// the same name.
func With[T Cell](df dataframe.DataFrame, name string, f func(Row) T) dataframe.DataFrame {
	if df.Err != nil {
		return df
	}
	if f == nil || df.Ncol() == 0 {
		return errorFrame("adding the column %q needs a frame with columns and a function", name)
	}
	values := make([]T, df.Nrow())
	for i := range values {
		values[i] = f(Row{df, i})
	}
	s, _ := newSeries(name, values) // every Cell type has a series
	return df.Mutate(s)
}

// Where returns the rows of df that keep accepts.
func Where(df dataframe.DataFrame, keep func(Row) bool) dataframe.DataFrame {
	if df.Err != nil {
		return df
	}
	if keep == nil || df.Ncol() == 0 {
		return errorFrame("choosing rows needs a frame with columns and a function")
	}
	kept := make([]bool, df.Nrow())
	for i := range kept {
		kept[i] = keep(Row{df, i})
	}
	return df.Subset(kept)
}

// Values returns the numbers in the named column, or fails the cell.
func Values(df dataframe.DataFrame, name string) []float64 { return Must(column.Floats(df, name)) }

// Value returns the number in the named column of a frame with one row, or
// fails the cell.
func Value(df dataframe.DataFrame, name string) float64 {
	values := Values(df, name)
	if len(values) != 1 {
		failf("Value needs a frame with one row, but this one has %d; Values returns all of %q", len(values), name)
	}
	return values[0]
}
