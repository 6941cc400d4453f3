package format

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"strings"

	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/file/scan"
	"pushsum/internal/graph/network"
)

// GraphML takes all XML that no other format has claimed, so that its error can name the root element.
var GraphML = build.Format{
	Name: "graphml", Title: "GraphML", Extensions: []string{".graphml"}, Takes: build.TakesAttributes, Verbatim: true, Read: readGraphML,
	Fit: func(source build.Source) build.Fit { return build.SignedIf(xmlStart.Matches(source.Head())) },
}

// A graphMLKey declares an attribute.
type graphMLKey struct {
	name, fallback string
	forEdges       bool
}

// A graphMLReader walks the elements of a GraphML file.
type graphMLReader struct {
	xmlWalker
	options build.Options
	keys    map[string]graphMLKey
	weight  float64 // of an edge that gives none
	lists   []network.EdgeList

	// The graph being read.
	*build.Builder
	nodes      build.Declarations
	attributes build.AttributeReader
	groups     map[int]bool // places of the nodes that hold a graph
	arrowless  int
}

func readGraphML(source build.Source) (*build.Graphs, error) {
	r := &graphMLReader{options: source.Options, keys: map[string]graphMLKey{}, weight: build.NoWeight}
	err := r.walk(source.Text, "graphml", r.topLevel)
	return build.GraphsOf(r.lists...), err
}

func (r *graphMLReader) topLevel(element xml.StartElement) error {
	switch element.Name.Local {
	case "key":
		return r.key(element)
	case "graph":
		line := r.line()
		r.Builder, r.nodes, r.groups, r.arrowless = &build.Builder{Options: r.options}, build.Declarations{}, map[int]bool{}, 0
		r.attributes = build.AttributeReader{Options: r.options}
		if err := r.graph(element, r.options.Directed); err != nil {
			return err
		}
		list, err := r.complete(line)
		return build.AppendGraph(&r.lists, list, err)
	}
	return r.skip(element)
}

func (r *graphMLReader) key(element xml.StartElement) error {
	id, scope := attribute(element, "id"), attribute(element, "for")
	key := graphMLKey{name: cmp.Or(attribute(element, "attr.name"), id), forEdges: scope == "edge" || scope == "all" || scope == ""}
	if len(r.lists) > 0 {
		return fmt.Errorf("the key %s comes after a graph, but keys must come first", scan.Quote(id))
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
	return (&build.AttributeReader{Options: r.options}).Read(key.name, key.fallback, &r.weight)
}

// graph reads a graph, or adds a nested one to the graph around it.
func (r *graphMLReader) graph(element xml.StartElement, directed bool) error {
	switch kind := attribute(element, "edgedefault"); strings.ToLower(kind) {
	case "directed", "undirected":
		directed = strings.EqualFold(kind, "directed")
	case "":
	default:
		return fmt.Errorf("edgedefault is %s, but must be directed or undirected", scan.Quote(kind))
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
	place, err := r.nodes.Declare(r.Builder, id)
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
	r.nodes.Labels[place] = cmp.Or(name, label)
	return err
}

func (r *graphMLReader) keyName(data xml.StartElement) string {
	id := attribute(data, "key")
	return cmp.Or(r.keys[id].name, id)
}

func (r *graphMLReader) edge(element xml.StartElement, directed bool) error {
	line := r.line()
	ends, err := declareEnds(r.Builder, &r.nodes, element, line)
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
		return fmt.Errorf("directed is %s, but must be true or false", scan.Quote(flag))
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
		return r.attributes.Read(r.keyName(child), text, &weight)
	})
	if err != nil {
		return err
	}
	return r.Add(ends[0], ends[1], weight, directed, line)
}

// complete leaves out the groups that only frame other nodes, and finishes the graph.
func (r *graphMLReader) complete(line int) (network.EdgeList, error) {
	if err := applyWithoutGroups(r.Builder, &r.nodes, func(place int) bool { return r.groups[place] }); err != nil {
		return network.EdgeList{}, err
	}
	r.attributes.Note(r.Builder)
	r.NoteArrowless(r.arrowless)
	return r.Finish(line)
}
