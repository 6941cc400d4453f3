package format

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strings"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/file/scan"
	"pushsum/internal/graph/network"
)

// NodeLink is the JSON of NetworkX and D3. It takes all JSON, so that its error can say what is expected.
var NodeLink = build.Format{
	Name: "nodelink", Title: "node-link JSON", Extensions: []string{".json"}, Takes: build.TakesAttributes, Verbatim: true, Read: readNodeLink,
	Fit: func(source build.Source) build.Fit { return build.SignedIf(jsonStart.Matches(source.Head())) },
}

var errNotNodeLink = errors.New(`a graph in JSON is an object with a list "nodes" and a list "links" or "edges", ` +
	`whose members have a "source" and a "target"; NetworkX writes it with json.dump(nx.node_link_data(G), file)`)

// A nodeLinkGraph gathers an object's nodes and links, which may come in any
// order. Until resolveEnds, the builder's vertices are the ends as they are written.
type nodeLinkGraph struct {
	*jsonWalker
	build.Builder
	attributes build.AttributeReader
	nodes      []jsonNode
	firstLines []int  // of each end
	directed   *bool  // nil if the file does not say
	stated     []int  // the links that give their own direction
	kind       string // NetJSON's type
	linksKey   string
	hasNodes   bool
	networkX   bool // it has the key multigraph
	textIDs    bool // some id is no number
	textEnds   bool
	nested     bool // a weight stands inside one of a link's members
}

type jsonNode struct{ id, label string }

// A nodeLinkReader reads the graphs of a file.
type nodeLinkReader struct {
	*jsonWalker
	options     build.Options
	all         collection
	collections bool // the file names NetJSON's collection, whose type may come after its members
	skipped     int
}

func readNodeLink(source build.Source) (*build.Graphs, error) {
	r := &nodeLinkReader{jsonWalker: newJSONWalker(source.Text), options: source.Options, collections: strings.Contains(source.Text, netJSONCollection)}
	for !r.atEnd() { // JSON Lines has a graph on each line
		first, err := r.token()
		if err == nil {
			err = r.object("", first)
		}
		if err != nil {
			return nil, scan.At(r.line(), err)
		}
	}
	graphs := r.all.graphs()
	if r.skipped > 0 {
		graphs.Note(fmt.Sprintf("skipped %s of another type than %s", printable.Count(r.skipped, "object"), netJSONGraph))
	}
	return graphs, nil
}

// object reads a graph, or a NetJSON collection of them.
func (r *nodeLinkReader) object(_ string, first json.Token) error {
	if first != jsonObject {
		return errNotNodeLink
	}
	g := &nodeLinkGraph{jsonWalker: r.jsonWalker, Builder: build.Builder{Options: r.options}, attributes: build.AttributeReader{Options: r.options}}
	line := r.line()
	err := r.members(first, func(key string, value json.Token) error {
		if key == "collection" && value == jsonArray && r.collections {
			return r.members(value, r.object)
		}
		return g.member(key, value)
	})
	switch {
	case err != nil, g.kind == netJSONCollection:
		return err
	case g.hasNodes && g.linksKey != "":
		return scan.At(line, r.all.add(g.finish(line)))
	case r.depth > 0 && g.kind != netJSONGraph:
		r.skipped++
		return nil
	}
	return scan.At(line, errNotNodeLink)
}

func (g *nodeLinkGraph) member(key string, value json.Token) (err error) {
	switch {
	case key == "nodes" && value == jsonArray:
		if g.hasNodes {
			return errors.New("the graph has two lists of nodes")
		}
		g.hasNodes = true
		return g.members(value, g.readNode)
	case (key == "links" || key == "edges") && value == jsonArray:
		if g.linksKey != "" {
			return fmt.Errorf("the graph has a list %q and a list %q, but must have only one", g.linksKey, key)
		}
		g.linksKey = key
		return g.members(value, g.readLink)
	case key == "directed":
		g.directed, err = parseDirected(value)
		return err
	case key == "type":
		g.kind, _ = value.(string)
	case key == "multigraph":
		g.networkX = true
	}
	return g.skip(key, value)
}

func parseDirected(value json.Token) (*bool, error) {
	switch text, _ := scalarText(value); {
	case value == nil:
		return nil, nil
	case strings.EqualFold(text, "true") || text == "1":
		return new(true), nil
	case strings.EqualFold(text, "false") || text == "0":
		return new(false), nil
	}
	return nil, errors.New("directed must be true or false")
}

// readID spells a list as Python spells the tuple that it was, so that it has one name in every format.
func (g *nodeLinkGraph) readID(first json.Token) (id string, isNumber bool, err error) {
	if number, ok := first.(json.Number); ok {
		return strings.TrimSuffix(string(number), ".0"), true, nil
	}
	if first != jsonArray {
		id, _ = scalarText(first)
		return id, false, g.skip("", first)
	}
	var parts []string
	length := 0
	err = g.members(first, func(_ string, member json.Token) error {
		part, _, err := g.readID(member)
		if _, isText := member.(string); isText {
			part = "'" + part + "'"
		}
		if parts, length = append(parts, part), length+len(part)+1; err == nil && length > build.MaxName {
			return fmt.Errorf("an id is longer than the limit of %d bytes", build.MaxName)
		}
		return err
	})
	if len(parts) == 1 {
		parts[0] += ","
	}
	return "(" + strings.Join(parts, ", ") + ")", false, err
}

