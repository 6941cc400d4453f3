package graphfile

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// checkFirstEdge deals with a first row that has the shape of an edge but may
// be a header in unknown words, or the counts of vertices and edges.
func (t *table) checkFirstEdge(b *builder) error {
	first, below := t.body[0], t.body[1:]
	if len(below) < 2 || len(first.cells) < 2 || b.options.From != "" {
		return nil
	}
	if isNumeric(first.cell(0)) || isNumeric(first.cell(1)) {
		return t.checkCounts(b)
	}
	alike := func(r row) bool { return sameShape(first.cell(0), r.cell(0)) && sameShape(first.cell(1), r.cell(1)) }
	if mostly(below, alike) || t.recurs(first, first.cell(0), first.cell(1)) {
		return nil
	}
	setApart := below[0].line > first.line+1 && below[1].line == below[0].line+1
	if setApart || tableNouns.matches(strings.ReplaceAll(first.text, "_", " ")) {
		t.header, t.body = first, below
		b.noteHeader(first)
		return nil
	}
	return errorAt(first.line, "%s is either a header or an edge that forms a component of its own; "+
		"say which with the option header or noheader", quote(first.text))
}

// sameShape reports whether two names are single letters, or differ in their digits only.
func sameShape(a, b string) bool {
	stemA, stemB := strings.TrimRight(a, "0123456789"), strings.TrimRight(b, "0123456789")
	return stemA == stemB && stemA != a || utf8.RuneCountInString(a) == 1 && utf8.RuneCountInString(b) == 1
}

// checkCounts looks for a first row "n m" or "n n m" that counts the vertices and edges below.
func (t *table) checkCounts(b *builder) error {
	first := t.body[0]
	n, errN := strconv.Atoi(first.cell(0))
	m, errM := strconv.Atoi(first.cells[len(first.cells)-1])
	if errN != nil || errM != nil || m < len(t.body)-1 || len(first.cells) > 3 || len(first.cells) == 3 && first.cell(1) != first.cell(0) {
		return nil
	}
	edges, largest := 0, 0
	for r := range t.rows {
		if r.comment || r.line <= first.line {
			continue
		}
		from, errFrom := strconv.Atoi(r.cell(0))
		to, errTo := strconv.Atoi(r.cell(1))
		if edges, largest = edges+1, max(largest, from, to); errFrom != nil || errTo != nil || largest > n || edges > m {
			return nil
		}
	}
	switch {
	case edges != m || largest < n-1:
		return nil
	case m > n+1 || len(first.cells) == 3 || len(first.cells) != len(t.body[1].cells) || m == n:
		b.notef("took line %d for the numbers of vertices and edges: %s", first.line, quote(first.text))
		t.body = t.body[1:]
		return nil
	}
	return errorAt(first.line, "%s is either an edge or the numbers of vertices and edges; "+
		"say which with the option noheader or header", quote(first.text))
}
