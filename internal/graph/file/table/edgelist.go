package table

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/file/scan"
)

// EdgeList has a row for each edge. It is the layout of any table that nothing speaks against.
var EdgeList = build.Format{
	Name: "edgelist", Title: "an edge list", Extensions: []string{".edges", ".edgelist", ".ncol"},
	Takes: build.TakesHeader | build.TakesColumns | build.TakesAttributes | build.TakesSeparator,
	Fit:   fitEdgeList, Read: readEdgeList,
}

var errNoEdges = errors.New("there are no edges")

func fitEdgeList(source build.Source) build.Fit {
	if source.Extended {
		return build.Fit{Level: build.Good}
	}
	if t, err := openSheet(source.Text, &build.Builder{Options: source.Options}); err == nil {
		if objection, _ := t.objection(source.Options); objection != "" {
			return build.Fit{Level: build.Weak, Evidence: objection}
		}
	}
	return build.Fit{Level: build.Good}
}

func readEdgeList(source build.Source) (*build.Graphs, error) {
	b := &build.Builder{Options: source.Options}
	t, err := openSheet(source.Text, b)
	var graphs *build.Graphs
	if err == nil {
		graphs, err = t.readEdges(b)
	}
	if err != nil && source.Options.Separator == "" {
		return nil, build.Ask(err, t.blanksInstead()...)
	}
	return graphs, err
}

// An edgeReader turns the rows of a table into links.
type edgeReader struct {
	*build.Builder
	*sheet
	columns
	directed   bool
	edges      int
	vertices   vertexReader
	weights    weightColumn
	attributes build.AttributeReader
	history    *history // of a dynamic network
}

func (t *sheet) readEdges(b *build.Builder) (*build.Graphs, error) {
	o := b.Options
	e := edgeReader{
		Builder: b, sheet: t, directed: o.Directed || t.said.directed, vertices: vertexReader{Builder: b, separator: t.separator},
		weights: weightColumn{separator: t.separator}, attributes: build.AttributeReader{Options: o},
	}
	var err error
	if e.columns, err = t.findColumns(b); err != nil {
		return nil, err
	}
	if o.Weight == "" {
		b.Options.Sum = o.Sum || t.said.konect.addsUp() && !o.Unweighted
		if t.said.konect.kind == "dynamic" {
			e.history = new(history)
		}
	}
	b.Expect(min(strings.Count(t.text, "\n")+1, len(t.text)/len("1 2\n")))
	var watch commentWatch
	for r := range t.rows {
		switch {
		case r.Comment:
			if r.Line > t.header.Line && (len(t.header.Cells) > 0 || t.separator != scan.Blanks || r.Line > t.body[0].Line) {
				watch.see(r, t.separator, e.width)
			}
		case t.isAside(r):
		case t.header.Line > 0 && r.Err == nil && r.Cell(e.from) == "" && r.Cell(e.to) == "" && r.Cell(e.weight) == "": // a remark in another column
		default:
			if err := e.read(r); err != nil {
				return nil, scan.At(r.Line, err)
			}
		}
	}
	if e.history != nil {
		err = e.history.replay(b, t.said.konect.sides == "sym", e.directed)
	}
	if err := scan.FirstError(err, watch.check(b), e.weights.check(), orderNames(b, e.vertices.lines)); err != nil {
		return nil, err
	}
	if err := t.counts.apply(b, e.edges); err != nil {
		return nil, err
	}
	e.attributes.Note(b)
	e.noteHints()
	return b.Graphs(t.body[0].Line)
}

// checkWidth refuses a row whose cells may have shifted. Between blanks a short
// row does not say which cell it lacks, unless that can only be the last.
func (e *edgeReader) checkWidth(r scan.Row) error {
	short := e.separator == scan.Blanks && len(r.Cells) < e.width
	onlyEnds := len(r.Cells) == e.width-1 && len(e.others) == 1 && e.others[0] == e.width-1 && !e.python
	if r.Line == e.body[0].Line && r.Cell(1) == strconv.Itoa(len(e.body)-1) {
		onlyEnds = false // it may count the rows below
	}
	if len(r.Cells) <= e.width && (!short || onlyEnds) {
		return nil
	}
	return scan.FirstError(e.hiddenName(r), errWidth(r, e.width))
}

func errWidth(r scan.Row, width int) error {
	return fmt.Errorf("%s has %s where the table has %d", scan.Quote(r.Text), printable.Count(len(r.Cells), "column"), width)
}

func (e *edgeReader) read(r scan.Row) error {
	if r.Err != nil {
		return r.Err
	}
	if err := e.checkWidth(r); err != nil {
		return err
	}
	from, err := e.end(r, e.from, "left ")
	if err != nil {
		return err
	}
	to, err := e.end(r, e.to, "right ")
	if err != nil {
		return err
	}
	e.edges++
	weight := build.NoWeight
	switch {
	case e.history != nil:
		return e.history.read(r, from, to)
	case e.python:
		weight, err = readDictionary(r.Cell(e.weight), &e.attributes)
	case e.weight >= 0:
		weight, err = e.weights.read(r.Cell(e.weight), r.Line)
	}
	if err != nil {
		return err
	}
	return e.Add(from, to, weight, e.directed, r.Line)
}

// end returns the vertex in one column of a row.
func (e *edgeReader) end(r scan.Row, column int, side string) (int, error) {
	name := r.Cell(column)
	if name == "" {
		return 0, fmt.Errorf("in %s, one end of the edge is missing", scan.Quote(r.Text))
	}
	if e.said.konect.sides == "bip" {
		name = side + name
	}
	return e.vertices.read(name, r)
}

// noteHints reports what KONECT's and Gephi's own conventions say about the graph.
func (e *edgeReader) noteHints() {
	if e.said.konect.sides == "bip" {
		e.Notef(`the comment "bip" says that each column has ids of its own, so the vertices are named "left 1", "right 1" and so on`)
	}
	kind := findKey(e.sheet.header.Cells, "type")
	hinted := e.said.konect.sides == "asym" || slices.ContainsFunc(e.body, func(r scan.Row) bool { return strings.EqualFold(r.Cell(kind), "directed") })
	if hinted && !e.directed && !e.Options.Undirected {
		e.Notef("read the edges as undirected, though the file marks them as directed; the option directed keeps their directions")
	}
}
