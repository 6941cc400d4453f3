package format

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/file/scan"
	"pushsum/internal/graph/network"
)

// DOT is Graphviz's language.
var DOT = build.Format{
	Name: "dot", Title: "DOT", Extensions: []string{".dot", ".gv"}, Takes: build.TakesAttributes, Read: readDOT,
	Fit: func(source build.Source) build.Fit { return build.SignedIf(dotStart.Matches(source.Head())) },
}

const dotGap = `(?:\s|//.*\n|/\*(?s:.*?)\*/)`

// "graph b {}" with more lines after it is an edge as NetworkX writes it.
var dotStart = &scan.Pattern{Source: `^(?i:strict\s+)?(?i:di)?(?i:graph)\b` + dotGap + `*(?:"(?:[^"\\]|\\.)*"|[^\s{"]+)?` + dotGap +
	`*\{(?:[^}']|\}\s*$|$)`}

var (
	dotPosition = &scan.Pattern{Source: `^(\d+):\d+: error: (?s:(.*))`}
	dotEscapes  = strings.NewReplacer(`\"`, `"`, "\\\n", "", `\\`, `\\`)
)

// A dotReader walks the syntax tree of one graph.
type dotReader struct {
	build.Builder
	attributes build.AttributeReader
	directed   bool
	operators  *[]int // the lines of the -- and -> not yet reached, since the tree has no positions
	labels     map[int]string
	subgraphs  map[string][]int
	arrowless  int
	members    int                     // of all subgraphs so far
	strict     map[[2]int32]strictEdge // by its ends; nil unless the graph is strict
	repeats    int                     // mentions of an edge that a strict graph had already
}

// A strictEdge is the one edge that a strict graph has between two nodes.
type strictEdge struct {
	link int
	key  string
}

// dotDefaults are the attributes that an edge has unless it says otherwise.
type dotDefaults struct {
	weight    float64
	arrowless bool
	weighed   bool   // the last list of attributes has set the weight
	key       string // from the last list, which names the edge
}

func readDOT(source build.Source) (*build.Graphs, error) {
	text, options := source.Text, source.Options
	if len(text) > build.MaxDOTBytes {
		return nil, fmt.Errorf("a DOT file may hold at most %d MiB; use an edge list or GraphML", build.MaxDOTBytes>>20)
	}
	found, err := scanDOT(text)
	if err != nil {
		return nil, err
	}
	tree, err := dot.ParseString(found.text)
	if err != nil {
		if parts := dotPosition.Groups(err.Error()); parts != nil {
			line, _ := strconv.Atoi(parts[1])
			return nil, scan.ErrorAt(line, "the DOT is broken: %.200s", strings.Join(strings.Fields(parts[2]), " "))
		}
		return nil, fmt.Errorf("the DOT is broken: %.200s", err)
	}
	var lists []network.EdgeList
	members, edges := 0, 0
	for i, graph := range tree.Graphs {
		r := &dotReader{
			Builder: build.Builder{Options: options}, attributes: build.AttributeReader{Options: options}, directed: graph.Directed,
			operators: &found.operators, labels: map[int]string{}, subgraphs: map[string][]int{}, members: members,
		}
		list, err := r.graph(graph, found.graphs[i])
		if err != nil {
			return nil, scan.At(found.graphs[i], err)
		}
		// A few bytes can stand for many edges, so the limit covers the file.
		if members, edges = r.members, edges+len(list.Edges)+r.repeats; edges > build.MaxEdges {
			return nil, scan.At(found.graphs[i], build.ErrTooManyEdges)
		}
		lists = append(lists, list)
	}
	return build.GraphsOf(lists...), nil
}

func (r *dotReader) graph(graph *ast.Graph, line int) (network.EdgeList, error) {
	if graph.Strict {
		r.strict = map[[2]int32]strictEdge{}
	}
	if _, err := r.statements(graph.Stmts, dotDefaults{weight: build.NoWeight}); err != nil {
		return network.EdgeList{}, err
	}
	labels := make([]string, r.N)
	for v, label := range r.labels {
		labels[v] = label
	}
	r.Names = build.ChooseNames(r.Names, labels)
	if r.repeats > 0 {
		r.Notef("merged %s, as the graph is strict", printable.Count(r.repeats, "repeated edge"))
	}
	r.attributes.Note(&r.Builder)
	r.NoteArrowless(r.arrowless)
	return r.Finish(line)
}

