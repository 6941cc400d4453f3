package graphfile

import (
	"iter"
	"slices"
	"strings"
)

// sampleRows is how many rows decide an edge list's separator and columns.
// Every later row is checked against them.
const sampleRows = 500

// sampleBytes bounds the search for the separator, which tries each in turn.
const sampleBytes = 256 << 10

var (
	excelSeparator   = &pattern{source: `^"?sep=([,;|\t])"?[,;\t ]*\n`}
	pythonLine       = &pattern{source: `^\([^\t;]*\) \(|^[^\s,;]+ [^\s,;]+ \{['}]`} // its commas are inside brackets
	decimalCommaLine = &pattern{source: `^\s*([^\s,]+\s+){2,}-?\d+(,\d+)?([eE][-+]?\d+)?\s*$`}
)

// sample returns the first rows that are not comments, with cells of their own.
func sample(rows iter.Seq[row]) []row {
	var head []row
	for r := range rows {
		if r.comment {
			continue
		}
		r.cells = slices.Clone(r.cells)
		if head = append(head, r); len(head) == sampleRows {
			break
		}
	}
	return head
}

// findSeparator returns the separator, and the text without Excel's line that names it.
func findSeparator(text string) (byte, string) {
	if named := excelSeparator.groups(text[:min(len(text), MaxColumns)]); named != nil {
		return named[1][0], text[len(named[0])-1:]
	}
	head := skipComments(text)
	head = head[:min(len(head), sampleBytes)]
	atBlanks := sample(splitRows(head, blanks))
	if mostly(atBlanks, func(r row) bool { return pythonLine.matches(r.text) }) {
		return blanks, text
	}
	for _, separator := range []byte("\t;|,") {
		rows := sample(splitRows(head, separator))
		split := func(r row) bool { return len(r.cells) > 1 }
		// Titles may outnumber the rows of a small table.
		if !mostly(rows, split) && !slices.ContainsFunc(rows, func(r row) bool { return namesEnds(r.cells) }) &&
			(len(rows) < 3 || !split(rows[len(rows)-1]) || !split(rows[len(rows)-2])) {
			continue
		}
		switch separator {
		case '\t':
			if mostly(rows, func(r row) bool { return strings.HasSuffix(r.cell(0), ",") || strings.HasSuffix(r.cell(0), ";") }) {
				continue // the tabs only pad another separator
			}
			if sameWidth(atBlanks) && !sameWidth(rows) || mostly(rows, hasSpacedNumbers) {
				return blanks, text
			}
		case ',':
			if mostly(rows, func(r row) bool { return decimalCommaLine.matches(r.text) }) {
				return blanks, text
			}
		}
		return separator, text
	}
	return blanks, text
}

func mostly(rows []row, holds func(row) bool) bool {
	votes := 0
	for _, r := range rows {
		if holds(r) {
			votes++
		}
	}
	return 2*votes > len(rows)
}

func sameWidth(rows []row) bool {
	return !slices.ContainsFunc(rows, func(r row) bool { return len(r.cells) != len(rows[0].cells) })
}

// hasSpacedNumbers reports whether a cell is several numbers with spaces between them.
func hasSpacedNumbers(r row) bool {
	return slices.ContainsFunc(r.cells, func(cell string) bool {
		first, rest, spaced := strings.Cut(cell, " ")
		second, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
		return spaced && isNumeric(first) && isNumeric(second)
	})
}

// isNumeric reports whether a cell is a number, with a decimal point or comma.
func isNumeric(cell string) bool {
	_, ok := parseNumber(strings.Replace(cell, ",", ".", 1))
	return ok
}
