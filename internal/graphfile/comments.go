package graphfile

import (
	"slices"
	"strings"
)

var (
	saysDirected    = &pattern{source: `(?i)^directed($|[^\pL\d])`}
	saysNotDirected = &pattern{source: `(?i)^directed\s*[:=?]\s*(false|no|0)\b`}
	konectBanner    = &pattern{source: `^(sym|asym|bip)\s+(unweighted|positive|posweighted|signed|multisigned|weighted|multiweighted|dynamic|multiposweighted)\b`}
)

// leadingComments is what the comments above the first edge say.
type leadingComments struct {
	directed bool
	konect   string // KONECT's sym, asym or bip
}

func (t *table) readComments(o Options) (said leadingComments) {
	var last row
	for r := range t.rows {
		if r.line >= t.body[0].line {
			break
		}
		// A spreadsheet quotes a comment that holds its separator.
		text := strings.TrimLeft(r.text, "\" \t")
		if !isComment(text) {
			continue
		}
		text = strings.TrimLeft(text, "#%/ \t")
		last = row{line: r.line, text: text}
		said.directed = said.directed || saysDirected.matches(text) && !saysNotDirected.matches(text)
		if banner := konectBanner.groups(text); banner != nil {
			said.konect = banner[1]
		}
	}
	if header, _ := splitRow(last.text, t.separator, nil); len(t.header.cells) == 0 && t.explains(header.cells, o) {
		t.header = row{line: last.line, text: last.text, cells: header.cells}
	}
	return said
}

// explains reports whether a comment's words, as NumPy and SNAP write them,
// say more about the columns than their order does.
func (t *table) explains(words []string, o Options) bool {
	from, to, ok := findEnds(words)
	if len(words) != usualWidth(t.body) || len(words) < 3 || !ok || from != 0 || to != 1 {
		return false
	}
	return len(words) > 3 || o.Weight != "" || slices.Contains(bookkeeping, key(words[2]))
}

// A commentWatch notices comments among the edges that could be edges
// themselves, as when the vertices are hashtags.
type commentWatch struct {
	first row
	count int
}

func (w *commentWatch) see(r row, separator byte, width int) {
	text := strings.TrimLeft(r.text, " \t")
	if len(text) < 2 || strings.ContainsRune(" \t#%", rune(text[1])) || text[0] == '/' {
		return
	}
	if uncommented, _ := splitRow(text[1:], separator, nil); len(uncommented.cells) == width {
		if w.count++; w.count == 1 {
			w.first = row{line: r.line, text: text}
		}
	}
}

func (w *commentWatch) check(b *builder) error {
	if w.count == 0 {
		return nil
	}
	for _, name := range b.names {
		if name[0] == w.first.text[0] {
			return errorAt(w.first.line, "%s is either a comment or an edge, since the vertex %s begins the same way; "+
				"put such names in quotation marks", quote(w.first.text), quote(name))
		}
	}
	b.notef("skipped %s with the shape of an edge, first on line %d: %s", count(w.count, "comment"), w.first.line, quote(w.first.text))
	return nil
}
