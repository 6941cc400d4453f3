package framecsv

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/go-gota/gota/series"
)

// A notation is a way to write numbers: a decimal mark, and one between thousands.
type notation struct{ decimal, group string }

var (
	decimalPoint = notation{".", ","}
	decimalComma = notation{",", "."}
)

// isMissing knows the words of R and of spreadsheets for a value that is not there.
func isMissing(text string) bool {
	return text == "" || text == "NA" || text == "#N/A" || strings.EqualFold(text, "n/a")
}

func (n notation) toASCII(r rune) rune {
	switch {
	case r == '−' || r == '–':
		return '-'
	case r >= '＋' && r <= '９':
		return r - '０' + '0'
	case r == '\u00a0' || r == '\u2009' || r == '\u202f': // the spaces that group thousands
		return rune(n.group[0])
	}
	return r
}

// plain returns a number as Go writes it, and whether the text is one.
func (n notation) plain(text string) (string, bool) {
	whole, fraction, hasFraction := strings.Cut(strings.Map(n.toASCII, text), n.decimal)
	if strings.Contains(whole, n.group) {
		groups := strings.Split(strings.TrimLeft(whole, "+-"), n.group)
		for i, group := range groups {
			fits := len(group) == 3 || i == 0 && (len(group) == 1 || len(group) == 2)
			if !fits || strings.Trim(group, "0123456789") != "" || i == 0 && group[0] == '0' {
				return "", false
			}
		}
		whole = strings.ReplaceAll(whole, n.group, "")
	}
	if hasFraction {
		whole += "." + fraction
	}
	kind := typeOf(whole)
	return whole, kind == series.Int || kind == series.Float
}

// reads reports whether a column has numbers in this notation, and nothing else but gaps.
func (n notation) reads(c textColumn) (found bool) {
	if c.isText() {
		return false
	}
	for _, cell := range c.cells {
		if !isMissing(cell) {
			if _, found = n.plain(cell); !found {
				return false
			}
		}
	}
	return found
}

func needsRewriting(c textColumn) bool {
	unusual := func(r rune) bool { return r == ',' || r >= utf8.RuneSelf }
	return slices.ContainsFunc(c.cells, func(cell string) bool { return strings.ContainsFunc(cell, unusual) }) && decimalPoint.reads(c)
}

// rewriteNumbers gives Go's notation to each column that holds numbers. One that
// reads both ways, such as 950 and 1,250, follows the file's other columns.
func rewriteNumbers(columns []textColumn, separator byte) error {
	if separator == ',' && !slices.ContainsFunc(columns, needsRewriting) {
		return nil // the usual case, which is then not parsed twice more
	}
	readings := make([][]notation, len(columns))
	shown := map[notation]bool{}
	for i, c := range columns {
		for _, n := range []notation{decimalPoint, decimalComma} {
			if n.reads(c) {
				readings[i] = append(readings[i], n)
			}
		}
		if len(readings[i]) == 1 {
			shown[readings[i][0]] = true
		}
	}
	for i, c := range columns {
		marks := ".,"
		if separator == ',' { // there a point is a decimal point, and "1,3" may well be a list
			marks = ","
		}
		if len(readings[i]) == 0 || separator == ',' && readings[i][0] == decimalComma {
			continue
		}
		chosen := readings[i][0]
		if doubtful := slices.IndexFunc(c.cells, func(cell string) bool { return strings.ContainsAny(cell, marks) }); len(readings[i]) == 2 && doubtful >= 0 {
			switch {
			case len(shown) == 1 && shown[decimalPoint]:
			case separator == ',':
				continue // it stays text
			case len(shown) == 1:
				chosen = decimalComma
			default:
				return fmt.Errorf("in the column %q, the mark in %s may be a decimal mark or may group thousands; "+
					"save the numbers without grouping, or with another number of decimals", c.name.text, c.cells[doubtful])
			}
		}
		for row, cell := range c.cells {
			if !isMissing(cell) {
				c.cells[row], _ = chosen.plain(cell)
			}
		}
	}
	return nil
}
