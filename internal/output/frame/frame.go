// Package frame builds gota frames from typed columns, so that no number
// passes through text on the way.
package frame

import (
	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
)

// New joins columns of equal length into a frame.
func New(columns ...series.Series) dataframe.DataFrame { return dataframe.New(columns...) }

// Fail returns the frame that carries err to its user.
func Fail(err error) dataframe.DataFrame { return dataframe.DataFrame{Err: err} }

// Floats returns a column of floats.
func Floats(name string, values []float64) series.Series {
	return series.New(values, series.Float, name)
}

// Ints returns a column of integers.
func Ints(name string, values []int) series.Series { return series.New(values, series.Int, name) }

// Strings returns a column of text.
func Strings(name string, values []string) series.Series {
	return series.New(values, series.String, name)
}

// Bools returns a column of flags.
func Bools(name string, values []bool) series.Series { return series.New(values, series.Bool, name) }

// A Table collects a frame one row at a time.
type Table struct {
	names   []string
	columns []any
}

// NewTable returns an empty table with these column names.
func NewTable(names ...string) *Table {
	return &Table{names: names, columns: make([]any, len(names))}
}

// Add appends a row of float64, int, string and bool cells. The first row
// fixes each column's type.
func (t *Table) Add(cells ...any) {
	for i, cell := range cells {
		switch value := cell.(type) {
		case float64:
			extend(&t.columns[i], value)
		case int:
			extend(&t.columns[i], value)
		case string:
			extend(&t.columns[i], value)
		case bool:
			extend(&t.columns[i], value)
		default:
			panic("frame: unsupported cell in column " + t.names[i])
		}
	}
}

func extend[T any](column *any, value T) {
	if *column == nil {
		*column = new([]T)
	}
	values := (*column).(*[]T)
	*values = append(*values, value)
}

// Frame returns the rows added so far.
func (t *Table) Frame() dataframe.DataFrame {
	columns := make([]series.Series, len(t.names))
	for i, name := range t.names {
		switch values := t.columns[i].(type) {
		case *[]float64:
			columns[i] = Floats(name, *values)
		case *[]int:
			columns[i] = Ints(name, *values)
		case *[]string:
			columns[i] = Strings(name, *values)
		case *[]bool:
			columns[i] = Bools(name, *values)
		default:
			columns[i] = Floats(name, []float64{})
		}
	}
	return New(columns...)
}
