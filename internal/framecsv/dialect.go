package framecsv

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
)

// checkDialect refuses files that would otherwise be misread without a word.
func checkDialect(data []byte) error {
	header, _, _ := bytes.Cut(data, []byte("\n"))
	header, _, _ = bytes.Cut(header, []byte(`"`))
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe")) || bytes.HasPrefix(data, []byte("\xfe\xff")):
		return errors.New("it is UTF-16, but must be UTF-8")
	case bytes.ContainsAny(header, ";\t") && !bytes.Contains(header, []byte(",")):
		return errors.New("its header has semicolons or tabs, but commas must part the columns")
	}
	return nil
}

// settle undoes what spreadsheets add: unnamed empty columns, and quotes around
// everything. The first column may have no name, as pandas and R write an index so.
func settle(columns []textColumn) ([]textColumn, error) {
	kept := columns[:1]
	for i, column := range columns[1:] {
		if column.cells[0] != "" {
			kept = append(kept, column)
		} else if column.bare || column.quoted {
			return nil, fmt.Errorf("column %d has values but no name; the header must be the first row", i+2)
		}
	}
	// Write never quotes a name needlessly, so its quotes still mark text.
	needless := func(c textColumn) bool { return quote(c.cells[0]) == c.cells[0] }
	if slices.ContainsFunc(kept, needless) && !slices.ContainsFunc(kept, func(c textColumn) bool { return c.bare }) {
		for i := range kept {
			kept[i].quoted = false
		}
	}
	return kept, nil
}
