package sweep

import (
	"bytes"
	"encoding/csv"
	"io"
	"math"
	"runtime"
	"strconv"
	"strings"
	"sync"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"pushsum/internal/output/frame"
	"pushsum/internal/study/store"
)

// A Table holds one result for each point of a study.
type Table struct {
	Study   *Study
	Results []store.Result
}

// Failures returns how many rows have failed, and the first such error.
func (t Table) Failures() (count int, first string) {
	for i := len(t.Results) - 1; i >= 0; i-- {
		if failure := t.Results[i].Failure; failure != "" && !t.isOnlySimulated(t.Results[i]) {
			count, first = count+1, failure
		}
	}
	return count, first
}

// A column gives its cells as text for a file, and typed for a frame.
type column struct {
	name   string
	text   func(row int) string
	series func(rows int) series.Series
	field  func(row int) any // if set, points to what a cell shows
}

func newColumn[T any](name string, cell func(row int) T, format func(T) string, build func(string, []T) series.Series) column {
	return column{name: name, text: func(row int) string { return format(cell(row)) }, series: func(rows int) series.Series {
		cells := make([]T, rows)
		for row := range cells {
			cells[row] = cell(row)
		}
		return build(name, cells)
	}}
}

func texts(name string, cell func(int) string) column {
	return newColumn(name, cell, func(s string) string { return s }, frame.Strings)
}

func ints(name string, cell func(int) int) column {
	return newColumn(name, cell, strconv.Itoa, frame.Ints)
}

// flags are written as TRUE and FALSE, which pandas and R both read as flags.
func flags(name string, cell func(int) bool) column {
	words := map[bool]string{true: "TRUE", false: "FALSE"}
	return newColumn(name, cell, func(b bool) string { return words[b] }, frame.Bools)
}

func floats(name string, cell func(int) float64) column {
	return newColumn(name, cell, func(x float64) string {
		if math.IsNaN(x) {
			return ""
		}
		text := strconv.FormatFloat(x, 'g', -1, 64)
		if !strings.ContainsAny(text, ".eI") {
			text += ".0" // or a column of them would be read as integers
		}
		return text
	}, frame.Floats)
}

// optionalColumn shows a field that is NaN in the rows that it does not apply to.
func (t Table) optionalColumn(name string, field func(*store.Result) *float64) column {
	c := floats(name, func(i int) float64 { return *field(&t.Results[i]) })
	c.field = func(i int) any { return field(&t.Results[i]) }
	return c
}

func (t Table) columns() []column {
	s, r := t.Study, t.Results
	columns := []column{
		texts("graph", func(i int) string { return s.Plan.Graphs[s.point(i).graph] }),
		texts("protocol", func(i int) string { return s.Plan.Protocols[s.point(i).protocol] }),
		ints("n", func(i int) int { return s.Graphs[s.point(i).graph].N }),
		floats("q_tilde", func(i int) float64 { return r[i].QTilde }),
		floats("q", func(i int) float64 { return r[i].Q }),
		floats("xi1", func(i int) float64 { return r[i].Xi1 }),
		floats("gap", func(i int) float64 { return r[i].Gap }),
		floats("rate", func(i int) float64 { return r[i].Rate }),
		texts("method", func(i int) string { return r[i].Method }),
	}
	if s.Plan.Best {
		columns = append(columns,
			flags("best", func(i int) bool { return s.point(i).best }),
			flags("at_boundary", func(i int) bool { return r[i].AtBoundary }),
			flags("convex", func(i int) bool { return r[i].Convex }))
	}
	if s.Plan.Simulate != nil {
		columns = append(columns,
			floats("sim_rate", func(i int) float64 { return r[i].SimRate }),
			floats("ci_low", func(i int) float64 { return r[i].CILow }),
			floats("ci_high", func(i int) float64 { return r[i].CIHigh }),
			floats("zeta", func(i int) float64 { return r[i].Zeta }),
			flags("settled", func(i int) bool { return r[i].Settled }),
			ints("steps", func(i int) int { return r[i].Steps }),
			ints("replicas", func(i int) int { return r[i].Replicas }),
			ints("seed", func(i int) int { return r[i].Seed }),
			ints("columns", func(i int) int { return r[i].Columns }),
			ints("burn_in", func(i int) int { return r[i].BurnIn }))
	}
	columns = append(columns, texts("error", func(i int) string { return r[i].Failure }))
	if s.Plan.Target != nil {
		columns = append(columns, t.targetColumns()...)
	}
	if columns = append(columns, t.dynamicColumns()...); t.HasEstimates() {
		columns = append(columns, t.intervalColumns()...)
	}
	return columns
}

// Frame returns the table as a frame.
func (t Table) Frame() dataframe.DataFrame {
	columns := t.columns()
	all := make([]series.Series, len(columns))
	var building sync.WaitGroup
	for i, c := range columns {
		building.Go(func() { all[i] = c.series(len(t.Results)) })
	}
	building.Wait()
	return frame.New(all...)
}

// WriteCSV writes the table with every digit. No cell can pass for a formula,
// as each spec starts with its family and each error with its package.
func (t Table) WriteCSV(w io.Writer) error {
	const block = 2048 // rows that one core formats at a time
	columns, rows := t.columns(), len(t.Results)
	buffers := make([]bytes.Buffer, runtime.GOMAXPROCS(0))
	for first := headerRow; first < rows; first += block * len(buffers) {
		var formatting sync.WaitGroup
		for i := range buffers {
			formatting.Go(func() { formatRows(&buffers[i], columns, first+i*block, min(rows, first+(i+1)*block)) })
		}
		formatting.Wait()
		for i := range buffers {
			if _, err := buffers[i].WriteTo(w); err != nil {
				return err
			}
		}
	}
	return nil
}

const headerRow = -1

func formatRows(buffer *bytes.Buffer, columns []column, from, to int) {
	out, cells := csv.NewWriter(buffer), make([]string, len(columns))
	for row := from; row < to; row++ {
		for i, c := range columns {
			if cells[i] = c.name; row != headerRow {
				cells[i] = c.text(row)
			}
		}
		_ = out.Write(cells) // a buffer takes everything
	}
	out.Flush()
}

// Pending returns the row of a point that has no result yet.
func (s *Study) Pending(index int) store.Result {
	result := s.blank(s.point(index))
	result.Failure = notComputed
	return result
}

// blank returns what is known of a point before it is computed.
func (s *Study) blank(p point) store.Result {
	result := store.Blank()
	if !p.best {
		result.QTilde = p.qTilde
	}
	if s.Plan.Simulates() {
		result.Seed = s.seed(p)
	}
	if s.Plan.Target != nil {
		result.Time = store.BlankTime()
	}
	return result
}
