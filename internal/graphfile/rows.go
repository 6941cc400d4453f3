package graphfile

import (
	"fmt"
	"iter"
	"strings"
	"unicode"
)

// blanks as a separator stands for any run of spaces and tabs.
const blanks = ' '

// A row is one record of an edge list.
type row struct {
	line    int
	text    string
	cells   []string // without the empty ones at the end
	comment bool
	err     error
}

func (r row) cell(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

// splitRows yields the rows that are not blank. Each row's cells are good
// until the next. Unlike encoding/csv it splits at runs of blanks too, and
// keeps NetworkX's tuples and dictionaries in one piece.
func splitRows(text string, separator byte) iter.Seq[row] {
	return func(yield func(row) bool) {
		var cells []string
		for line, rest := 1, text; rest != ""; {
			if rest[0] == '\n' {
				line, rest = line+1, rest[1:]
				continue
			}
			r, after := splitRow(rest, separator, cells[:0])
			r.line, r.text = line, strings.TrimSuffix(rest[:len(rest)-len(after)], "\n")
			line, rest, cells = line+1+strings.Count(r.text, "\n"), after, r.cells
			if (len(r.cells) > 0 || r.comment || r.err != nil) && !yield(r) {
				return
			}
		}
	}
}

func splitRow(text string, separator byte, cells []string) (r row, rest string) {
	if start := strings.TrimLeft(text, " \t"); isComment(start) && !startsWithSheetError(start) {
		_, rest, _ = strings.Cut(text, "\n")
		return row{cells: cells, comment: true}, rest
	}
	r.cells, rest = cells, text
	for more := true; more && r.err == nil; {
		var cell string
		if cell, rest, r.err = cutCell(rest, separator); len(r.cells) == MaxColumns {
			r.err = fmt.Errorf("the row has more than the limit of %d columns", MaxColumns)
		}
		r.cells = append(r.cells, cell)
		if more = rest != "" && rest[0] != '\n'; more {
			rest = rest[1:]
		}
	}
	_, rest, _ = strings.Cut(rest, "\n")
	for len(r.cells) > 0 && r.cells[len(r.cells)-1] == "" {
		r.cells = r.cells[:len(r.cells)-1]
	}
	return r, rest
}

// cutCell returns the first cell, and the text from the separator or line end after it.
func cutCell(text string, separator byte) (cell, rest string, err error) {
	text = skipPadding(text, separator)
	if text == "" {
		return "", "", nil
	}
	start := 0
	switch text[0] {
	case '"':
		return cutQuoted(text, separator)
	case '(', '{':
		start = bracketsEnd(text, separator)
	case '#':
		if separator == blanks && !startsWithSheetError(text) { // a comment after the edge
			return "", text[cellEnd(text, 0, '\n'):], nil
		}
	}
	end := cellEnd(text, start, separator)
	// In a name, as in "Room #1", the sign starts no comment.
	if number, _, found := strings.Cut(text[:end], " #"); found && isNumeric(trim(number)) {
		return trim(number), text[cellEnd(text, end, '\n'):], nil
	}
	return trim(text[:end]), text[end:], nil
}

func skipPadding(text string, separator byte) string {
	for text != "" && (text[0] == ' ' || text[0] == '\t' && separator != '\t') {
		text = text[1:]
	}
	return text
}

func endsCell(c, separator byte) bool {
	return c == separator || c == '\n' || c == '\t' && separator == blanks
}

func cellEnd(text string, start int, separator byte) int {
	for start < len(text) && !endsCell(text[start], separator) {
		start++
	}
	return start
}

// bracketsEnd returns where the bracket that opens text closes, or 0. Python
// puts only commas and spaces inside, so any other separator ends the search.
func bracketsEnd(text string, separator byte) int {
	if separator != blanks && separator != ',' {
		return 0
	}
	depth := 0
	for i := 0; i < len(text) && text[i] != '\n'; i++ {
		switch text[i] {
		case '(', '{':
			if depth++; depth > 8 { // keeps a row of open brackets linear
				return 0
			}
		case ')', '}':
			if depth--; depth == 0 {
				return i
			}
		}
	}
	return 0
}

func cutQuoted(text string, separator byte) (cell, rest string, err error) {
	end := 1
	for {
		next := strings.IndexByte(text[end:], '"')
		if next < 0 {
			return "", text, fmt.Errorf("the quotation mark in %s is never closed", quote(text[:cellEnd(text, 0, '\n')]))
		}
		if end += next + 1; !strings.HasPrefix(text[end:], `"`) {
			break
		}
		end++
	}
	after := cellEnd(text, end, separator)
	if trim(text[end:after]) != "" {
		return "", text[after:], fmt.Errorf("text follows the closing quotation mark in %s", quote(text[:after]))
	}
	return trim(strings.ReplaceAll(text[1:end-1], `""`, `"`)), text[after:], nil
}

func trim(cell string) string {
	return strings.TrimFunc(cell, func(r rune) bool {
		return unicode.IsSpace(r) || r == '\u200b' || r == '\u200e' || r == '\u200f' || r == '\u2060'
	})
}

// sheetErrors are what a spreadsheet saves for a formula that failed.
var sheetErrors = []string{"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!"}

func startsWithSheetError(text string) bool {
	if !strings.HasPrefix(text, "#") {
		return false
	}
	for _, failure := range sheetErrors {
		if strings.HasPrefix(text, failure) {
			return true
		}
	}
	return false
}