// statements returns the vertices that it meets, perhaps more than once.
func (r *dotReader) statements(statements []ast.Stmt, defaults dotDefaults) (met []int, err error) {
	for _, statement := range statements {
		var vertices []int
		switch s := statement.(type) {
		case *ast.NodeStmt:
			if vertices, err = r.vertices(s.Node, defaults); err == nil {
				r.label(vertices[0], s.Attrs)
			}
		case *ast.Subgraph:
			vertices, err = r.vertices(s, defaults)
		case *ast.EdgeStmt:
			vertices, err = r.edges(s, defaults)
		case *ast.AttrStmt:
			if s.Kind == ast.EdgeKind {
				defaults, err = r.override(defaults, s.Attrs)
			}
		}
		if err != nil {
			return nil, err
		}
		met = append(met, vertices...)
	}
	return met, nil
}

func (r *dotReader) label(v int, attributes []*ast.Attr) {
	for _, a := range attributes {
		if key, value := dotText(a.Key), dotText(a.Val); (key == "label" || key == "name") && value != `\N` && a.Val[0] != '<' {
			r.labels[v] = cmp.Or(r.labels[v], value)
		}
	}
}

// vertices returns a node, or all the nodes of a subgraph.
func (r *dotReader) vertices(end ast.Vertex, defaults dotDefaults) ([]int, error) {
	subgraph, ok := end.(*ast.Subgraph)
	if !ok {
		v, err := r.Vertex(dotText(end.(*ast.Node).ID))
		return []int{v}, err
	}
	met, err := r.statements(subgraph.Stmts, defaults)
	name := dotText(subgraph.ID)
	met = append(met, r.subgraphs[name]...) // a named subgraph may be continued
	if r.members += len(met); r.members > build.MaxEdges {
		return nil, fmt.Errorf("together the subgraphs list more than the limit of %d nodes", build.MaxEdges)
	}
	slices.Sort(met)
	if met = slices.Compact(met); name != "" {
		r.subgraphs[name] = met
	}
	return met, err
}

func (r *dotReader) edges(s *ast.EdgeStmt, defaults dotDefaults) ([]int, error) {
	tails, err := r.vertices(s.From, defaults)
	if err != nil {
		return nil, err
	}
	met := slices.Clone(tails)
	own, badAttribute := r.override(defaults, s.Attrs)
	for step := s.To; step != nil; step = step.To {
		if len(*r.operators) == 0 {
			return nil, errors.New("the DOT is broken: an edge operator is hidden by a stray quotation mark or comment")
		}
		line := (*r.operators)[0]
		*r.operators = (*r.operators)[1:]
		heads, err := r.vertices(step.Vertex, defaults)
		if err = scan.FirstError(badAttribute, err); err != nil {
			return nil, scan.At(line, err)
		}
		if len(r.Links)+r.repeats+len(tails)*len(heads) > build.MaxEdges {
			return nil, scan.At(line, build.ErrTooManyEdges)
		}
		for _, tail := range tails {
			for _, head := range heads {
				if err := r.edge(tail, head, own, line); err != nil {
					return nil, scan.At(line, err)
				}
			}
		}
		tails, met = heads, append(met, heads...)
	}
	return met, nil
}

// edge adds an edge, or updates the one that a strict graph has. As in Graphviz,
// defaults only reach new edges, and a repeat under another key is dropped.
func (r *dotReader) edge(tail, head int, own dotDefaults, line int) error {
	if r.strict != nil {
		ends := [2]int32{int32(tail), int32(head)}
		if !r.directed && tail > head {
			ends[0], ends[1] = ends[1], ends[0]
		}
		if known, repeated := r.strict[ends]; repeated {
			if r.repeats++; own.weighed && (own.key == "" || own.key == known.key) {
				r.Reweigh(known.link, own.weight)
			}
			return nil
		}
		r.strict[ends] = strictEdge{len(r.Links), own.key}
	}
	if own.arrowless && r.directed {
		r.arrowless++
	}
	return r.Add(tail, head, own.weight, r.directed, line)
}

func (r *dotReader) override(d dotDefaults, attributes []*ast.Attr) (dotDefaults, error) {
	d.weighed, d.key = false, ""
	for _, a := range attributes {
		key, value := dotText(a.Key), dotText(a.Val)
		switch key {
		case "dir":
			d.arrowless = value == "both" || value == "none"
		case "key":
			d.key = value
		}
		if strings.EqualFold(key, cmp.Or(r.Options.Weight, "weight")) {
			d.weight, d.weighed = build.NoWeight, true
		}
		if value == "" { // how Graphviz writes an attribute that an edge lacks
			continue
		}
		if err := r.attributes.Read(key, value, &d.weight); err != nil {
			return d, err
		}
	}
	return d, nil
}

// dotText returns what an identifier stands for: a and "a" are the same node.
func dotText(id string) string {
	switch {
	case len(id) >= 2 && id[0] == '"':
		return dotEscapes.Replace(id[1 : len(id)-1])
	case len(id) >= 2 && id[0] == '<':
		return id[1 : len(id)-1]
	}
	return id
}
