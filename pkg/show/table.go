package show

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
	"gonum.org/v1/gonum/mat"

	"pushsum/internal/base/printable"
	"pushsum/internal/engine/settling"
	"pushsum/internal/graph/suffix"
	"pushsum/internal/output/column"
	"pushsum/internal/output/ending"
	"pushsum/internal/output/notebook"
)

const (
	defaultDigits    = 6
	defaultRows      = 40
	maxTableColumns  = 60
	maxMatrixColumns = 16
	maxCellLetters   = 240
	unsettledMark    = "* "
)

// Format says how much of a table or matrix to show. A zero field means its default.
type Format struct {
	Digits int // significant digits, from 1 to 17; 6 by default
	Rows   int // a longer table shows only its two ends, but is saved whole; 40 by default
}

// Table shows the named columns of df, or all of them, in the default [Format].
// If df carries an error, Table prints it and fails the cell. A simulated
// rate that has not settled gets a star, and a note that says how many steps to try.
// Runs that did not reach their target get a note too, and so does a schedule that ends in finite time.
func Table(df dataframe.DataFrame, columns ...string) { Format{}.Table(df, columns...) }

// Matrix shows m under a name, in the default [Format].
func Matrix(name string, m mat.Matrix) { Format{}.Matrix(name, m) }

// Text shows a sentence, formatted as by [fmt.Sprintf]. Unlike printed text, it
// keeps its place among tables and figures.
func Text(format string, values ...any) {
	text := fmt.Sprintf(format, values...)
	lines := strings.Split(strings.TrimRight(text, "\n"), "\n")
	escaped := make([]string, len(lines))
	for i, line := range lines {
		lines[i], escaped[i] = printable.Line(line), notebook.Escape(line)
	}
	notebook.Show(notebook.Output{Text: strings.Join(lines, "\n"), HTML: notebook.Block("margin:4px 0", strings.Join(escaped, "<br>"))})
}

// Warn shows a sentence, formatted as by [fmt.Sprintf], as a warning that the
// results near it need care. The cell goes on.
func Warn(format string, values ...any) {
	notebook.Show(notebook.Note(notebook.Caution, "Warning", fmt.Sprintf(format, values...)))
}

// Must returns value, or fails the cell if err is not nil.
func Must[T any](value T, err error) T {
	failOn(err)
	return value
}

func failOn(err error) {
	if err != nil {
		notebook.Fail(err)
	}
}

func failf(format string, values ...any) { notebook.Fail(fmt.Errorf("show: "+format, values...)) }

// Table is like the function [Table], in this format.
func (f Format) Table(df dataframe.DataFrame, columns ...string) {
	failOn(df.Err)
	f = f.withDefaults()
	if len(columns) == 0 {
		columns = df.Names()
	}
	var g grid
	rows, unsettled := ends(df.Nrow(), f.Rows), settling.Find(df)
	for _, c := range ends(len(columns), maxTableColumns) {
		if c == omitted {
			g.add("…", false, rows, func(int) string { return "…" })
			continue
		}
		index := Must(column.Index(df, columns[c]))
		g.add(columns[c], df.Types()[index] == series.String, rows, func(row int) string {
			text := f.cellText(columns[c], df.Elem(row, index))
			if unsettled.Has(row, columns[c]) {
				return unsettledMark + text
			}
			return text
		})
	}
	if df.Nrow() == 0 || df.Nrow() > f.Rows || len(columns) > maxTableColumns {
		g.footer = fmt.Sprintf("%d rows × %d columns", df.Nrow(), len(columns))
	}
	g.warnings, g.remark = warnings(df, unsettled), ending.Find(df).Remark()
	notebook.Show(g.output())
}

func (f Format) cellText(name string, cell series.Element) string {
	if name == ending.Column && math.IsInf(cell.Float(), 1) {
		return "never"
	}
	return column.Text(cell, f.Digits)
}

// warnings returns what a table says of runs that were too short.
func warnings(df dataframe.DataFrame, unsettled settling.Marks) (all []string) {
	if unsettled.Rows != nil {
		all = append(all, unsettledMark+settling.Warning(len(unsettled.Rows), unsettled.Simulated, unsettled.StepsToTry))
	}
	return append(all, settling.FindUnfinished(df)...)
}

