package graphfile

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"pushsum/internal/network"
)

// A graphMLKey declares an attribute.
type graphMLKey struct {
	name, fallback string
	forEdges       bool
}

// A graphMLReader walks the elements of a GraphML file.
type graphMLReader struct {
	decoder *xml.Decoder
	options Options
	depth   int
	keys    map[string]graphMLKey
	weight  float64 // of an edge that gives none
	lists   []network.EdgeList

	// The graph being read.
	*builder
	nodes      declarations
	attributes attributeReader
	groups     map[int]bool // places of the nodes that hold a graph
	arrowless  int
}

func readGraphML(text string, options Options) (*File, error) {
	offset := 0
	for tag := range strings.SplitSeq(text, "<") { // encoding/xml gathers all attributes before it yields any
		if len(tag) > MaxAttributes && strings.Count(tag, "=") > MaxAttributes {
			return nil, errorAt(lineOf(text, offset), "an element has more than the limit of %d attributes", MaxAttributes)
		}
		offset += len(tag) + 1
	}
	r := &graphMLReader{decoder: xml.NewDecoder(strings.NewReader(text)), options: options, keys: map[string]graphMLKey{}, weight: noWeight}
	r.decoder.Entity = xml.HTMLEntity
	r.decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	_, err := r.children(func(root xml.StartElement) error {
		if root.Name.Local != "graphml" {
			return errForeign(fmt.Sprintf("XML with the root element %s", quote(root.Name.Local)))
		}
		_, err := r.children(r.topLevel)
		return err
	})
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		return nil, errorAt(syntax.Line, "the XML is broken: %.200s", syntax.Msg)
	}
	return fileOf(r.lists...), at(r.line(), err)
}

func (r *graphMLReader) line() int {
	line, _ := r.decoder.InputPos()
	return line
}

// children reads to the end of the open element and returns its own text.
// visit must read each child to its end.
func (r *graphMLReader) children(visit func(xml.StartElement) error) (string, error) {
	if r.depth > MaxDepth {
		return "", errTooDeep
	}
	r.depth++
	defer func() { r.depth-- }()
	var text []byte
	for {
		token, err := r.decoder.Token()
		if err == io.EOF {
			return "", nil
		} else if err != nil {
			return "", err
		}
		switch token := token.(type) {
		case xml.StartElement:
			if err := visit(token); err != nil {
				return "", err
			}
		case xml.CharData:
			if len(text) <= MaxName {
				text = append(text, token...)
			}
		case xml.EndElement:
			return strings.TrimSpace(string(text)), nil
		}
	}
}

