package table

import (
	"math"
	"strconv"
	"strings"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/file/scan"
)

// counts is what the lines above an edge list say of its size.
type counts struct {
	row      scan.Row // with no cells if nothing is counted
	vertices int64
	edges    int64 // -1 if they are not counted
	alone    bool  // the number has a line to itself, and has yet to be checked
}

var countLine = &scan.Pattern{Source: `(?i)^(?:(?:nodes|vertices|edges|links|arcs|n|m)\W+)?(\d+)(?: (?:nodes|vertices|edges|links|arcs))?$`}

// loneNumber reads a row such as "5", "5 nodes" or "nodes: 5".
func loneNumber(r scan.Row) (int64, bool) {
	if len(r.Cells) == 0 || len(r.Cells) > 3 {
		return 0, false
	}
	parts := countLine.Groups(strings.Join(r.Cells, " "))
	if parts == nil {
		return 0, false
	}
	n, _ := strconv.ParseInt(parts[1], 10, 64) // the largest there is, if out of range
	return n, true
}

// cutLoneCounts sets aside a line with the number of vertices, and one with that of the edges after it.
func (t *sheet) cutLoneCounts(b *build.Builder) bool {
	n, ok := loneNumber(t.body[0])
	if !ok || len(t.body) < 2 || usualWidth(t.body) < 2 {
		return false
	}
	if isEdge := func(r scan.Row) bool { return scan.IsDigits(r.Cell(0)) && scan.IsDigits(r.Cell(1)) }; len(t.body[0].Cells) > 1 && !always(t.body[min(2, len(t.body)-1):], isEdge) {
		return false // among names, "n 5" may be an edge
	}
	found := counts{row: t.body[0], vertices: n, edges: -1, alone: true}
	t.body = t.body[1:]
	if m, ok := loneNumber(t.body[0]); ok {
		found.edges, t.body = m, t.body[1:]
	}
	if !b.Options.Header {
		t.counts = found
	}
	return true
}

// cutCounts looks for a first row "n m" or "n n m" that counts the vertices and edges below.
func (t *sheet) cutCounts(b *build.Builder) (found bool, err error) {
	first := t.body[0]
	n, errN := strconv.Atoi(first.Cell(0))
	m, errM := strconv.Atoi(first.Cell(len(first.Cells) - 1))
	if errN != nil || errM != nil || len(t.body) < 3 || len(first.Cells) < 2 || m < (len(t.body)-1)/2 || len(first.Cells) > 3 || len(first.Cells) == 3 && first.Cell(1) != first.Cell(0) {
		return false, nil
	}
	edges, largest, words := 0, 0, map[string]bool{}
	for r := range t.rows {
		if r.Comment || r.Line <= first.Line {
			continue
		}
		for _, name := range [2]string{r.Cell(0), r.Cell(1)} {
			if id, err := strconv.Atoi(name); err == nil {
				largest = max(largest, id)
			} else {
				words[name] = true
			}
		}
		if edges++; largest > n || len(words) > n || largest > 0 && len(words) > 0 || edges/2 > m {
			return false, nil
		}
	}
	if len(words) > 0 && len(words) != n {
		return false, nil
	}
	unlikeEdges, filled := len(first.Cells) != len(t.body[1].Cells) || len(words) > 0, largest >= n-1
	evident := b.Options.Header || unlikeEdges || len(first.Cells) == 3 || m == n || filled && m > n+1
	switch {
	case evident && (edges == m || edges == 2*m && filled): // each edge may be given in both directions
		b.Notef("took line %d for the numbers of vertices and edges: %s", first.Line, scan.Quote(first.Text))
		t.counts, t.body = counts{row: first, vertices: int64(n), edges: int64(m)}, t.body[1:]
		return true, nil
	case edges == m && (filled || m >= 3 && n <= 2*largest+2):
		return false, build.Ask(scan.ErrorAt(first.Line, "%s is either an edge or the numbers of vertices and edges", scan.Quote(first.Text)), headerChoices("the counts")...)
	case filled && m > n+1 && edges >= max(n-1, 3) && (edges < m || unlikeEdges):
		if b.Options.Header {
			b.Notef("line %d counts %d edges, but the file has %d", first.Line, m, edges)
			t.body = t.body[1:]
			return true, nil
		}
		return false, build.Ask(scan.ErrorAt(first.Line, "%s counts %d edges where the file has %d, so it may be cut short, unless that line is an edge itself",
			scan.Quote(first.Text), m, edges), headerChoices("the counts")...)
	}
	return false, nil
}

// apply holds the edges against the counts, and adds the vertices that have none.
func (c counts) apply(b *build.Builder, edges int) error {
	if c.row.Cells == nil {
		return nil
	}
	if err := build.CheckClaim(c.vertices, c.edges); err != nil && c.vertices != int64(edges) {
		return build.Ask(scan.At(c.row.Line, err), skipCounts())
	}
	first, last := idRange(b)
	base := min(first, 1)
	fits := first >= 0 && last < base+c.vertices
	if c.alone {
		if done, err := c.check(b, edges, fits, last == base+c.vertices-1); done || err != nil {
			return scan.At(c.row.Line, err)
		}
	}
	if fits && int64(b.N) < c.vertices {
		addUnused(b, base, int(c.vertices))
	}
	return nil
}

func skipCounts() build.Choice { return build.Offer("skip that line", "header") }

// check decides what a lone number counts. It is done if that is not the vertices.
func (c counts) check(b *build.Builder, edges int, fits, lastUsed bool) (done bool, err error) {
	shown, ofEdges := scan.Quote(c.row.Text), c.edges < 0 && c.vertices == int64(edges)
	switch {
	case c.edges >= 0 && c.edges != int64(edges):
		return true, build.Ask(scan.ErrorAt(c.row.Line, "the first lines count %d edges, but the file has %d", c.edges, edges), skipCounts())
	case c.vertices == int64(b.N):
	case !fits && ofEdges:
		b.Notef("took line %d for the number of edges: %s", c.row.Line, shown)
		return true, nil
	case !fits:
		return true, build.Ask(scan.ErrorAt(c.row.Line, "%s counts neither the %d vertices nor the %s below", shown, b.N, printable.Count(edges, "edge")), skipCounts())
	case b.Options.Format == "" && c.edges < 0 && !lastUsed && (ofEdges || c.vertices > 2*int64(b.N)):
		return true, build.Ask(scan.ErrorAt(c.row.Line, "%s may count the vertices, but only %d have edges", shown, b.N),
			skipCounts(), build.Offer("take it for their number", "format:edgelist"))
	}
	b.Notef("took line %d for the number of vertices: %s", c.row.Line, shown)
	return false, nil
}

// idRange returns the least and greatest id, or -1 and -1 if some name is no id.
func idRange(b *build.Builder) (first, last int64) {
	first = math.MaxInt64
	for _, name := range b.Names {
		id, ok := wholeNumber(name)
		if !ok {
			return -1, -1
		}
		first, last = min(first, id), max(last, id)
	}
	return first, last
}

// addUnused makes the ids from base on n vertices.
func addUnused(b *build.Builder, base int64, n int) {
	names, target := make([]string, n), make([]int32, b.N)
	for v, name := range b.Names {
		id, _ := wholeNumber(name)
		target[v], names[id-base] = int32(id-base), name
	}
	for v := range names {
		if names[v] == "" {
			names[v] = strconv.FormatInt(base+int64(v), 10)
		}
	}
	b.Notef("kept %d of the %d vertices, though they have no edge", n-b.N, n)
	b.Renumber(target, names)
}