// Matrix is like the function [Matrix], in this format.
func (f Format) Matrix(name string, m mat.Matrix) {
	f = f.withDefaults()
	height, width := dimensions(name, m)
	var g grid
	rows := ends(height, f.Rows)
	g.add(name, true, rows, strconv.Itoa)
	for _, c := range ends(width, maxMatrixColumns) {
		if c == omitted {
			g.add("…", false, rows, func(int) string { return "…" })
			continue
		}
		g.add(strconv.Itoa(c), false, rows, func(row int) string { return column.Number(m.At(row, c), f.Digits) })
	}
	g.rowHeaders = true
	if height > f.Rows || width > maxMatrixColumns {
		g.footer = fmt.Sprintf("%d × %d matrix", height, width)
	}
	notebook.Show(g.output())
}

func (f Format) withDefaults() Format {
	if f.Digits < 0 || f.Digits > column.AllDigits || f.Rows < 0 {
		failf("the format has Digits %d and Rows %d, but Digits must be from 0 to %d and Rows at least 0", f.Digits, f.Rows, column.AllDigits)
	}
	return Format{Digits: cmp.Or(f.Digits, defaultDigits), Rows: cmp.Or(f.Rows, defaultRows)}
}

const omitted = -1

// ends returns 0..n−1 if that is at most limit numbers, else the first and last
// few around omitted.
func ends(n, limit int) []int {
	var indices []int
	kept := max(1, limit/4)
	for i := 0; i < n; i++ {
		if n > limit && i == kept && i < n-kept {
			indices, i = append(indices, omitted), n-kept
		}
		indices = append(indices, i)
	}
	return indices
}

// A grid is a table's text, by column, each with its header first.
type grid struct {
	columns        [][]string
	left           []bool
	rowHeaders     bool
	footer, remark string
	warnings       []string
}

func (g *grid) add(header string, left bool, rows []int, cell func(row int) string) {
	cells := []string{header}
	for _, row := range rows {
		if row == omitted {
			cells = append(cells, "⋮")
		} else {
			cells = append(cells, cell(row))
		}
	}
	for i, text := range cells {
		cells[i] = printable.Line(suffix.Shorten(text, maxCellLetters))
	}
	g.columns, g.left = append(g.columns, cells), append(g.left, left)
}

func (g *grid) output() notebook.Output {
	if len(g.columns) == 0 {
		return notebook.Output{Text: g.footer, HTML: g.footer}
	}
	return notebook.Output{Text: g.text(), HTML: g.html()}
}

func (g *grid) text() string {
	lines := make([]string, len(g.columns[0]))
	for c, cells := range g.columns {
		width := letters(slices.MaxFunc(cells, func(a, b string) int { return letters(a) - letters(b) }))
		for row, cell := range cells {
			padding := strings.Repeat(" ", width-letters(cell))
			if g.left[c] {
				lines[row] += cell + padding + "  "
			} else {
				lines[row] += padding + cell + "  "
			}
		}
	}
	for row, line := range lines {
		lines[row] = strings.TrimRight(line, " ")
	}
	for _, remark := range append([]string{g.footer, g.remark}, g.warnings...) {
		if remark != "" {
			lines = append(lines, remark)
		}
	}
	return strings.Join(lines, "\n")
}

// letters counts the characters that take room, so q̃ is one.
func letters(text string) (n int) {
	for _, r := range text {
		if !unicode.Is(unicode.Mn, r) {
			n++
		}
	}
	return n
}

// html sets no colours, so the table follows the page's theme.
func (g *grid) html() string {
	const longText = 48
	var b strings.Builder
	b.WriteString(`<table style="margin-left:0;font-variant-numeric:tabular-nums;white-space:nowrap;table-layout:auto"><thead>`)
	for row := range g.columns[0] {
		b.WriteString("<tr>")
		for c, cells := range g.columns {
			tag, style := "td", ""
			if row == 0 || c == 0 && g.rowHeaders {
				tag = "th"
			}
			switch {
			case letters(cells[row]) > longText:
				style = ` style="text-align:left;white-space:normal;min-width:24em"`
			case g.left[c]:
				style = ` style="text-align:left"`
			}
			b.WriteString("<" + tag + style + ">" + notebook.Escape(cells[row]) + "</" + tag + ">")
		}
		b.WriteString("</tr>")
		if row == 0 {
			b.WriteString("</thead><tbody>")
		}
	}
	b.WriteString("</tbody></table>")
	for _, remark := range []string{g.footer, g.remark} {
		if remark != "" {
			b.WriteString("<p>" + remark + "</p>")
		}
	}
	for _, warning := range g.warnings {
		b.WriteString(notebook.Note(notebook.Bad, warning, "").HTML)
	}
	return notebook.Block("overflow-x:auto", b.String())
}
