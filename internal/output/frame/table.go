package frame

import (
	"fmt"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
)

// A Table collects a frame one row at a time.
type Table struct {
	columns []Column
	rows    int
	err     error
}

// NewTable returns an empty table with these column names.
func NewTable(names ...string) *Table {
	t := &Table{columns: make([]Column, len(names))}
	for i, name := range names {
		t.columns[i].Name = name
	}
	return t
}

// Width returns the number of columns.
func (t *Table) Width() int { return len(t.columns) }

// Add appends a row, with a cell for each column as [Column.Add] takes it.
func (t *Table) Add(cells ...any) {
	if t.err == nil && len(cells) != len(t.columns) {
		t.err = fmt.Errorf("row %d has %d cells, but there are %d columns", t.rows, len(cells), len(t.columns))
	}
	if t.err != nil {
		return
	}
	for i, cell := range cells {
		t.columns[i].Add(cell)
	}
	t.rows++
}

// Columns returns the rows added so far, or what is wrong with them.
// A column without values is one of floats.
func (t *Table) Columns() ([]series.Series, error) {
	if t.err != nil {
		return nil, t.err
	}
	columns := make([]series.Series, len(t.columns))
	for i := range columns {
		var err error
		if columns[i], err = t.columns[i].Series(series.Float); err != nil {
			return nil, err
		}
	}
	return columns, nil
}

// Frame is [Table.Columns] as a frame.
func (t *Table) Frame() dataframe.DataFrame {
	columns, err := t.Columns()
	if err != nil {
		return Fail(fmt.Errorf("frame: %w", err))
	}
	return New(columns...)
}
