package table

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/file/scan"
)

// parseEntry reads a matrix's cell. What is missing is NaN.
func parseEntry(cell string) (value float64, ok bool) {
	if value, ok = scan.ParseDecimal(cell); ok {
		return value, true
	}
	switch cell {
	case "True", "TRUE", "true":
		return 1, true
	case "False", "FALSE", "false":
		return 0, true
	case "", "-", ".", "NA", "NaN", "nan":
		return math.NaN(), true
	case "inf", "Inf", "INF", "Infinity", "∞":
		return math.Inf(1), true
	}
	above, below, _ := strings.Cut(cell, "/")
	numerator, _ := scan.ParseNumber(above)
	denominator, _ := scan.ParseNumber(below)
	return numerator / denominator, scan.IsDigits(above) && scan.IsDigits(below) && denominator > 0
}

func isNumber(cell string) bool {
	value, ok := parseEntry(cell)
	return ok && !math.IsNaN(value)
}

var nines = &scan.Pattern{Source: `^9{2,}(\.0*)?$`}

// noLinkMark returns the entry that stands for no link, as in a matrix of
// distances, or NaN. Infinity always does. -1 and a far larger 999 do where
// the diagonal is empty and no other 0 could.
func (b *block) noLinkMark() float64 {
	least, largest, second, marked := math.Inf(1), 0.0, 0.0, false
	for v, r := range b.entryRows {
		for column, cell := range r.Cells {
			switch value, _ := parseEntry(cell); {
			case math.IsNaN(value):
			case column == v && (value == 0 || value == -1 || nines.Matches(cell)):
			case column == v || value == 0 || value < 0 && value != -1:
				return math.NaN()
			case value > largest:
				largest, second, marked = value, largest, nines.Matches(cell)
				fallthrough
			default:
				if least = min(least, value); value < largest {
					second = max(second, value)
				}
			}
		}
	}
	switch {
	case least == -1 && largest > 0:
		return -1
	case marked && second > 0 && largest > 5*second:
		return largest
	}
	return math.NaN()
}

// An entryReader turns a matrix's rows into arcs.
type entryReader struct {
	*build.Builder
	*block
	vertexOf      []int
	weights       weightColumn
	mark          float64 // for no link
	blanks, marks int
	markText      string
	first         float64 // the first weight
	unequal       bool
	filled        [2]bool // whether any cell below the diagonal, and any above, is not empty
}

func (e *entryReader) read(v int, r scan.Row) error {
	if r.Err != nil {
		return r.Err
	}
	if len(r.Cells) > e.n || e.stairs == full && e.widths[v] < e.n+min(len(e.down), 1) {
		return fmt.Errorf("%s has %d entries where the matrix has %d", scan.Quote(r.Text), len(r.Cells), e.n)
	}
	for column, to := range e.vertexOf {
		if err := e.readCell(v, to, r.Cell(column), r.Line); err != nil {
			return err
		}
	}
	return nil
}

func (e *entryReader) readCell(from, to int, cell string, line int) error {
	if cell != "" && from != to {
		e.filled[min(max(to-from, 0), 1)] = true
	}
	if cell == "0" {
		return nil
	}
	weight, ok := parseEntry(cell)
	switch {
	case !ok:
		return fmt.Errorf("the entry %s is not a number without digit grouping", scan.Quote(cell))
	case weight == 0:
		return nil
	case math.IsNaN(weight) || weight == e.mark || math.IsInf(weight, 0):
		if from != to && math.IsNaN(weight) {
			e.blanks++
		} else if from != to {
			e.marks, e.markText = e.marks+1, cell
		}
		return nil
	case cell[len(cell)-1] <= '9' && !strings.Contains(cell, "/"):
		if _, err := e.weights.read(cell, line); err != nil {
			return err
		}
	}
	if from != to {
		e.first, e.unequal = cmp.Or(e.first, weight), e.unequal || e.first != 0 && weight != e.first
	}
	return e.Add(from, to, weight, true, line)
}

// finish notes what was taken for no edge. Half a matrix stands for a symmetric one.
func (e *entryReader) finish() error {
	if half := e.filled[0] != e.filled[1]; half && e.n > 2 && !e.Options.Directed {
		e.Options.Undirected = true
		e.Notef("read a triangle of entries as half of a symmetric matrix; the option directed keeps each as an arc")
	} else if e.blanks > 0 {
		e.Notef("took %s for no edge", printable.Count(e.blanks, "empty or missing cell"))
	}
	if e.marks > 0 {
		e.Notef("took %s for no edge, in %s", scan.Quote(e.markText), printable.Count(e.marks, "cell"))
	}
	return e.weights.check()
}
