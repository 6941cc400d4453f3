package framecsv

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"pushsum/internal/base/spreadsheet"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
)

// Limits on what Read accepts.
const (
	maxBytes   = 256 << 20
	MaxCells   = 30_000_000
	MaxColumns = 2000
)

// A cell is a field's text, without its quotes or the spaces around it.
type cell struct {
	text   string
	quoted bool
}

// A textColumn is a column before its type is settled.
type textColumn struct {
	name     cell
	cells    []string
	quoted   bool // some value has quotes that only mark it as text
	enclosed bool // some value has quotes, and the separator within them
	bare     bool // some value has none
}

func (c *textColumn) add(value cell, separator byte) {
	c.cells = append(c.cells, value.text)
	switch {
	case !value.quoted:
		c.bare = c.bare || !isMissing(value.text)
	case strings.IndexByte(value.text, separator) >= 0:
		c.enclosed = true
	case value.text != "":
		c.quoted = true
	}
}

// isText reports whether quotes make the column text. Among bare values, "12,000" has its quotes for the comma.
func (c textColumn) isText() bool { return c.quoted || c.enclosed && !c.bare }

// Read returns the frame in text with a header row, whose columns are parted by
// commas, tabs or semicolons. A column is text if a value in it is quoted; else
// it gets the narrowest type that holds all its values.
func Read(r io.Reader) (dataframe.DataFrame, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxBytes+1))
	if err != nil {
		return dataframe.DataFrame{}, err
	}
	if !bytes.Contains(data, []byte("\n")) { // old Macs end lines with a carriage return alone
		data = bytes.ReplaceAll(data, []byte("\r"), []byte("\n"))
	}
	separator, table := findSeparator(bytes.TrimPrefix(data, []byte("\ufeff")))
	if len(data) > maxBytes || bytes.Count(table, []byte{separator})+bytes.Count(table, []byte("\n")) > MaxCells {
		return dataframe.DataFrame{}, fmt.Errorf("it is past the limit of %d MiB or %d cells", maxBytes>>20, MaxCells)
	}
	if err := checkEncoding(data); err != nil {
		return dataframe.DataFrame{}, err
	}
	texts, err := split(table, separator)
	if err != nil {
		return dataframe.DataFrame{}, err
	}
	if texts, err = settle(texts); err != nil {
		return dataframe.DataFrame{}, err
	}
	if err := rewriteNumbers(texts, separator); err != nil {
		return dataframe.DataFrame{}, err
	}
	columns := make([]series.Series, len(texts))
	for i, text := range texts {
		columns[i] = text.typed()
	}
	df := dataframe.New(columns...)
	return df, df.Err
}

// split returns the columns, without the rows that hold nothing.
func split(data []byte, separator byte) (columns []textColumn, err error) {
	rows := newRowReader(data, separator)
	emptyQuotesCount := true // as in a row of missing values from Write
	for {
		row, line, err := rows.next()
		switch {
		case err == io.EOF && columns == nil:
			return nil, errors.New("it is empty, but a header row is needed")
		case err == io.EOF:
			return columns, nil
		case err != nil:
			return nil, err
		case !slices.ContainsFunc(row, func(c cell) bool { return c.text != "" || c.quoted && emptyQuotesCount }):
			continue
		case columns == nil:
			for _, name := range row {
				columns = append(columns, textColumn{name: name, cells: []string{}})
			}
			emptyQuotesCount = !quotesFreely(columns)
		case len(row) != len(columns):
			return nil, fmt.Errorf("line %d has %d cells, but the header, which starts with %.40q, has %d; "+
				"the header must be the first row, and each row needs a cell for each column", line, len(row), columns[0].name.text, len(columns))
		default:
			for i, value := range row {
				columns[i].add(value, separator)
			}
		}
	}
}

// A rowReader adds to encoding/csv the knowledge of which cells were quoted.
type rowReader struct {
	*csv.Reader
	data       []byte
	lineStarts []int
	row        []cell
}

func newRowReader(data []byte, separator byte) *rowReader {
	r := &rowReader{Reader: csv.NewReader(bytes.NewReader(data)), data: data, lineStarts: []int{0}}
	r.Comma, r.FieldsPerRecord, r.ReuseRecord = rune(separator), -1, true
	for line := range bytes.Lines(data) {
		r.lineStarts = append(r.lineStarts, r.lineStarts[len(r.lineStarts)-1]+len(line))
	}
	return r
}

// next returns a row, which the next call overwrites, and the line on which it starts.
func (r *rowReader) next() (row []cell, line int, err error) {
	record, err := r.Read()
	if err != nil {
		return nil, 0, err
	}
	if len(record) > MaxColumns {
		return nil, 0, fmt.Errorf("it has %d columns, but the limit is %d", len(record), MaxColumns)
	}
	r.row = r.row[:0]
	for i, text := range record {
		line, offset := r.FieldPos(i)
		if raw := r.data[r.lineStarts[line-1]+offset-1:]; bytes.HasPrefix(raw, []byte(`"`)) {
			r.row = append(r.row, cell{unquote(raw), true})
		} else if utf8.ValidString(text) {
			r.row = append(r.row, cell{strings.TrimSpace(text), false})
		} else {
			return nil, 0, fmt.Errorf("line %d has %q, which is not UTF-8; save the file as UTF-8", line, text)
		}
	}
	line, _ = r.FieldPos(0)
	return r.row, line, nil
}

// unquote returns the well-formed quoted field at the start of raw with its
// carriage returns, which encoding/csv drops.
func unquote(raw []byte) string {
	end := 1
	for {
		end += bytes.IndexByte(raw[end:], '"')
		if !bytes.HasPrefix(raw[end:], []byte(`""`)) {
			return strings.ReplaceAll(string(raw[1:end]), `""`, `"`)
		}
		end += 2
	}
}

func (c textColumn) typed() series.Series {
	kind := series.String
	if !c.isText() {
		kind = commonType(c.cells)
	}
	if kind == series.String {
		for i, cell := range c.cells {
			c.cells[i] = spreadsheet.Unguard(cell)
		}
	}
	return series.New(c.cells, kind, spreadsheet.Unguard(c.name.text))
}

func commonType(cells []string) series.Type {
	seen := map[series.Type]bool{}
	for _, cell := range cells {
		if !isMissing(cell) {
			seen[typeOf(cell)] = true
		}
	}
	switch {
	case len(cells) == 0:
		return series.Float
	case len(seen) == 0 || seen[series.String] || seen[series.Bool] && len(seen) > 1:
		return series.String
	case seen[series.Bool]:
		return series.Bool
	case seen[series.Float]:
		return series.Float
	}
	return series.Int
}

func typeOf(cell string) series.Type {
	if _, err := strconv.Atoi(cell); err == nil {
		return series.Int
	}
	if _, err := strconv.ParseFloat(cell, 64); err == nil {
		return series.Float
	}
	if strings.EqualFold(cell, "true") || strings.EqualFold(cell, "false") {
		return series.Bool
	}
	return series.String
}
