// Package markup writes tables as LaTeX and as Markdown, in which all text stays text.
package markup

import (
	"strings"
	"unicode/utf8"
)

// A Table has at least one column, and all its columns have one length.
type Table struct {
	Columns []Column
	Notes   []string // go below it
}

// A Column is set to the left if it holds text, and else to the right.
type Column struct {
	Name   string
	IsText bool
	Cells  []Cell
}

// A Cell holds text, or a number as Go prints it. A note explains its star.
type Cell struct {
	Text    string
	Starred bool
}

// rows returns the header and the rows in their markup, padded so that the file reads as a table too.
func (t Table) rows(escape func(string) string, set func(Column, Cell) string) [][]string {
	const leastWidth, mostWidth = 3, 40
	rows := make([][]string, 1+len(t.Columns[0].Cells))
	for _, column := range t.Columns {
		texts := []string{escape(column.Name)}
		for _, cell := range column.Cells {
			texts = append(texts, set(column, cell))
		}
		width := leastWidth
		for _, text := range texts {
			width = max(width, min(mostWidth, utf8.RuneCountInString(text)))
		}
		for row, text := range texts {
			padding := strings.Repeat(" ", max(0, width-utf8.RuneCountInString(text)))
			if column.IsText {
				rows[row] = append(rows[row], text+padding)
			} else {
				rows[row] = append(rows[row], padding+text)
			}
		}
	}
	return rows
}
