package format

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/file/scan"
)

// DIMACS is the format of the DIMACS and PACE challenges.
var DIMACS = build.Format{
	Name: "dimacs", Title: "DIMACS", Extensions: []string{".dimacs", ".col", ".clq", ".gr"}, Takes: build.TakesAttributes, Read: readDIMACS,
	Fit: func(source build.Source) build.Fit { return build.SignedIf(startsAsDIMACS(source)) },
}

var (
	// The problem ocr counts its two kinds of vertices apart, and may add a cutwidth.
	dimacsProblem = &scan.Pattern{Source: `(?i)^p\s+(?:ocr\s+(\d+)\s+(\d+)|([a-z]+)\s+(\d+))\s+(\d+)(\s+\d+)?$`}
	// Under a title or with a damaged problem line, an edge list would take e for a vertex.
	dimacsDamaged = &scan.Pattern{Source: `(?m)^p[ \t]+(edges?|col|sp|max|min)[ \t].*\n(\s*[cn]\b.*\n)*\s*[ea][ \t]+\d+[ \t]+\d`}
	// Of the rows with four words, as an edge list under "p max 1 2" would have, only e, a and v pass.
	dimacsLine = &scan.Pattern{Source: `^(?i:[eav]\s+\d+\s+[-\d]|([a-z]\s+)?\d+(\s+\S+)?$|\d+\s+\d+\s+\S+$)`}
)

func isDIMACSComment(line string) bool { return line[0] == 'c' || line[0] == 'C' }

// startsAsDIMACS looks past the problem line, which an edge from p to max could resemble.
func startsAsDIMACS(source build.Source) bool {
	stated := false
	for _, line := range contentLines(source.Text) {
		switch {
		case isDIMACSComment(line):
		case stated:
			return source.Extended || dimacsLine.Matches(line)
		case dimacsProblem.Matches(line):
			stated = true
		default:
			return dimacsDamaged.Matches(source.Head())
		}
	}
	return stated
}

type dimacsReader struct {
	build.Builder
	attributes build.AttributeReader
	problem    string
	stated     int // the problem's line, or 0
	claimed    int
	skipped    int
}

func readDIMACS(source build.Source) (*build.Graphs, error) {
	r := &dimacsReader{Builder: build.Builder{Options: source.Options}, attributes: build.AttributeReader{Options: source.Options}}
	for number, line := range contentLines(source.Text) {
		if err := r.readLine(line, number); err != nil {
			return nil, scan.At(number, err)
		}
	}
	if r.stated == 0 {
		return nil, errors.New(`the file lacks a problem line such as "p edge 4 5"`)
	}
	if err := r.checkCount(); err != nil {
		return nil, scan.At(r.stated, err)
	}
	if r.skipped > 0 {
		r.Notef("ignored %s about the vertices or the problem", printable.Count(r.skipped, "line"))
	}
	r.NumberFromOne(r.N)
	r.attributes.Note(&r.Builder)
	return r.Graphs(r.stated)
}

func (r *dimacsReader) readLine(line string, number int) error {
	kind, rest := cutWord(line)
	switch kind = strings.ToLower(kind); {
	case isDIMACSComment(line):
	case r.stated == 0:
		r.stated = number
		return r.readProblem(line)
	case kind == "e" || kind == "a":
		return r.readEdge(rest, kind == "a", number)
	case slices.Contains([]string{"n", "d", "v", "x"}, kind), r.problem == "ocr" && rest == "" && len(r.Links) == 0:
		r.skipped++
	case scan.IsDigits(kind): // PACE's edges have no letter
		return r.readEdge(line, false, number)
	default:
		return fmt.Errorf("%s is not an edge, an arc, a vertex or a comment", scan.Quote(line))
	}
	return nil
}

func (r *dimacsReader) readProblem(line string) error {
	parts := dimacsProblem.Groups(line)
	if parts == nil {
		return fmt.Errorf(`%s is not a graph's problem line, such as "p edge 4 5"`, scan.Quote(line))
	}
	vertices, _ := parseCount(parts[1] + parts[4])
	others, _ := parseCount(parts[2])
	edges, _ := parseCount(parts[5])
	r.problem, r.N, r.claimed = cmp.Or(strings.ToLower(parts[3]), "ocr"), int(vertices+others), int(edges)
	return build.CheckClaim(vertices+others, edges)
}

// valueNames says what the numbers after an edge's ends are, and whether they must be there.
func (r *dimacsReader) valueNames() (names []string, required bool) {
	switch r.problem {
	case "sp":
		return []string{"length"}, true
	case "max":
		return []string{"capacity"}, true
	case "min":
		return []string{"lower", "capacity", "cost"}, true
	case "asn":
		return []string{"cost"}, true
	}
	return []string{"weight"}, false
}

func (r *dimacsReader) readEdge(text string, directed bool, line int) error {
	source, text := cutWord(text)
	target, text := cutWord(text)
	from, to, err := parseEnds(source, target, r.N)
	if err != nil {
		return err
	}
	weight := build.NoWeight
	names, required := r.valueNames()
	for _, name := range names {
		var value string
		if value, text = cutWord(text); value != "" {
			err = r.attributes.Read(name, value, &weight)
		} else if required {
			err = fmt.Errorf("the edge lacks its %s", name)
		}
		if err != nil {
			return err
		}
	}
	if text != "" && !scan.IsComment(text) {
		return fmt.Errorf("%s follows the edge's ends and %s", scan.Quote(text), names[len(names)-1])
	}
	return r.Add(from, to, weight, directed, line)
}

// checkCount allows for the colouring files that list each edge from both ends
// and count it once, or list it once and count it twice.
func (r *dimacsReader) checkCount() error {
	listed := len(r.Links)
	if listed == r.claimed {
		return nil
	}
	if slices.Contains([]string{"edge", "edges", "col", "clq"}, r.problem) {
		switch edges, linked := r.census(); {
		case listed > r.claimed && edges == r.claimed:
			return nil
		case 2*listed == r.claimed && edges == listed && linked == r.N: // half of a file would seldom reach every vertex
			r.Notef("the problem line promises %d edges and the file has %d, so it was taken to count each twice, and not to be cut short", r.claimed, listed)
			return nil
		}
	}
	return errEdgeCount("problem line", r.claimed, listed)
}

// census counts the distinct edges, and the vertices that have one.
func (r *dimacsReader) census() (edges, linked int) {
	pairs, seen := make([]int64, len(r.Links)), make([]bool, r.N)
	for i, l := range r.Links {
		pairs[i] = int64(min(l.From, l.To))<<32 | int64(max(l.From, l.To))
		for _, v := range [2]int32{l.From, l.To} {
			if !seen[v] {
				seen[v], linked = true, linked+1
			}
		}
	}
	slices.Sort(pairs)
	return len(slices.Compact(pairs)), linked
}
