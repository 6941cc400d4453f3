package show

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
	"gonum.org/v1/gonum/mat"

	"pushsum/internal/base/progress"
	"pushsum/internal/numeric/spacing"
	"pushsum/internal/output/frame"
)

// Cell lists the types that a frame's cells can have.
type Cell interface{ float64 | int | string | bool }

func errorFrame(format string, values ...any) dataframe.DataFrame {
	return frame.Fail(fmt.Errorf("show: "+format, values...))
}

// Linspace returns n evenly spaced numbers from first to last. They are those of
// study.Linear, so frames made with either join on them.
func Linspace(first, last float64, n int) []float64 { return spaced(spacing.Linear(first, last, n)) }

// Logspace returns n numbers from first to last, each the same multiple of the
// one before, to 12 digits. They are those of study.Logarithmic.
func Logspace(first, last float64, n int) []float64 {
	return spaced(spacing.Logarithmic(first, last, n))
}

func spaced(values []float64, err error) []float64 {
	if err != nil {
		failf("%v", err)
	}
	return values
}

// Columns builds a frame from names and values in turn. Each value is a slice
// of a [Cell] type or a [mat.Vector], and all have one length.
func Columns(namesAndValues ...any) dataframe.DataFrame {
	if len(namesAndValues) == 0 || len(namesAndValues)%2 != 0 {
		return errorFrame("Columns got %d arguments, but needs pairs of a name and a slice", len(namesAndValues))
	}
	var columns []series.Series
	for pair := range slices.Chunk(namesAndValues, 2) {
		name, named := pair[0].(string)
		s, typed := newSeries(name, pair[1])
		if !named || !typed {
			return errorFrame("Columns got a %T and a %T, but needs a name and a slice of float64, int, string or bool", pair[0], pair[1])
		}
		columns = append(columns, s)
	}
	return join(columns)
}

func newSeries(name string, values any) (series.Series, bool) {
	switch values := values.(type) {
	case []float64:
		return frame.Floats(name, values), true
	case []int:
		return frame.Ints(name, values), true
	case []string:
		return frame.Strings(name, values), true
	case []bool:
		return frame.Bools(name, values), true
	case mat.Vector:
		if reflect.ValueOf(values).IsZero() {
			break
		}
		entries := make([]float64, values.Len())
		for i := range entries {
			entries[i] = values.AtVec(i)
		}
		return frame.Floats(name, entries), true
	}
	return series.Series{}, false
}

func join(columns []series.Series) dataframe.DataFrame {
	names := map[string]bool{}
	for _, s := range columns {
		if first := columns[0]; s.Len() != first.Len() {
			return errorFrame("column %q has %d values and %q has %d, but all must have one length", first.Name, first.Len(), s.Name, s.Len())
		}
		if names[s.Name] {
			return errorFrame("two columns are named %q, but each needs a name of its own", s.Name)
		}
		names[s.Name] = true
	}
	return frame.New(columns...)
}

// Rows collects a frame one row at a time.
type Rows struct{ table frame.Table }

// NewRows starts a frame with these columns.
func NewRows(names ...string) *Rows { return &Rows{*frame.NewTable(names...)} }

// Add appends a row, with a value of a [Cell] type for each column. A column
// may mix int and float64.
func (r *Rows) Add(cells ...any) { r.table.Add(cells...) }

// Frame returns the rows added so far.
func (r *Rows) Frame() dataframe.DataFrame {
	if r.table.Width() == 0 {
		return errorFrame("NewRows got no names, but needs one for each column")
	}
	columns, err := r.table.Columns()
	if err != nil {
		return errorFrame("%w", err)
	}
	return join(columns)
}

// Tabulate returns a function's values, in columns named x and y.
func Tabulate[X, Y Cell](x string, xs []X, y string, f func(X) Y) dataframe.DataFrame {
	if f == nil {
		return errorFrame("Tabulate has a nil function, but needs one that gives %q", y)
	}
	ys := make([]Y, len(xs))
	for i, value := range xs {
		ys[i] = f(value)
	}
	return Columns(x, xs, y, ys)
}

// Sweep stacks the frames that f returns for each of the values, and puts the
// value in a column with this name. It shows progress, and stops at the first error.
func Sweep[T Cell](name string, values []T, f func(T) dataframe.DataFrame) dataframe.DataFrame {
	if f == nil || len(values) == 0 {
		return errorFrame("the sweep over %q needs at least one value and a function", name)
	}
	bar := progress.Start("sweep over "+name, int64(len(values)))
	defer bar.Done()
	frames := make([]dataframe.DataFrame, len(values))
	for i, value := range values {
		df := f(value)
		if df.Err != nil {
			return df
		}
		frames[i] = Columns(name, slices.Repeat([]T{value}, df.Nrow()))
		if others := slices.DeleteFunc(df.Names(), func(other string) bool { return other == name }); len(others) > 0 {
			frames[i] = frames[i].CBind(df.Select(others))
		}
		bar.Add(1)
	}
	return Stack(frames...)
}
