package graphfile

import (
	"iter"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// maxPreamble is the number of title and header rows that may stand above the edges.
const maxPreamble = 30

// A table is an edge list split into cells.
type table struct {
	rows          iter.Seq[row]
	separator     byte
	header        row   // with no cells if there is none
	headerRepeats bool  // a copy of the header further down is no edge
	body          []row // the first rows of edges
}

// findPreamble parts the titles and the header from the edges. An edge of a
// connected graph shares a vertex with another edge, so a row is set aside
// only if its names are not used again or it is a header beyond doubt.
func (t *table) findPreamble(b *builder) error {
	t.body = sample(t.rows)
	if b.options.NoHeader || len(t.body) == 0 {
		return nil
	}
	above, err := t.cutKnownHeader(b)
	if err == nil && t.header.cells == nil {
		above, err = t.cutOddRows(b)
	}
	if err != nil {
		return err
	}
	for _, title := range above {
		if title.err != nil && strings.Contains(title.text, "\n") {
			return at(title.line, title.err)
		}
		b.notef("skipped line %d as a title: %s", title.line, quote(title.text))
	}
	return nil
}

// cutKnownHeader looks for a row that names the edges' ends, and returns the rows above it.
func (t *table) cutKnownHeader(b *builder) (above []row, err error) {
	for i, r := range t.body[:min(len(t.body), maxPreamble+1)] {
		below := t.body[i+1:]
		from, to, sure, ok := headerEnds(r, below, b.options)
		isSentence := t.separator == blanks && len(below) > 0 && len(r.cells) > usualWidth(below)
		if !ok || isSentence {
			continue
		}
		if slices.ContainsFunc(t.body[:i], func(earlier row) bool {
			if len(earlier.cells) != len(r.cells) {
				return false
			}
			fromRecurs, toRecurs := t.recurs(earlier, earlier.cell(from)), t.recurs(earlier, earlier.cell(to))
			return fromRecurs && toRecurs || !sure && (fromRecurs || toRecurs)
		}) {
			return nil, nil // rows above that are edges make this one an edge too
		}
		recurs, evident := t.recurs(r, r.cell(from), r.cell(to)), b.options.Header || wordsOverNumbers(r, below) > 0
		switch {
		case evident || sure && !recurs:
		case recurs && !sure:
			return nil, nil
		case recurs && (t.separator == blanks || !slices.Contains([]string{"source", "from"}, key(r.cell(from)))):
			return nil, errorAt(r.line, "%s is either a header or an edge, as its words are also vertices; "+
				"say which with the option header or noheader", quote(r.text))
		default:
			b.noteHeader(r)
		}
		above, t.header, t.body, t.headerRepeats = t.body[:i], r, below, !recurs
		return above, nil
	}
	return nil, nil
}

// headerEnds returns the columns that r names as ends. It is not sure of words
// that often name vertices, such as "u v" or "node1 node2".
func headerEnds(r row, below []row, o Options) (from, to int, sure, ok bool) {
	if o.From != "" && !isNumeric(o.From) {
		from, to = findColumn(r.cells, o.From), findColumn(r.cells, o.To)
		return from, to, true, from >= 0 && to >= 0
	}
	if from, to, ok = findEnds(r.cells); ok {
		return from, to, len(r.cell(from)) > 1, true
	}
	from, to, ok = findNumberedEnds(r.cells)
	return from, to, false, ok && (o.Header || !mostly(below, func(other row) bool { return sameShape(r.cell(from), other.cell(from)) }))
}

func (b *builder) noteHeader(r row) {
	if !b.options.Header {
		b.notef("took line %d for a header: %s", r.line, quote(r.text))
	}
}

// cutOddRows sets aside the first rows that are unlike the rest. The last of
// them is the header if it has the table's width. It returns the others.
func (t *table) cutOddRows(b *builder) (above []row, err error) {
	for len(above) < maxPreamble && len(t.body) > 1 && t.standsOut(t.body[0], t.body[1:]) {
		above, t.body = append(above, t.body[0]), t.body[1:]
	}
	last := len(above) - 1
	switch {
	case last >= 0 && len(above[last].cells) == usualWidth(t.body) && above[last].err == nil:
		above, t.header, t.headerRepeats = above[:last], above[last], true
		b.noteHeader(t.header)
	case b.options.Header:
		t.header, t.body = t.body[0], t.body[1:]
	default:
		err = t.checkFirstEdge(b)
	}
	return above, err
}

// wordsOverNumbers counts the columns of numbers in which r has a word.
func wordsOverNumbers(r row, below []row) (columns int) {
	below = slices.DeleteFunc(slices.Clone(below), func(other row) bool { return other.text == r.text })
	for column, cell := range r.cells {
		isNumber := func(other row) bool { return isNumeric(other.cell(column)) }
		isWord := func(other row) bool { return other.cell(column) != "" && !isNumber(other) }
		if !isNumeric(cell) && !slices.ContainsFunc(below, isWord) && mostly(below, isNumber) {
			columns++
		}
	}
	return columns
}

// standsOut reports whether r has another shape than the rows below, and no vertex in common with them.
func (t *table) standsOut(r row, below []row) bool {
	if !strings.ContainsFunc(r.text, unicode.IsLetter) && strings.ContainsFunc(r.text, unicode.IsDigit) {
		return false // numbers alone are never a title
	}
	otherWidth, wordy := len(r.cells) != usualWidth(below), wordsOverNumbers(r, below)
	words := len(slices.DeleteFunc(slices.Clone(r.cells), isNumeric))
	if otherWidth && wordy > 0 && words >= 2 && !isNumeric(r.cell(0)) { // a title such as "Hall 2 links" may mention an id
		return true
	}
	return (otherWidth || wordy > 0 || r.cell(0) == "") && !t.recurs(r, r.cell(0), r.cell(1))
}

// usualWidth returns the commonest number of cells in a row, and of equals the last.
func usualWidth(rows []row) (width int) {
	votes := map[int]int{}
	for _, r := range rows {
		if votes[len(r.cells)]++; votes[len(r.cells)] >= votes[width] {
			width = len(r.cells)
		}
	}
	return width
}

// recurs reports whether a row that is no copy of r has one of these names.
func (t *table) recurs(r row, names ...string) bool {
	for i, name := range names {
		names[i] = norm.NFC.String(name)
	}
	for other := range t.rows {
		if other.line <= r.line || slices.Equal(other.cells, r.cells) {
			continue
		}
		if other.err != nil && other.line > t.body[len(t.body)-1].line {
			return true // reading will stop there anyway
		}
		for _, cell := range other.cells {
			if cell != "" && slices.Contains(names, norm.NFC.String(cell)) {
				return true
			}
		}
	}
	return false
}
