package format

import (
	"errors"
	"fmt"
	"strings"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/file/scan"
)

// Pajek is a network of the program Pajek, or a project of several.
var Pajek = build.Format{
	Name: "pajek", Title: "Pajek", Extensions: []string{".net", ".paj", ".pajek"}, Takes: build.TakesAttributes, Read: readPajek,
	Fit: func(source build.Source) build.Fit {
		head := source.Head()
		return build.SignedIf(pajekStart.Matches(head) || pajekVertices.Matches(head) && pajekLinks.Matches(source.Text))
	},
}

var (
	pajekStart    = &scan.Pattern{Source: `^(?i)(\*network\b.*\n(\s*%.*\n)*\s*)?\*vertices[ \t]+\d`}
	pajekVertices = &scan.Pattern{Source: `(?im)^[ \t]*\*vertices[ \t]+\d`}
	pajekLinks    = &scan.Pattern{Source: `(?im)^[ \t]*\*((arc|edge)s(list)?|matrix)\b`}
)

// A pajekReader walks the sections of a file, each of which starts with a star.
type pajekReader struct {
	options build.Options
	all     collection
	network *pajekNetwork                     // nil before its *Vertices
	read    func(text string, line int) error // takes the open section's lines
	sizeDue bool                              // the next *Vertices gives the size of a partition or the like
	titles  int
	skipped int
}

func readPajek(source build.Source) (*build.Graphs, error) {
	r := &pajekReader{options: source.Options}
	r.read = func(string, int) error { r.titles++; return nil }
	for number, line := range contentLines(source.Text) {
		read := r.read
		if line[0] == '*' {
			read = r.openSection
		}
		if err := read(line, number); err != nil {
			return nil, scan.At(number, err)
		}
	}
	if err := r.finishNetwork(); err != nil {
		return nil, err
	}
	graphs := r.all.graphs()
	if r.titles > 0 {
		graphs.Note(fmt.Sprintf("skipped %s above the first section", printable.Count(r.titles, "line")))
	}
	if r.skipped > 0 {
		graphs.Note(fmt.Sprintf("skipped %s with a partition, a vector or the like", printable.Count(r.skipped, "section")))
	}
	return graphs, nil
}

func (r *pajekReader) openSection(text string, line int) error {
	if r.network != nil {
		if err := r.network.closeSection(); err != nil {
			return err
		}
	}
	word, rest := cutWord(text)
	sizeDue := r.sizeDue
	r.sizeDue = false
	switch section := strings.ToLower(word[1:]); section {
	case "network":
		r.read = func(text string, _ int) error { return fmt.Errorf("%s stands before *Vertices", scan.Quote(text)) }
		return r.finishNetwork()
	case "vertices":
		if sizeDue {
			return nil
		}
		if err := r.finishNetwork(); err != nil {
			return err
		}
		r.network = &pajekNetwork{Builder: build.Builder{Options: r.options}, attributes: build.AttributeReader{Options: r.options}, line: line}
		r.read = r.network.readVertex
		return r.network.readSize(rest, &r.all)
	case "arcs", "edges", "arcslist", "edgeslist", "matrix":
		if r.network == nil {
			return fmt.Errorf("%s stands before *Vertices", word)
		}
		r.read = r.network.openLinks(section, rest, line)
	case "partition", "vector", "permutation", "cluster", "hierarchy":
		r.skipped++
		r.read, r.sizeDue = func(string, int) error { return nil }, section != "cluster" && section != "hierarchy"
	default:
		return fmt.Errorf("the section %s cannot be read; a network has *Vertices, and *Arcs, *Edges, *Arcslist, *Edgeslist or *Matrix", scan.Quote(word))
	}
	return nil
}

func (r *pajekReader) finishNetwork() error {
	n := r.network
	if n == nil {
		return nil
	}
	r.network = nil
	if n.sections == 0 {
		return scan.At(n.line, errors.New("no *Arcs, *Edges or *Matrix follows these vertices; the file is cut short, or holds a partition or a vector"))
	}
	return scan.At(n.line, r.all.add(n.finish()))
}
