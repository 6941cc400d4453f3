package show

import (
	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"pushsum/internal/base/atomicfile"
	"pushsum/internal/base/printable"
	"pushsum/internal/engine/settling"
	"pushsum/internal/output/column"
	"pushsum/internal/output/ending"
	"pushsum/internal/output/markup"
)

// SaveLaTeX saves the named columns of df, or all of them, as a tabular for \input. It needs
// only the package booktabs. It has every row, and the digits, stars and notes of [Table].
//
// Text is escaped. Accented Latin letters, Greek and the usual symbols become commands that pdflatex
// knows, and other scripts stay as they are, with a warning. The file is saved as by [SaveCSV].
func SaveLaTeX(path string, df dataframe.DataFrame, columns ...string) {
	Format{}.SaveLaTeX(path, df, columns...)
}

// SaveMarkdown is like [SaveLaTeX], for a table in GitHub's Markdown. Text in it is never markup.
func SaveMarkdown(path string, df dataframe.DataFrame, columns ...string) {
	Format{}.SaveMarkdown(path, df, columns...)
}

// SaveLaTeX is like the function [SaveLaTeX], with this format's Digits.
func (f Format) SaveLaTeX(path string, df dataframe.DataFrame, columns ...string) {
	source, foreign := f.wholeTable(df, columns).LaTeX()
	save(path, atomicfile.Bytes([]byte(source)))
	if len(foreign) > 0 {
		Warn("pdflatex may stop at the characters %s in %s; lualatex sets them, given a font that has them", printable.Shorten(string(foreign)), path)
	}
}

// SaveMarkdown is like the function [SaveMarkdown], with this format's Digits.
func (f Format) SaveMarkdown(path string, df dataframe.DataFrame, columns ...string) {
	save(path, atomicfile.Bytes([]byte(f.wholeTable(df, columns).Markdown())))
}

func (f Format) wholeTable(df dataframe.DataFrame, columns []string) (table markup.Table) {
	failOn(df.Err)
	f = f.withDefaults()
	if len(columns) == 0 {
		columns = df.Names()
	}
	if len(columns) == 0 {
		failf("the frame has no columns, but a saved table needs at least one")
	}
	unsettled := settling.Find(df)
	for _, name := range columns {
		values := Must(column.Get(df, name))
		cells := make([]markup.Cell, values.Len())
		for row := range cells {
			cells[row] = markup.Cell{Text: f.cellText(name, values.Elem(row)), Starred: unsettled.Has(row, name)}
		}
		table.Columns = append(table.Columns, markup.Column{Name: name, IsText: values.Type() == series.String, Cells: cells})
	}
	if remark := ending.Find(df).Remark(); remark != "" {
		table.Notes = append(table.Notes, remark)
	}
	table.Notes = append(table.Notes, warnings(df, unsettled)...)
	return table
}
