package frame

import (
	"cmp"
	"fmt"
	"reflect"

	"github.com/go-gota/gota/series"
)

// A Column collects cells, and finds the type that holds them all. It keeps
// them unboxed, as a trajectory has millions.
type Column struct {
	Name string

	kind    series.Type // empty until a cell has a value
	floats  []float64
	ints    []int
	strings []string
	bools   []bool
	rows    int
	missing []int // rows without a value
	err     error
}

// Add appends a float64, int, string or bool, or nil for a missing cell.
// Integers among floats become floats.
func (c *Column) Add(cell any) {
	if c.err != nil {
		return
	}
	switch value := cell.(type) {
	case nil:
		c.missing = append(c.missing, c.rows)
	case float64:
		if c.kind == series.Int {
			c.widen()
		}
		put(c, series.Float, &c.floats, value)
	case int:
		if c.kind == series.Float {
			put(c, series.Float, &c.floats, float64(value))
		} else {
			put(c, series.Int, &c.ints, value)
		}
	case string:
		put(c, series.String, &c.strings, value)
	case bool:
		put(c, series.Bool, &c.bools, value)
	default:
		// With %T, every caller's cells would escape to the heap.
		c.err = fmt.Errorf("column %q has a %v, but cells must be float64, int, string or bool", c.Name, reflect.TypeOf(cell))
	}
	c.rows++
}

func put[T any](c *Column, kind series.Type, values *[]T, value T) {
	if c.kind != "" && c.kind != kind {
		c.err = fmt.Errorf("column %q mixes %s and %s cells, but must have one type", c.Name, c.kind, kind)
		return
	}
	c.kind, *values = kind, append(padded(*values, c.rows), value)
}

// padded gives missing cells their places.
func padded[T any](values []T, rows int) []T {
	return append(values, make([]T, rows-len(values))...)
}

func (c *Column) widen() {
	for _, value := range c.ints {
		c.floats = append(c.floats, float64(value))
	}
	c.kind, c.ints = series.Float, nil
}

// Series returns the cells added so far, or what is wrong with them. If none
// has a value, their type is fallback.
func (c *Column) Series(fallback series.Type) (series.Series, error) {
	if c.err != nil {
		return series.Series{}, c.err
	}
	var s series.Series
	switch cmp.Or(c.kind, fallback) {
	case series.Int:
		s = Ints(c.Name, padded(c.ints, c.rows))
	case series.String:
		s = Strings(c.Name, padded(c.strings, c.rows))
	case series.Bool:
		s = Bools(c.Name, padded(c.bools, c.rows))
	default:
		s = Floats(c.Name, padded(c.floats, c.rows))
	}
	for _, row := range c.missing {
		s.Elem(row).Set(nil)
	}
	return s, nil
}
