package format

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/file/scan"
	"pushsum/internal/graph/network"
)

// GEXF is Gephi's Graph Exchange XML Format.
var GEXF = build.Format{
	Name: "gexf", Title: "GEXF", Extensions: []string{".gexf"}, Takes: build.TakesAttributes, Verbatim: true, Read: readGEXF,
	Fit: func(source build.Source) build.Fit {
		return build.SignedIf(xmlStart.Matches(source.Head()) && xmlRoot(source.Text) == "gexf")
	},
}

const timeIgnored = "ignored time, so the graph has every vertex and edge that ever exists"

// A gexfGraph walks the elements of one graph.
type gexfGraph struct {
	*xmlWalker
	build.Builder
	nodes      build.Declarations
	attributes build.AttributeReader
	titles     map[string]string // of the edges' attributes, by id
	groups     map[string]bool   // ids of the nodes that hold others
	edgeType   string            // of an edge that gives none
	weight     float64           // likewise
	timed      bool
	untyped    int // edges whose direction was assumed
	mistyped   int // edges whose type is no direction
	overruled  int // edges with two weights that disagree
}

func readGEXF(source build.Source) (*build.Graphs, error) {
	var w xmlWalker
	var all collection
	err := w.walk(source.Text, "gexf", func(element xml.StartElement) error {
		if element.Name.Local != "graph" {
			return w.skip(element)
		}
		g := &gexfGraph{
			xmlWalker: &w, Builder: build.Builder{Options: source.Options}, attributes: build.AttributeReader{Options: source.Options},
			titles: map[string]string{}, groups: map[string]bool{}, weight: build.NoWeight,
		}
		return all.add(g.read(element))
	})
	return all.graphs(), err
}

func (g *gexfGraph) read(element xml.StartElement) (network.EdgeList, error) {
	line := g.line()
	g.edgeType, g.timed = strings.ToLower(attribute(element, "defaultedgetype")), attribute(element, "mode") == "dynamic"
	if !isEdgeType(g.edgeType) {
		return network.EdgeList{}, fmt.Errorf("defaultedgetype is %s, but must be directed, undirected or mutual", scan.Quote(g.edgeType))
	}
	_, err := g.children(g.part)
	if err == nil {
		err = applyWithoutGroups(&g.Builder, &g.nodes, func(place int) bool { return g.groups[g.Names[g.nodes.Order[place]]] })
	}
	if err != nil {
		return network.EdgeList{}, err
	}
	if g.timed {
		g.Notef(timeIgnored)
	}
	if g.mistyped > 0 {
		g.Notef("ignored the type of %s, as it is not directed, undirected or mutual", printable.Count(g.mistyped, "edge"))
	}
	if g.overruled > 0 {
		g.Notef("kept the own weight of %s whose attvalue gives another", printable.Count(g.overruled, "edge"))
	}
	noteAssumedUndirected(&g.Builder, g.untyped)
	g.attributes.Note(&g.Builder)
	return g.Finish(line)
}

// noteAssumedUndirected reports the edges whose direction the file leaves open.
func noteAssumedUndirected(b *build.Builder, edges int) {
	if edges > 0 && !b.Options.Directed && !b.Options.Undirected {
		b.Notef("took %s for undirected, as the file does not say; the option directed reads them as arcs", printable.Count(edges, "edge"))
	}
}

// part reads a child of the graph, or of a node that holds others.
func (g *gexfGraph) part(element xml.StartElement) (err error) {
	switch name := element.Name.Local; {
	case name == "attributes" && attribute(element, "class") == "edge":
		_, err = g.children(g.declareAttribute)
	case name == "nodes" || name == "edges":
		_, err = g.children(g.part)
	case name == "node":
		err = g.node(element)
	case name == "edge":
		err = g.edge(element)
	default:
		err = g.skip(element)
	}
	return err
}

func (g *gexfGraph) declareAttribute(element xml.StartElement) error {
	id := attribute(element, "id")
	if len(g.Links) > 0 {
		return fmt.Errorf("the attribute %s comes after edges, but attributes must come first", scan.Quote(id))
	}
	title := cmp.Or(attribute(element, "title"), id)
	g.titles[id] = title[:min(len(title), build.MaxName)] // every edge that has it reads it again
	_, err := g.children(func(child xml.StartElement) error {
		text, err := g.children(g.skip)
		if err != nil || child.Name.Local != "default" || text == "" {
			return err
		}
		return g.attributes.Read(g.titles[id], text, &g.weight)
	})
	return err
}

func (g *gexfGraph) node(element xml.StartElement) error {
	id := attribute(element, "id")
	if id == "" {
		return errors.New("a node has no id")
	}
	place, err := g.nodes.Declare(&g.Builder, id)
	if err != nil {
		return err
	}
	g.nodes.Labels[place] = attribute(element, "label")
	if parent := attribute(element, "pid"); parent != "" {
		g.groups[parent] = true
	}
	_, err = g.children(g.part)
	if len(g.nodes.Order) > place+1 {
		g.groups[g.Names[g.nodes.Order[place]]] = true
	}
	return err
}

func isEdgeType(kind string) bool {
	return slices.Contains([]string{"", "directed", "undirected", "mutual"}, kind)
}

func isTimed(element xml.StartElement) bool {
	return slices.ContainsFunc(element.Attr, func(a xml.Attr) bool {
		return slices.Contains([]string{"start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"}, a.Name.Local)
	})
}

func (g *gexfGraph) edge(element xml.StartElement) error {
	line := g.line()
	ends, err := declareEnds(&g.Builder, &g.nodes, element, line)
	if err != nil {
		return err
	}
	kind := strings.ToLower(attribute(element, "type"))
	if !isEdgeType(kind) { // NetworkX puts any attribute called type here
		kind, g.mistyped = "", g.mistyped+1
	}
	kind = cmp.Or(kind, g.edgeType)
	directed := kind == "directed"
	if kind == "" {
		directed, g.untyped = g.Options.Directed, g.untyped+1
	}
	weights, err := g.weights(element)
	for i := 0; i < len(weights) && err == nil; i++ {
		err = g.Add(ends[0], ends[1], weights[i], directed, line)
	}
	return err
}

// weights reads to the end of an edge. A weight that changes with time gives
// one repeat of the edge for each value, so the rules on repeats ask what to do.
func (g *gexfGraph) weights(edge xml.StartElement) ([]float64, error) {
	own := build.NoWeight
	for _, a := range edge.Attr {
		if name := a.Name.Local; (name == "weight" || name == "label") && a.Value != "" {
			if err := g.attributes.Read(name, a.Value, &own); err != nil {
				return nil, err
			}
		}
	}
	var values []float64
	changing := false
	var visit func(xml.StartElement) error
	visit = func(child xml.StartElement) error {
		g.timed = g.timed || isTimed(child)
		if text := attribute(child, "value"); child.Name.Local == "attvalue" && text != "" {
			id, value := cmp.Or(attribute(child, "for"), attribute(child, "id")), build.NoWeight
			if err := g.attributes.Read(cmp.Or(g.titles[id], id), text, &value); err != nil {
				return err
			}
			if !math.IsNaN(value) {
				values, changing = append(values, value), changing || isTimed(child)
			}
		}
		_, err := g.children(visit)
		return err
	}
	g.timed = g.timed || isTimed(edge)
	_, err := g.children(visit)
	switch {
	case changing || math.IsNaN(own) && len(values) > 0:
		return values, err
	case math.IsNaN(own):
		own = g.weight
	case len(values) > 0 && values[0] != own:
		g.overruled++
	}
	return []float64{own}, err
}
