package markup

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// LaTeX returns a tabular with booktabs' rules, for \input. It also returns the
// characters that it left as they were, because pdflatex has no usual way to set them.
func (t Table) LaTeX() (source string, foreign []rune) {
	var b strings.Builder
	b.WriteString("% Needs \\usepackage{booktabs}.\n\\begin{tabular}{")
	for _, column := range t.Columns {
		if column.IsText {
			b.WriteString("l")
		} else {
			b.WriteString("r")
		}
	}
	b.WriteString("}\n\\toprule\n")
	for i, row := range t.rows(latexText, latexCell) {
		b.WriteString(strings.Join(row, " & ") + " \\\\\n")
		if i == 0 {
			b.WriteString("\\midrule\n")
		}
	}
	b.WriteString("\\bottomrule\n\\end{tabular}\n")
	for _, note := range t.Notes {
		b.WriteString("\\par\\smallskip{\\footnotesize\\noindent " + latexText(note) + "\\par}\n")
	}
	for _, r := range b.String() {
		if r > unicode.MaxASCII {
			foreign = append(foreign, r)
		}
	}
	slices.Sort(foreign)
	return b.String(), slices.Compact(foreign)
}

func latexCell(column Column, cell Cell) string {
	set := latexNumber
	if column.IsText {
		set = latexText
	}
	if cell.Starred {
		return `${}^{*}$` + set(cell.Text)
	}
	return set(cell.Text)
}

func latexNumber(text string) string {
	switch _, err := strconv.ParseFloat(text, 64); {
	case text == "+Inf":
		return `$\infty$`
	case text == "-Inf":
		return `$-\infty$`
	case text == "NaN" || err != nil:
		return latexText(text)
	}
	if mantissa, exponent, found := strings.Cut(text, "e"); found {
		power, _ := strconv.Atoi(exponent)
		text = mantissa + `\times10^{` + strconv.Itoa(power) + "}"
	}
	return "$" + text + "$"
}
