package frame

import (
	"fmt"
	"strings"
	"testing"
)

func tableOf(cells ...any) *Table {
	table := NewTable("x")
	for _, cell := range cells {
		table.Add(cell)
	}
	return table
}

func TestAColumnTakesTheTypeThatHoldsItsCells(t *testing.T) {
	for want, cells := range map[string][]any{
		"float []":                           {},
		"float [NaN]":                        {nil},
		"int [NaN 1 NaN 2 NaN]":              {nil, 1, nil, 2, nil},
		"float [1.000000 NaN 0.500000]":      {1, nil, 0.5},
		"float [0.500000 2.000000 3.000000]": {0.5, 2, 3},
		"string [a NaN]":                     {"a", nil},
		"bool [NaN true]":                    {nil, true},
	} {
		s := tableOf(cells...).Frame().Col("x")
		if got := fmt.Sprint(s.Type(), " ", s.Records()); got != want {
			t.Errorf("%v gives %s, want %s", cells, got, want)
		}
	}
}

func TestBadRowsFailTheFrame(t *testing.T) {
	wide := tableOf(1)
	wide.Add(1, 2)
	wide.Add(1)
	for want, table := range map[string]*Table{
		"row 1 has 2 cells":    wide,
		"mixes int and string": tableOf(1, "a", 2),
		"mixes bool and float": tableOf(true, 0.5),
		"has a float32":        tableOf(float32(1)),
	} {
		if err := table.Frame().Err; err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestLaterRowsLeaveAFrameAlone(t *testing.T) {
	table := tableOf(1, nil)
	first := table.Frame()
	table.Add(0.5)
	if got := fmt.Sprint(first.Col("x").Records(), table.Frame().Col("x").Records()); got != "[1 NaN] [1.000000 NaN 0.500000]" {
		t.Errorf("got %s", got)
	}
}
