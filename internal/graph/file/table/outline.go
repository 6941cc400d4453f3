package table

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/file/scan"
)

// maxMatrixColumns is more than the side of any matrix that fits in a file, at a byte an entry.
const maxMatrixColumns = 20_000

// findBlock returns the square in a text, or an error that gives the shape of what is there.
func findBlock(text string, o build.Options) (*block, error) {
	separator, text := statedSeparator(text, o)
	separators := []byte{separator}
	if separator == 0 {
		head := sampleText(text)
		separators = slices.DeleteFunc([]byte(delimiters), func(s byte) bool { return strings.IndexByte(head, s) < 0 })
		separators = append(separators, scan.Blanks)
	}
	var widest outline
	for _, separator := range separators {
		rows := withoutBrackets(scan.SplitWideRows(text, separator, maxMatrixColumns))
		shape := measureOutline(rows, separator, 0)
		b := shape.square(o)
		if margin := shape.margin(); b == nil && margin > 0 {
			b = measureOutline(rows, separator, margin).square(o)
		}
		if b != nil {
			return b, nil
		}
		if shape.width > widest.width {
			widest = shape
		}
	}
	if widest.long {
		return nil, fmt.Errorf("the table has more rows than its %s of numbers, but a graph's matrix is square", printable.Count(widest.width, "column"))
	}
	return nil, fmt.Errorf("the table has %s of up to %s, and is no square of numbers with at most a row and a column of labels",
		printable.Count(len(widest.firsts), "row"), printable.Count(widest.width, "cell"))
}

// withoutBrackets takes off what MATLAB and Python put around a row, as in "0 1 1;" and "[0, 1, 1],".
func withoutBrackets(rows iter.Seq[scan.Row]) iter.Seq[scan.Row] {
	return func(yield func(scan.Row) bool) {
		for r := range rows {
			if last := len(r.Cells) - 1; last > 0 {
				if bare := strings.TrimRight(r.Cells[last], "];"); scan.IsNumeric(bare) {
					r.Cells[last] = bare
				}
				if bare := strings.TrimLeft(r.Cells[0], "["); scan.IsNumeric(bare) {
					r.Cells[0] = bare
				}
			}
			if !yield(r) {
				return
			}
		}
	}
}

// An outline is the first rows of a table, and the first cell and the width of every row.
type outline struct {
	rows      iter.Seq[scan.Row]
	separator byte
	head      []scan.Row
	firsts    []string
	widths    []int // with the empty cells at a row's end
	width     int   // of the rows of entries, without those
	long      bool  // it has too many rows to be square, and was not read to the end
}

// measureOutline looks at the rows without their first few cells.
func measureOutline(whole iter.Seq[scan.Row], separator byte, margin int) outline {
	shape, widest := outline{separator: separator}, 0
	shape.rows = func(yield func(scan.Row) bool) {
		for r := range whole {
			if r.Cells = r.Cells[min(margin, len(r.Cells)):]; !r.Comment && !yield(r) {
				return
			}
		}
	}
	for r := range shape.rows {
		if widest = max(widest, len(r.Cells)); len(shape.firsts) > widest+maxPreamble {
			shape.long = true
			break
		}
		if shape.firsts = append(shape.firsts, r.Cell(0)); len(shape.head) <= maxPreamble+1 {
			r.Cells = slices.Clone(r.Cells)
			shape.head = append(shape.head, r)
		}
		width := len(r.Cells)
		if separator != scan.Blanks {
			width = max(width, 1+strings.Count(r.Text, string(rune(separator)))-margin)
		}
		if shape.widths = append(shape.widths, width); holdsEntries(r, 1) {
			shape.width = max(shape.width, len(r.Cells))
		}
	}
	return shape
}

// margin counts the first columns that a spreadsheet left empty, or that pandas filled with its index.
func (shape outline) margin() (columns int) {
	if shape.long || len(shape.head) < 3 {
		return 0
	}
	if shape.firsts[0] == "" && counting(shape.firsts[1:]) && !scan.IsNumeric(shape.head[1].Cell(1)) {
		return 1
	}
	for columns < maxPreamble && always(shape.head, func(r scan.Row) bool { return r.Cell(columns) == "" }) {
		columns++
	}
	return columns
}

// holdsEntries reports whether a row is mostly numbers from a column on. One bad cell is left for the reader to point at.
func holdsEntries(r scan.Row, from int) bool {
	cells, entries := r.Cells[min(from, len(r.Cells)):], 0
	for _, cell := range cells {
		if _, ok := parseEntry(cell); ok {
			entries++
		}
	}
	return 2*entries > len(cells)
}

// square tries the places that labels can have: above and beside, only above or nowhere, and only beside.
func (shape outline) square(o build.Options) *block {
	if shape.long {
		return nil
	}
	if both := shape.cut(1, shape.width, o); both != nil && both.across != nil && (o.Header || !isNumber(both.corner)) {
		return both
	}
	if lower := shape.cut(1, shape.width+1, o); lower != nil && lower.across != nil && !isNumber(lower.corner) { // its diagonal is empty
		return lower
	}
	if bare := shape.cut(0, shape.width, o); bare != nil {
		return bare
	}
	return shape.cut(1, shape.width, o)
}

// cut takes the last rows for a square, in a table this wide with this many columns of labels.
func (shape outline) cut(labels, width int, o build.Options) *block {
	b := &block{rows: shape.rows, separator: shape.separator, n: width - labels}
	above := len(shape.firsts) - b.n
	if b.n < 2 || above < 0 || above >= len(shape.head) {
		return nil
	}
	b.start, b.titles, b.widths = shape.head[above].Line, shape.head[:above], shape.widths[above:]
	if !b.findStairs(width) || !shape.holdsNumbers(above, labels, width) {
		return nil
	}
	if labels == 1 {
		if b.down = spellLabels(shape.firsts[above:]); !distinct(b.down) {
			return nil
		}
	}
	if above > 0 && !o.NoHeader && b.takeHeader(b.titles[above-1], o) {
		b.titles = b.titles[:above-1]
	}
	isTitle := func(r scan.Row) bool {
		counts := len(r.Cells) <= 2 && len(r.Cells) < width && r.Cell(0) == strconv.Itoa(b.n)
		return r.Err == nil && (counts || !holdsEntries(r, 0) && (len(r.Cells) != width || !holdsEntries(r, 1)))
	}
	if !always(b.titles, isTitle) || o.Header && b.across == nil {
		return nil
	}
	return b
}

// holdsNumbers checks the first rows for a column of words, and for the empty corner of labels.
func (shape outline) holdsNumbers(above, labels, width int) bool {
	rows := shape.head[above:]
	if labels == 0 && len(rows) > 1 && rows[0].Cell(0) == "" && rows[1].Cell(1) != "" {
		return false
	}
	for column := labels; column < width; column++ {
		if mostly(rows, func(r scan.Row) bool { _, ok := parseEntry(r.Cell(column)); return !ok }) {
			return false
		}
	}
	return len(rows[0].Cells) <= 1 || holdsEntries(rows[0], 1)
}
