package markup

import (
	"strings"
	"unicode"

	"pushsum/internal/base/printable"
)

// Markdown returns a pipe table, as GitHub, Jupyter and pandoc read it.
func (t Table) Markdown() string {
	var b strings.Builder
	rows := t.rows(markdownText, func(_ Column, cell Cell) string {
		if cell.Starred {
			return markdownText("* " + cell.Text)
		}
		return markdownText(cell.Text)
	})
	for i, row := range rows {
		b.WriteString("| " + strings.Join(row, " | ") + " |\n")
		if i > 0 {
			continue
		}
		for c, column := range t.Columns {
			if dashes := strings.Repeat("-", len([]rune(row[c]))+1); column.IsText {
				b.WriteString("|:" + dashes)
			} else {
				b.WriteString("|" + dashes + ":")
			}
		}
		b.WriteString("|\n")
	}
	for _, note := range t.Notes {
		b.WriteString("\n" + markdownText(note) + "\n")
	}
	return b.String()
}

func markdownText(text string) string {
	var b strings.Builder
	runes := []rune(strings.ReplaceAll(text, "\r\n", "\n"))
	inWord := func(i int) bool {
		return i >= 0 && i < len(runes) && (unicode.IsLetter(runes[i]) || unicode.IsDigit(runes[i]))
	}
	mayPairDollars := strings.Count(text, "$") > 1
	for i, r := range runes {
		switch {
		case r == '\n':
			b.WriteString("<br>")
		case r == '\\':
			b.WriteString("&#92;") // parsers disagree on a backslash before an escaped pipe
		case r == '<':
			b.WriteString("&lt;") // and some do not know \<
		case r == '&':
			b.WriteString("&amp;")
		case r == '$' && mayPairDollars:
			b.WriteString(`<span>\$</span>`) // a viewer may look for formulas once the backslashes are gone
		case r == '_' && inWord(i-1) && inWord(i+1):
			b.WriteRune(r)
		case strings.ContainsRune("`*_[]|$~^", r):
			b.WriteString(`\` + string(r))
		default:
			b.WriteString(printable.Line(string(r)))
		}
	}
	return b.String()
}
