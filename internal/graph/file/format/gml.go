package format

import (
	"cmp"
	"errors"
	"fmt"
	"html"
	"strings"

	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/file/scan"
	"pushsum/internal/graph/network"
)

// GML is the Graph Modelling Language.
var GML = build.Format{
	Name: "gml", Title: "GML", Extensions: []string{".gml"}, Takes: build.TakesAttributes, Read: readGML,
	Fit: func(source build.Source) build.Fit { return build.SignedIf(gmlStart.Matches(source.Head())) },
}

var gmlStart = &scan.Pattern{Source: `^(?:\w+\s+(?:"[^"]*"|[-+.\d]+)\s+|#.*\n\s*)*(?i:graph)\s*\[|\ngraph\s*\[\s`}

// A gmlReader walks GML: keys, each followed by a number, a string or a list in brackets.
type gmlReader struct {
	rest        string
	line, depth int
}

func readGML(source build.Source) (*build.Graphs, error) {
	text, options := source.Text, source.Options
	r := &gmlReader{rest: text, line: 1}
	var lists []network.EdgeList
	err := r.list(func(key, value string, isList bool) error {
		if key != "graph" || !isList {
			return r.skip(key, value, isList)
		}
		list, err := r.graph(options)
		return build.AppendGraph(&lists, list, err)
	})
	return build.GraphsOf(lists...), scan.At(r.line, err)
}

// token returns a bracket, a word, a string with its quotation marks, or "" at the end.
func (r *gmlReader) token() (string, error) {
	for r.rest != "" {
		end := 1
		switch c := r.rest[0]; {
		case c == ' ' || c == '\t' || c == '\n':
			if r.rest = r.rest[1:]; c == '\n' {
				r.line++
			}
			continue
		case scan.IsComment(r.rest):
			r.rest = r.rest[scan.CellEnd(r.rest, 0, '\n'):]
			continue
		case c == '"':
			if end = 2 + strings.IndexByte(r.rest[1:], '"'); end < 2 {
				return "", errors.New("a quotation mark is never closed")
			}
		case c != '[' && c != ']':
			if end = strings.IndexAny(r.rest, " \t\n[]\""); end < 0 {
				end = len(r.rest)
			}
		}
		token := r.rest[:end]
		r.rest, r.line = r.rest[end:], r.line+strings.Count(token, "\n")
		return token, nil
	}
	return "", nil
}

// list reads to the end of the open list. If a value is a list, visit must read it.
func (r *gmlReader) list(visit func(key, value string, isList bool) error) error {
	if r.depth > build.MaxDepth {
		return build.ErrTooDeep
	}
	opened, outermost := r.line, r.depth == 0
	r.depth++
	defer func() { r.depth-- }()
	for {
		key, err := r.token()
		switch {
		case err != nil:
			return err
		case key == "" && outermost, key == "]" && !outermost:
			return nil
		case key == "":
			return scan.ErrorAt(opened, "the list that opens here is never closed")
		case strings.ContainsRune(`[]"+-.0123456789`, rune(key[0])):
			return fmt.Errorf("%s stands where a key should", scan.Quote(key))
		}
		value, err := r.token()
		if err != nil {
			return err
		}
		if value == "" || value == "]" {
			return fmt.Errorf("the key %s has no value", scan.Quote(key))
		}
		isList := value == "["
		if value[0] == '"' {
			value = html.UnescapeString(value[1 : len(value)-1])
		}
		if err := visit(strings.ToLower(key), value, isList); err != nil {
			return err
		}
	}
}

func (r *gmlReader) skip(key, _ string, isList bool) error {
	if !isList {
		return nil
	}
	if key == "node" || key == "edge" {
		return fmt.Errorf("this %s is not directly inside a graph; a bracket may be missing or misplaced", key)
	}
	return r.list(r.skip)
}

func (r *gmlReader) graph(options build.Options) (network.EdgeList, error) {
	b, line := &build.Builder{Options: options}, r.line
	attributes := build.AttributeReader{Options: options}
	var nodes build.Declarations
	directed := options.Directed
	err := r.list(func(key, value string, isList bool) error {
		switch {
		case key == "node" && isList:
			return r.node(b, &nodes)
		case key == "edge" && isList:
			return r.edge(b, &nodes, &attributes)
		case key == "directed":
			if directed = value == "1"; !directed && value != "0" {
				return fmt.Errorf("directed is %s, but must be 0 or 1", scan.Quote(value))
			}
		}
		return r.skip(key, value, isList)
	})
	if err != nil {
		return network.EdgeList{}, err
	}
	if err := nodes.Apply(b, nil); err != nil {
		return network.EdgeList{}, err
	}
	for i := range b.Links {
		b.Links[i].Directed = directed
	}
	attributes.Note(b)
	return b.Finish(line)
}

// setOnce guards against a lost bracket, which would fold two nodes or edges into one.
func setOnce(field *string, key, value string) error {
	if *field != "" {
		return fmt.Errorf("the key %s is given twice in one list", key)
	}
	*field = value
	return nil
}

func (r *gmlReader) node(b *build.Builder, nodes *build.Declarations) error {
	var id, name, label string
	line := r.line
	err := r.list(func(key, value string, isList bool) error {
		switch {
		case isList:
			return r.skip(key, value, isList)
		case key == "id":
			return setOnce(&id, key, value)
		case key == "name":
			name = value
		case key == "label":
			label = value
		}
		return nil
	})
	if err != nil {
		return err
	}
	if id == "" {
		return scan.ErrorAt(line, "a node has no id")
	}
	place, err := nodes.Declare(b, id)
	if err != nil {
		return scan.At(line, err)
	}
	nodes.Labels[place] = cmp.Or(label, name)
	return nil
}

func (r *gmlReader) edge(b *build.Builder, nodes *build.Declarations, attributes *build.AttributeReader) error {
	var source, target string
	weight, line := build.NoWeight, r.line
	err := r.list(func(key, value string, isList bool) error {
		switch {
		case isList:
			return r.skip(key, value, isList)
		case key == "source":
			return setOnce(&source, key, value)
		case key == "target":
			return setOnce(&target, key, value)
		}
		return attributes.Read(key, value, &weight)
	})
	if err != nil {
		return err
	}
	if source == "" || target == "" {
		return scan.ErrorAt(line, "an edge lacks its source or its target")
	}
	ends, err := nodes.Ends(b, source, target, line)
	if err != nil {
		return err
	}
	return b.Add(ends[0], ends[1], weight, false, line)
}
