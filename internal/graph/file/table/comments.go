package table

import (
	"slices"
	"strings"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/file/scan"
)

var (
	saysDirected    = &scan.Pattern{Source: `(?i)^directed($|[^\pL\d])`}
	saysNotDirected = &scan.Pattern{Source: `(?i)^directed\s*[:=?]\s*(false|no|0)\b`}
)

// leadingComments is what the comments above the first edge say.
type leadingComments struct {
	directed  bool
	konect    konect
	remarks   []string // the last few
	last      scan.Row // without its comment sign
	namesEnds bool     // so the rows below are edges beyond doubt
}

func (t *sheet) readComments(o build.Options) {
	said := &t.said
	for r := range t.rows {
		if r.Line >= t.body[0].Line {
			break
		}
		// A spreadsheet quotes a comment that holds its separator.
		text := strings.TrimLeft(r.Text, "\" \t")
		if !scan.IsComment(text) {
			continue
		}
		text = strings.TrimLeft(text, "#%/ \t")
		said.last = scan.Row{Line: r.Line, Text: text}
		said.remarks = append(said.remarks[max(0, len(said.remarks)-maxPreamble):], text)
		said.directed = said.directed || isDirectedRemark(text)
		if banner := konectBanner.Groups(text); banner != nil {
			said.konect = konect{banner[1], banner[2]}
		}
	}
	if said.last.Cells = scan.FirstCells(said.last.Text, t.separator); len(t.header.Cells) == 0 && t.explains(said.last.Cells, o) {
		t.header = said.last
	}
	if len(said.last.Cells) < 2 {
		said.last.Cells = strings.Fields(said.last.Text)
	}
	from, to, named := findEnds(said.last.Cells)
	said.namesEnds = said.konect.sides != "" || named && from == 0 && to == 1 && len(t.header.Cells) == 0
}

// explains reports whether a comment's words, as NumPy and SNAP write them,
// say more about the columns than their order does.
func (t *sheet) explains(words []string, o build.Options) bool {
	from, to, ok := findEnds(words)
	if len(words) != usualWidth(t.body) || len(words) < 3 || !ok || from != 0 || to != 1 {
		return false
	}
	return len(words) > 3 || o.Weight != "" || slices.Contains(bookkeeping, scan.Key(words[2]))
}

// A commentWatch notices comments among the edges that could be edges
// themselves, as when the vertices are hashtags.
type commentWatch struct {
	first scan.Row
	count int
}

func (w *commentWatch) see(r scan.Row, separator byte, width int) {
	text := strings.TrimLeft(r.Text, " \t")
	if len(text) < 2 || strings.ContainsRune(" \t#%", rune(text[1])) || text[0] == '/' {
		return
	}
	if len(scan.FirstCells(text[1:], separator)) == width {
		if w.count++; w.count == 1 {
			w.first = scan.Row{Line: r.Line, Text: text}
		}
	}
}

func (w *commentWatch) check(b *build.Builder) error {
	if w.count == 0 {
		return nil
	}
	for _, name := range b.Names {
		if name[0] == w.first.Text[0] {
			return scan.ErrorAt(w.first.Line, "%s is either a comment or an edge, since the vertex %s begins the same way; "+
				"put such names in quotation marks", scan.Quote(w.first.Text), scan.Quote(name))
		}
	}
	b.Notef("skipped %s with the shape of an edge, first on line %d: %s", printable.Count(w.count, "comment"), w.first.Line, scan.Quote(w.first.Text))
	return nil
}

// hiddenName returns an error if a row lacks an end because its name was taken for a comment.
func (t *sheet) hiddenName(r scan.Row) error {
	if words := strings.Fields(r.Text); t.separator == scan.Blanks && len(r.Cells) == 1 && len(words) > 1 && len(words[1]) > 1 && words[1][0] == '#' {
		return scan.ErrorAt(r.Line, "in %s, the name %s starts a comment; put such names in quotation marks, or save the graph as GraphML",
			scan.Quote(r.Text), scan.Quote(words[1]))
	}
	return nil
}

// commentsNameEnds reports whether the comments above a table say that its rows are edges.
func commentsNameEnds(source build.Source) bool {
	if source.Comments() == "" {
		return false
	}
	t, err := openSheet(source.Text, &build.Builder{Options: source.Options})
	return err == nil && (t.said.namesEnds || t.header.Line == t.said.last.Line && isHeader(t.header))
}

func commentsSayDirected(source build.Source) bool {
	for line := range strings.Lines(source.Comments()) {
		if isDirectedRemark(strings.TrimLeft(line, "#%/ \t")) {
			return true
		}
	}
	return false
}

func isDirectedRemark(comment string) bool {
	return saysDirected.Matches(comment) && !saysNotDirected.Matches(comment)
}
