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
