// Package column reads the columns of gota frames, with errors that say what
// the frame holds, and prints their numbers without losing small ones.
package column

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
)

// Index returns the position of the named column, or the frame's own error.
func Index(df dataframe.DataFrame, name string) (int, error) {
	if df.Err != nil {
		return 0, df.Err
	}
	i := slices.Index(df.Names(), name)
	if i < 0 {
		return 0, fmt.Errorf("show: no column %q; the frame has %s", name, list(df.Names()))
	}
	return i, nil
}

func list(names []string) string {
	const most = 40
	switch {
	case len(names) == 0:
		return "none"
	case len(names) > most:
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}

// Get returns the named column.
func Get(df dataframe.DataFrame, name string) (series.Series, error) {
	if _, err := Index(df, name); err != nil {
		return series.Series{}, err
	}
	return df.Col(name), nil
}

// Floats returns the named column of numbers. Flags count as 0 and 1.
func Floats(df dataframe.DataFrame, name string) ([]float64, error) {
	s, err := Get(df, name)
	if err != nil {
		return nil, err
	}
	if s.Type() == series.String {
		return nil, NotNumbers(name)
	}
	return s.Float(), nil
}

// NotNumbers is the error for a column of text where numbers are needed.
func NotNumbers(name string) error {
	return fmt.Errorf("show: column %q holds text, but numbers are needed", name)
}

// Text returns a cell as text, with floats as Number gives them.
func Text(cell series.Element, digits int) string {
	if cell.Type() == series.Float {
		return Number(cell.Float(), digits)
	}
	return cell.String()
}

// AllDigits are enough to tell any two float64 values apart.
const AllDigits = 17

// Number returns x to so many significant digits. Trailing zeros are kept when
// x is rounded, so that 1 − 1e-9 reads 1.00000 and only 1 reads 1.
func Number(x float64, digits int) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return fmt.Sprint(x)
	}
	if x == math.Trunc(x) && math.Abs(x) < 1e15 {
		return strconv.FormatInt(int64(x), 10)
	}
	mantissa, _, _ := strings.Cut(strconv.FormatFloat(math.Abs(x), 'e', -1, 64), "e")
	if len(strings.Replace(mantissa, ".", "", 1)) <= digits {
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	return strings.Replace(strings.TrimSuffix(fmt.Sprintf("%#.*g", digits, x), "."), ".e", "e", 1)
}
