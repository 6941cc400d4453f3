package table

import (
	"fmt"
	"slices"
	"strings"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/file/scan"
)

// maxKeywords is the most kinds of row that a simulator's file is taken to have.
const maxKeywords = 6

var linkKeywords = []string{"edge", "link", "arc", "gain", "connect", "e", "a"}

// questionKeywords asks about a table whose rows start with their kind, as in
// "link 0 1 -70.5", which would pass for an edge at the vertex "link".
func (t *sheet) questionKeywords(o build.Options) error {
	if o.Rows != "" {
		return nil
	}
	var keywords []string
	kinds := map[string][]scan.Row{}
	for _, r := range t.body {
		word := r.Cell(0)
		if kinds[word] == nil {
			keywords = append(keywords, word)
		}
		if kinds[word] = append(kinds[word], r); len(keywords) > maxKeywords || word == "" || len(word) > 30 || scan.IsNumeric(word) {
			return nil
		}
	}
	if slices.ContainsFunc(t.body, func(r scan.Row) bool { return kinds[r.Cell(1)] != nil }) {
		return nil // it is a vertex
	}
	var choices []build.Choice
	for _, word := range keywords {
		p := pairUp(kinds[word], 1, 2, true)
		// Beside a vertex and its neighbour stands one weight, so the neighbours do not repeat.
		unlikeStar := p.convincing() && (2*p.shared >= p.vertices && p.sides[0].distinct < p.rows || p.shared == p.vertices && p.rows > 4)
		known := slices.Contains(linkKeywords, strings.ToLower(word)) && p.clean() && (len(word) > 1 || p.convincing() && p.rows >= 3)
		if unlikeStar || known {
			choices = append(choices, build.Offer("read only those rows as edges", "rows:"+word))
		}
	}
	if choices == nil {
		return nil
	}
	return build.Ask(t.errColumns("the first column says what kind of row this is, and is no vertex"), choices...)
}

// keepRows leaves out the rows that do not start with the word that the options give.
func (t *sheet) keepRows(b *build.Builder) error {
	all, word := t.rows, b.Options.Rows
	skipped := 0
	for r := range all {
		if r.Err != nil && strings.Contains(r.Text, "\n") {
			return scan.At(r.Line, r.Err)
		}
		if !r.Comment && r.Cell(0) != word {
			skipped++
		}
	}
	t.rows = func(yield func(scan.Row) bool) {
		for r := range all {
			if (r.Comment || r.Cell(0) == word) && !yield(r) {
				return
			}
		}
	}
	if t.body = sample(t.rows); len(t.body) == 0 {
		return fmt.Errorf("no row starts with %s", scan.Quote(word))
	}
	if skipped > 0 {
		b.Notef("skipped %s of other kinds than %s", printable.Count(skipped, "row"), scan.Quote(word))
	}
	return t.start(b.Options)
}
