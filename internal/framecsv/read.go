package framecsv

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
)

// Limits on what Read accepts.
const (
	maxBytes   = 256 << 20
	maxCells   = 30_000_000
	maxColumns = 2000
)

// A textColumn is a column before its type is settled.
type textColumn struct {
	cells  []string
	quoted bool // some cell has quotes around a value
	bare   bool // some value or the name has none
}

// Read returns the frame in comma-separated text with a header row. A column
// is text if a value in it is quoted; else it gets the narrowest type that
// holds all its values.
func Read(r io.Reader) (dataframe.DataFrame, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxBytes+1))
	if err != nil {
		return dataframe.DataFrame{}, err
	}
	if !bytes.Contains(data, []byte("\n")) { // old Macs end lines with a carriage return alone
		data = bytes.ReplaceAll(data, []byte("\r"), []byte("\n"))
	}
	if len(data) > maxBytes || bytes.Count(data, []byte(","))+bytes.Count(data, []byte("\n")) > maxCells {
		return dataframe.DataFrame{}, fmt.Errorf("it is past the limit of %d MiB or %d cells", maxBytes>>20, maxCells)
	}
	if err := checkDialect(data); err != nil {
		return dataframe.DataFrame{}, err
	}
	texts, err := split(bytes.TrimPrefix(data, []byte("\ufeff")))
	if err != nil {
		return dataframe.DataFrame{}, err
	}
	if texts, err = settle(texts); err != nil {
		return dataframe.DataFrame{}, err
	}
	columns := make([]series.Series, len(texts))
	for i, text := range texts {
		columns[i] = text.typed()
	}
	df := dataframe.New(columns...)
	return df, df.Err
}

// split returns the columns, each with its name as the first cell.
func split(data []byte) ([]textColumn, error) {
	lineStarts := []int{0}
	for line := range bytes.Lines(data) {
		lineStarts = append(lineStarts, lineStarts[len(lineStarts)-1]+len(line))
	}
	reader := csv.NewReader(bytes.NewReader(data))
	reader.ReuseRecord = true
	var columns []textColumn
	for {
		record, err := reader.Read()
		switch {
		case err == io.EOF && columns == nil:
			return nil, errors.New("it is empty, but a header row is needed")
		case err == io.EOF:
			return columns, nil
		case err != nil:
			return nil, err
		case len(record) > maxColumns:
			return nil, fmt.Errorf("it has %d columns, but the limit is %d", len(record), maxColumns)
		case columns == nil:
			columns = make([]textColumn, len(record))
		}
		for i, cell := range record {
			line, offset := reader.FieldPos(i)
			if raw := data[lineStarts[line-1]+offset-1:]; bytes.HasPrefix(raw, []byte(`"`)) && cell != "" {
				cell = unquote(raw)
				columns[i].quoted = columns[i].quoted || len(columns[i].cells) > 0
			} else if cell = strings.TrimSpace(cell); !utf8.ValidString(cell) {
				return nil, fmt.Errorf("line %d has %q, which is not UTF-8; save the file as UTF-8", line, cell)
			} else if cell != "" {
				columns[i].bare = true
			}
			columns[i].cells = append(columns[i].cells, cell)
		}
	}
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
	name, cells := unguard(c.cells[0]), c.cells[1:]
	kind := series.String
	if !c.quoted {
		kind = commonType(cells)
	}
	if kind == series.String {
		for i, cell := range cells {
			cells[i] = unguard(cell)
		}
	}
	return series.New(cells, kind, name)
}

func commonType(cells []string) series.Type {
	seen := map[series.Type]bool{}
	for _, cell := range cells {
		if cell != "" {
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
