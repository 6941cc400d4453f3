package graphfile

import "testing"

func TestGML(t *testing.T) {
	const (
		nodes = "node [ id 1 ] node [ id 2 graphics [ x 1.5 ] ] node [ id 3 ]\n"
		edges = "edge [ source 1 target 2 value 0.5 ] edge [ source 2 target 3 value 2 ] edge [ source 3 target 1 value 3 ]\n"
	)
	checkReadings(t, []reading{
		{name: "undirected", text: "Creator \"me [x]\"\nVersion 1\ngraph\n[\n# a comment\n" + nodes + edges + "]", want: numbers, note: "weight:value"},
		{name: "directed at the end", text: "graph [" + edges + nodes + "directed 1 ]", want: ring},
		{name: "the caller says directed", text: "graph [" + nodes + edges + "]", options: "directed", want: ring},
		{name: "weights by name", text: "graph [" + nodes + edges + "]", options: "weight:value", want: weighted},
		{name: "no such attribute", text: "graph [" + nodes + edges + "]", options: "weight:cost", fault: `no edge has the attribute "cost"`},
		{name: "labels", text: `graph [ node [ id 0 label "Gy&#337;r" ] node [ id 1 label "A &amp; B" ] edge [ source 0 target 1 ] ]`, want: "A & B-Győr"},
		{name: "cut short", text: "graph [\n" + nodes + edges, fault: "line 1: the list that opens here is never closed"},
		{name: "lost brackets", text: "graph [\n" + nodes + "edge [ source 1 target 2 source 2 target 3 ] ]", fault: "line 3: the key source is given twice"},
		{name: "an edge inside an edge", text: "graph [\n" + nodes + "edge [ source 1 target 2 edge [ source 2 target 3 ] ] ]", fault: "line 3"},
		{name: "edges after the graph", text: "graph [\n" + nodes + "]\n" + edges, fault: "line 4"},
		{name: "undeclared node", text: "graph [\n" + nodes + "edge [ source 1 target 9 ] ]", fault: "line 3: an edge ends at \"9\""},
		{name: "no id", text: "graph [\nnode [ label \"a\" ] ]", fault: "line 2: a node has no id"},
	})
}