// A jsonIdentity is what an object says of the node that it is.
type jsonIdentity struct {
	jsonNode
	index    string // where D3's simulation has put its place
	numbered bool   // the id is a number
}

// readIdentity reads a node's object, or a bare id.
func (g *nodeLinkGraph) readIdentity(first json.Token) (node jsonIdentity, err error) {
	if first != jsonObject {
		node.id, node.numbered, err = g.readID(first)
		return node, err
	}
	err = g.members(first, func(key string, value json.Token) (err error) {
		switch text, _ := scalarText(value); {
		case key == "id":
			node.id, node.numbered, err = g.readID(value)
			return err
		case key == "index":
			node.index = text
		case key == "name" && text != "", key == "label" && node.label == "":
			node.label = text
		}
		return g.skip(key, value)
	})
	return node, err
}

func (g *nodeLinkGraph) readNode(_ string, first json.Token) error {
	if len(g.nodes) == build.MaxVertices {
		return build.ErrTooManyVertices
	}
	node, err := g.readIdentity(first)
	g.nodes, g.textIDs = append(g.nodes, node.jsonNode), g.textIDs || !node.numbered
	return err
}

func (g *nodeLinkGraph) readEnd(first json.Token, line int) (int, error) {
	end, err := g.readIdentity(first)
	switch {
	case err != nil:
		return 0, err
	case end.id != "":
	case end.index != "":
		end.id, end.numbered = end.index, true
	default:
		end.id = end.label
	}
	g.textEnds = g.textEnds || !end.numbered
	v, err := g.Vertex(end.id)
	if g.N > len(g.firstLines) {
		g.firstLines = append(g.firstLines, line)
	}
	return v, err
}

func (g *nodeLinkGraph) readLink(_ string, first json.Token) error {
	if first != jsonObject {
		return errNotNodeLink
	}
	line, from, to, weight, inner := g.line(), -1, -1, build.NoWeight, build.NoWeight
	var directed *bool
	err := g.members(first, func(key string, value json.Token) (err error) {
		switch {
		case key == "source" && from < 0:
			from, err = g.readEnd(value, line)
		case key == "target" && to < 0:
			to, err = g.readEnd(value, line)
		case key == "source" || key == "target":
			err = fmt.Errorf("a link has two of %q", key)
		case key == "directed":
			directed, err = parseDirected(value)
		default:
			err = g.readAttribute(key, value, &weight, &inner)
		}
		return err
	})
	switch {
	case err != nil:
		return err
	case from < 0 || to < 0:
		return scan.At(line, fmt.Errorf("a link lacks its source or its target; %w", errNotNodeLink))
	case math.IsNaN(weight):
		weight = inner
	}
	if directed != nil {
		g.stated = append(g.stated, len(g.Links))
	}
	return g.Add(from, to, weight, directed != nil && *directed, line)
}

// readAttribute looks inside an object, such as NetJSON's properties, only for a weight that the user has named.
func (g *nodeLinkGraph) readAttribute(key string, value json.Token, weight, inner *float64) error {
	if text, ok := scalarText(value); ok {
		return g.attributes.Read(key, text, weight)
	}
	if value != nil {
		if err := g.attributes.Read(key, fmt.Sprint(value, "…"), weight); err != nil { // fails if it should be the weight
			return err
		}
	}
	return g.members(value, func(key string, value json.Token) error {
		text, ok := scalarText(value)
		if ok && g.Options.Weight != "" && strings.EqualFold(key, g.Options.Weight) {
			return g.attributes.Read(key, text, inner)
		}
		g.nested = g.nested || ok && strings.EqualFold(key, "weight")
		return g.skip(key, value)
	})
}

func (g *nodeLinkGraph) finish(line int) (network.EdgeList, error) {
	if err := g.resolveEnds(); err != nil {
		return network.EdgeList{}, err
	}
	if g.networkX {
		g.stated = nil // to NetworkX, a link's directed is an attribute like any other
	}
	directed := g.Options.Directed
	if g.directed != nil {
		directed = *g.directed
	} else {
		noteAssumedUndirected(&g.Builder, len(g.Links)-len(g.stated))
	}
	for i := range g.Links {
		if len(g.stated) > 0 && g.stated[0] == i {
			g.stated = g.stated[1:]
		} else {
			g.Links[i].Directed = directed
		}
	}
	if g.nested && g.Options.Weight == "" && !g.Options.Unweighted {
		g.Notef("ignored the weights nested inside the links' members; the option weight:weight reads them where a link has none of its own")
	}
	g.attributes.Note(&g.Builder)
	return g.Finish(line)
}
