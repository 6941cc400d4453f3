package framecsv

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
)

const (
	separators = ",\t;" // in order of precedence
	// separatorHint starts the line by which a file tells Excel its separator.
	separatorHint = "sep="
)

func checkEncoding(data []byte) error {
	if bytes.HasPrefix(data, []byte("\xff\xfe")) || bytes.HasPrefix(data, []byte("\xfe\xff")) {
		return errors.New("it is UTF-16, but must be UTF-8")
	}
	return nil
}

// findSeparator returns what parts the columns, and the data without a hint of
// it. The hint's line end stays, so that lines keep their numbers.
func findSeparator(data []byte) (separator byte, rest []byte) {
	first, _, _ := bytes.Cut(data, []byte("\n"))
	if hint, ok := strings.CutPrefix(strings.ToLower(string(first)), separatorHint); ok && hint != "" {
		// A spreadsheet pads the line to the table's width.
		if strings.Contains(separators+"|", hint[:1]) && strings.Trim(hint, hint[:1]+" \r") == "" {
			return hint[0], data[len(first):]
		}
	}
	var bare []byte // what the header has outside quotes
	inQuotes := false
	for _, c := range data[firstFilledLine(data):] {
		if inQuotes = inQuotes != (c == '"'); inQuotes {
			continue
		} else if c == '\n' {
			break
		}
		bare = append(bare, c)
	}
	for _, separator := range []byte(separators) {
		if slices.Contains(bare, separator) {
			return separator, data
		}
	}
	return ',', data
}

func firstFilledLine(data []byte) (start int) {
	for line := range bytes.Lines(data) {
		if len(bytes.Trim(line, separators+" \u00a0\r\n")) > 0 {
			break
		}
		start += len(line)
	}
	return start
}

// quotesFreely reports whether a name has quotes that it does not need. Write
// gives it none, so in such a file quotes may mean nothing.
func quotesFreely(columns []textColumn) bool {
	return slices.ContainsFunc(columns, func(c textColumn) bool { return c.name.quoted && quote(c.name.text) == c.name.text })
}

// settle undoes what spreadsheets add: unnamed empty columns, and quotes around
// everything. The first column may have no name, as pandas and R write an index so.
func settle(columns []textColumn) ([]textColumn, error) {
	if first := columns[0]; len(columns) == 1 && first.bare && !slices.ContainsFunc(first.cells, func(text string) bool { return !strings.ContainsAny(text, ";\t") }) {
		return nil, fmt.Errorf("every row below %.40q has semicolons or tabs; the header must be the first row", first.name.text)
	}
	kept := columns[:1]
	for i, column := range columns[1:] {
		if column.name.text != "" {
			kept = append(kept, column)
		} else if slices.ContainsFunc(column.cells, func(text string) bool { return text != "" }) {
			return nil, fmt.Errorf("column %d has values but no name; the header must be the first row", i+2)
		}
	}
	hasBare := func(c textColumn) bool { return c.bare || c.name.text != "" && !c.name.quoted }
	if quotesFreely(kept) && !slices.ContainsFunc(kept, hasBare) {
		for i := range kept {
			kept[i].quoted, kept[i].enclosed = false, false
		}
	}
	return kept, nil
}
