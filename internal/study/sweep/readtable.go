package sweep

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"unique"

	"pushsum/internal/output/bracket"
	"pushsum/internal/study/store"
)

const notComputed = "study: not computed yet"

// IsPending reports whether a row only stands in for a missing result.
func IsPending(r store.Result) bool { return r.Failure == notComputed }

// ReadTable reads back what WriteCSV wrote for this study. Line ends and quotes
// may have changed, but every cell must be spelt as WriteCSV spells it: a file
// that another program saved may have lost digits.
func (s *Study) ReadTable(r io.Reader) (Table, error) {
	text := bufio.NewReaderSize(r, 1<<16)
	if first, _, err := text.ReadRune(); err == nil && first != '\ufeff' {
		_ = text.UnreadRune()
	}
	reader := csv.NewReader(text)
	reader.ReuseRecord = true
	t := Table{Study: s, Results: make([]store.Result, s.Plan.Points())}
	columns := t.columns()
	header, err := reader.Read()
	if err == io.EOF {
		return t, errors.New("it is empty")
	} else if err != nil {
		return t, err
	}
	hasIntervals := header[len(header)-1] == bracket.High
	if hasIntervals {
		columns = append(columns, t.intervalColumns()...)
	}
	if !slices.EqualFunc(header, columns, func(name string, c column) bool { return name == c.name }) {
		return t, errors.New("its first line does not name the plan's columns, with commas between them")
	}
	for row := range t.Results {
		cells, err := reader.Read()
		if err == io.EOF {
			return t, fmt.Errorf("it has only %d of the plan's %d rows", row, len(t.Results))
		} else if err != nil {
			return t, err
		}
		t.Results[row] = s.blank(s.point(row))
		for i, c := range columns {
			if c.field != nil {
				setCell(c.field(row), cells[i])
			} else if !s.fixes(c.name, row) {
				setCell(fieldOf(&t.Results[row], c.name), cells[i])
			}
			if c.text(row) != cells[i] {
				line, _ := reader.FieldPos(i)
				return t, fmt.Errorf("line %d has %.60q for %s, which pushsum does not write there for this plan", line, cells[i], c.name)
			}
		}
	}
	if _, err := reader.Read(); err != io.EOF {
		return t, fmt.Errorf("it goes on after the plan's %d rows", len(t.Results))
	}
	if hasIntervals != t.HasEstimates() {
		return t, fmt.Errorf("it must have the columns %s and %s just if some row's method is estimate", bracket.Low, bracket.High)
	}
	return t, nil
}

// fixes reports whether the plan alone decides this field of a result.
func (s *Study) fixes(name string, row int) bool {
	return name == "seed" || name == "q_tilde" && !s.point(row).best
}

// setCell sets the field that a column shows. Text that does not parse leaves a
// value that is spelt otherwise, which ReadTable notices.
func setCell(field any, text string) {
	switch field := field.(type) {
	case *float64:
		if *field = math.NaN(); text != "" {
			*field, _ = strconv.ParseFloat(text, 64)
		}
	case *int:
		*field, _ = strconv.Atoi(text)
	case *bool:
		*field = text == "TRUE"
	case *string:
		*field = unique.Make(text).Value() // or each result would keep its whole line alive
	}
}

// fieldOf returns a pointer to the field that a column of format 1 shows, or nil.
func fieldOf(r *store.Result, name string) any {
	switch name {
	case "q_tilde":
		return &r.QTilde
	case "q":
		return &r.Q
	case "xi1":
		return &r.Xi1
	case "gap":
		return &r.Gap
	case "rate":
		return &r.Rate
	case "method":
		return &r.Method
	case "at_boundary":
		return &r.AtBoundary
	case "convex":
		return &r.Convex
	case "sim_rate":
		return &r.SimRate
	case "ci_low":
		return &r.CILow
	case "ci_high":
		return &r.CIHigh
	case "zeta":
		return &r.Zeta
	case "settled":
		return &r.Settled
	case "steps":
		return &r.Steps
	case "replicas":
		return &r.Replicas
	case "columns":
		return &r.Columns
	case "burn_in":
		return &r.BurnIn
	case "error":
		return &r.Failure
	}
	return nil
}