func (r *graphMLReader) skip(xml.StartElement) error {
	_, err := r.children(r.skip)
	return err
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (r *graphMLReader) topLevel(element xml.StartElement) error {
	switch element.Name.Local {
	case "key":
		return r.key(element)
	case "graph":
		line := r.line()
		r.builder, r.nodes, r.groups, r.arrowless = &builder{options: r.options}, declarations{}, map[int]bool{}, 0
		r.attributes = attributeReader{options: r.options}
		if err := r.graph(element, r.options.Directed); err != nil {
			return err
		}
		list, err := r.complete(line)
		return appendGraph(&r.lists, list, err)
	}
	return r.skip(element)
}

func (r *graphMLReader) key(element xml.StartElement) error {
	id, scope := attribute(element, "id"), attribute(element, "for")
	key := graphMLKey{name: cmp.Or(attribute(element, "attr.name"), id), forEdges: scope == "edge" || scope == "all" || scope == ""}
	if len(r.lists) > 0 {
		return fmt.Errorf("the key %s comes after a graph, but keys must come first", quote(id))
	}
	_, err := r.children(func(child xml.StartElement) error {
		text, err := r.children(r.skip)
		if child.Name.Local == "default" {
			key.fallback = text
		}
		return err
	})
	r.keys[id] = key
	if err != nil || !key.forEdges || key.fallback == "" {
		return err
	}
	return (&attributeReader{options: r.options}).read(key.name, key.fallback, &r.weight)
}

// graph reads a graph, or adds a nested one to the graph around it.
func (r *graphMLReader) graph(element xml.StartElement, directed bool) error {
	switch kind := attribute(element, "edgedefault"); strings.ToLower(kind) {
	case "directed", "undirected":
		directed = strings.EqualFold(kind, "directed")
	case "":
	default:
		return fmt.Errorf("edgedefault is %s, but must be directed or undirected", quote(kind))
	}
	_, err := r.children(func(child xml.StartElement) error {
		switch child.Name.Local {
		case "node":
			return r.node(child, directed)
		case "edge":
			return r.edge(child, directed)
		case "hyperedge", "locator":
			return fmt.Errorf("a %s cannot be read; the graph must be plain nodes and edges", child.Name.Local)
		}
		return r.skip(child)
	})
	return err
}

func (r *graphMLReader) node(element xml.StartElement, directed bool) error {
	id := attribute(element, "id")
	if id == "" {
		return errors.New("a node has no id")
	}
	place, err := r.nodes.declare(r.builder, id)
	if err != nil {
		return err
	}
	var name, label string
	var drawing func(xml.StartElement) error // yEd keeps the label deep inside its shapes
	drawing = func(part xml.StartElement) error {
		text, err := r.children(drawing)
		if part.Name.Local == "NodeLabel" {
			label = cmp.Or(label, text)
		}
		return err
	}
	_, err = r.children(func(child xml.StartElement) error {
		if child.Name.Local == "graph" {
			r.groups[place] = true
			return r.graph(child, directed)
		}
		text, err := r.children(drawing)
		switch strings.ToLower(r.keyName(child)) {
		case "name":
			name = text
		case "label":
			label = cmp.Or(text, label)
		}
		return err
	})
	r.nodes.labels[place] = cmp.Or(name, label)
	return err
}

func (r *graphMLReader) keyName(data xml.StartElement) string {
	id := attribute(data, "key")
	return cmp.Or(r.keys[id].name, id)
}

func (r *graphMLReader) edge(element xml.StartElement, directed bool) error {
	line, source, target := r.line(), attribute(element, "source"), attribute(element, "target")
	if source == "" || target == "" {
		return errors.New("an edge lacks its source or its target")
	}
	ends, err := r.nodes.ends(r.builder, source, target, line)
	if err != nil {
		return err
	}
	switch flag := attribute(element, "directed"); strings.ToLower(flag) {
	case "true", "1":
		directed = true
	case "false", "0":
		directed = false
	case "":
	default:
		return fmt.Errorf("directed is %s, but must be true or false", quote(flag))
	}
	var drawing func(xml.StartElement) error
	drawing = func(part xml.StartElement) error {
		if part.Name.Local == "Arrows" && directed && attribute(part, "source") == attribute(part, "target") {
			r.arrowless++
		}
		_, err := r.children(drawing)
		return err
	}
	weight := r.weight
	_, err = r.children(func(child xml.StartElement) error {
		if child.Name.Local == "graph" {
			return r.graph(child, directed)
		}
		text, err := r.children(drawing)
		if err != nil || child.Name.Local != "data" || text == "" {
			return err
		}
		return r.attributes.read(r.keyName(child), text, &weight)
	})
	if err != nil {
		return err
	}
	return r.add(ends[0], ends[1], weight, directed, line)
}

// complete leaves out the groups that only frame other nodes, and finishes the graph.
func (r *graphMLReader) complete(line int) (network.EdgeList, error) {
	linked, nodes := make([]bool, r.n), r.n
	for _, l := range r.links {
		linked[l.from], linked[l.to] = true, true
	}
	if err := r.nodes.apply(r.builder, func(place int) bool { return r.groups[place] && !linked[r.nodes.order[place]] }); err != nil {
		return network.EdgeList{}, err
	}
	if r.n < nodes {
		r.notef("left out %s that only held other nodes", count(nodes-r.n, "group"))
	}
	r.attributes.note(r.builder)
	r.noteArrowless(r.arrowless)
	return r.finish(line)
}
