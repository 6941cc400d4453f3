package table

import (
	"errors"
	"fmt"
	"strings"

	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/file/scan"
	"pushsum/internal/graph/network"
)

// FromCells reads edges from cells that are already apart, under a header.
func FromCells(header []string, rows int, cell func(row, column int) string, options build.Options) (network.EdgeList, error) {
	if options.Format != "" || options.Separator != "" || options.Rows != "" || options.Range != "" || options.Coordinates != "" {
		return network.EdgeList{}, errors.New("the options format, separator, rows, range and coordinates are for files")
	}
	t := &sheet{separator: ',', header: scan.Row{Line: -1, Text: strings.Join(header, ", "), Cells: header}}
	t.rows = func(yield func(scan.Row) bool) {
		record := make([]string, len(header))
		for i := range rows {
			for column := range record {
				record[column] = cell(i, column)
			}
			if !yield(scan.Row{Line: i + 1, Text: strings.Join(record, ", "), Cells: record}) {
				return
			}
		}
	}
	if t.body = sample(t.rows); len(t.body) == 0 {
		return network.EdgeList{}, errNoEdges
	}
	read := func(o build.Options) (*build.Graphs, error) {
		if err := t.checkIsEdges(o); err != nil {
			return nil, err
		}
		return t.readEdges(&build.Builder{Options: o})
	}
	graphs, err := read(options)
	if err == nil {
		return graphs.Graph(1)
	}
	build.TryChoices(err, options, read)
	if placed, ok := errors.AsType[*scan.LineError](err); ok {
		placed.Unit = "row"
	}
	return network.EdgeList{}, err
}

func (t *sheet) checkIsEdges(o build.Options) error {
	evidence, _ := t.objection(o)
	if evidence == "" && o.From == "" && t.headsCoordinates(o) {
		evidence = "the columns are coordinates"
	}
	if evidence == "" {
		return nil
	}
	return fmt.Errorf("the rows do not look like edges, as %s; use FromPositions or FromMatrix, or name the ends with from:COLUMN and to:COLUMN", evidence)
}
