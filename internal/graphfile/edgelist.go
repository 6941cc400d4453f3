package graphfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"pushsum/internal/framecsv"
	"pushsum/internal/network"
)

var errNoEdges = errors.New("there are no edges")

func readEdgeList(text string, options Options) (*File, error) {
	separator, text := findSeparator(text)
	t := &table{rows: splitRows(text, separator), separator: separator}
	b := &builder{options: options}
	if err := t.findPreamble(b); err != nil {
		return nil, err
	}
	list, err := t.read(b)
	return fileOf(list), err
}

// FromTable reads edges from cells that are already apart, under a header.
func FromTable(header []string, rows int, cell func(row, column int) string, options Options) (network.EdgeList, error) {
	t := &table{separator: ',', header: row{text: strings.Join(header, ", "), cells: header}}
	t.rows = func(yield func(row) bool) {
		record := make([]string, len(header))
		for i := range rows {
			for column := range record {
				record[column] = cell(i, column)
			}
			if !yield(row{line: i + 1, text: strings.Join(record, ", "), cells: record}) {
				return
			}
		}
	}
	t.body = sample(t.rows)
	list, err := t.read(&builder{options: options})
	if placed, ok := errors.AsType[*lineError](err); ok {
		placed.unit = "row"
	}
	return list, err
}

// An edgeReader turns the rows of a table into links.
type edgeReader struct {
	*builder
	columns
	said       leadingComments
	separator  byte
	directed   bool
	lines      []int32 // where each vertex first appears
	weights    weightColumn
	attributes attributeReader
}

func (t *table) read(b *builder) (network.EdgeList, error) {
	if len(t.body) == 0 {
		return network.EdgeList{}, errNoEdges
	}
	if first := t.body[0]; first.err != nil {
		return network.EdgeList{}, at(first.line, first.err)
	}
	e := edgeReader{
		builder: b, said: t.readComments(b.options), separator: t.separator,
		weights: weightColumn{separator: t.separator}, attributes: attributeReader{options: b.options},
	}
	e.directed = b.options.Directed || e.said.directed
	var err error
	if e.columns, err = t.findColumns(b, e.said.konect != ""); err != nil {
		return network.EdgeList{}, err
	}
	var watch commentWatch
	for r := range t.rows {
		switch {
		case r.comment:
			if r.line > t.header.line && (len(t.header.cells) > 0 || t.separator != blanks || r.line > t.body[0].line) {
				watch.see(r, t.separator, e.width)
			}
		case r.line < t.body[0].line:
		case t.headerRepeats && slices.Equal(r.cells, t.header.cells): // files joined end to end
		case t.header.line > 0 && r.err == nil && r.cell(e.from)+r.cell(e.to)+r.cell(e.weight) == "": // a remark in another column
		default:
			if err := e.read(r); err != nil {
				return network.EdgeList{}, at(r.line, err)
			}
		}
	}
	if err := firstError(watch.check(b), e.weights.check(), orderNames(b, e.lines)); err != nil {
		return network.EdgeList{}, err
	}
	e.attributes.note(b)
	e.noteHints(t)
	return b.finish(t.body[0].line)
}

func firstError(errs ...error) error {
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}

func (e *edgeReader) read(r row) error {
	if r.err != nil {
		return r.err
	}
	if len(r.cells) > e.width || e.exact && len(r.cells) < e.width {
		return fmt.Errorf("%s has %s where the table has %d", quote(r.text), count(len(r.cells), "column"), e.width)
	}
	from, err := e.end(r, e.from, "left ")
	if err != nil {
		return err
	}
	to, err := e.end(r, e.to, "right ")
	if err != nil {
		return err
	}
	weight := noWeight
	switch {
	case e.python:
		weight, err = readDictionary(r.cell(e.weight), &e.attributes)
	case e.weight >= 0:
		weight, err = e.weights.read(r.cell(e.weight), r.line)
	}
	if err != nil {
		return err
	}
	return e.add(from, to, weight, e.directed, r.line)
}

// end returns the vertex in one column of a row.
func (e *edgeReader) end(r row, column int, side string) (int, error) {
	name := r.cell(column)
	if e.separator != blanks && strings.HasPrefix(name, "'") && framecsv.Text(name[1:]) == name {
		name = name[1:] // the apostrophe only kept it text in a spreadsheet
	}
	if name == "" {
		return 0, fmt.Errorf("in %s, one end of the edge is missing", quote(r.text))
	}
	if e.said.konect == "bip" {
		name = side + name
	}
	v, err := e.vertex(name)
	if err != nil || v < len(e.lines) {
		return v, err
	}
	e.lines = append(e.lines, int32(r.line))
	if err := checkName(name); err != nil {
		return 0, fmt.Errorf("in %s, %w", quote(r.text), err)
	}
	return v, nil
}

// noteHints reports what KONECT's and Gephi's own conventions say about the graph.
func (e *edgeReader) noteHints(t *table) {
	if e.said.konect == "bip" {
		e.notef(`the comment "bip" says that each column has ids of its own, so the vertices are named "left 1", "right 1" and so on`)
	}
	kind := findKey(t.header.cells, "type")
	hinted := e.said.konect == "asym" || slices.ContainsFunc(t.body, func(r row) bool { return strings.EqualFold(r.cell(kind), "directed") })
	if hinted && !e.directed && !e.options.Undirected {
		e.notef("read the edges as undirected, though the file marks them as directed; the option directed keeps their directions")
	}
}
