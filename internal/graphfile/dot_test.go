package graphfile

import "testing"

func TestDOT(t *testing.T) {
	checkReadings(t, []reading{
		{name: "chain", text: "/* a { */ strict graph \"G\" {\n1 -- 2 -- 3 -- 1 // }\n}", want: numbers},
		{name: "digraph", text: "# 1 \"x\"\ndigraph{1->2;2->3 3->1}", want: ring},
		{name: "quotes and ports", text: "graph { Ann:n -- \"Bob\":p:s; \"B\" +\n\"ob\" -- <Cy>; \"C\\\ny\" -- \"Ann\" }", want: names},
		{name: "subgraphs", text: "graph { 1 -- {2 3}; subgraph cluster { 2 -- 3 } }", want: numbers},
		{name: "a subgraph continued", text: "graph { subgraph s {2}; 1 -- subgraph s {3} }", want: "1-2 1-3"},
		{name: "defaults keep to their scope", text: "graph { edge [weight=2]; { edge [weight=3]; 3 -- 1 } 2 -- 3; 1 -- 2 [weight=\"0.5\"] }", want: weighted},
		{name: "labels", text: "graph { node [label=\"\\N\"]; 0 [label=Ann]; 1 [label=Bob]; 0 -- 1 }", want: "Ann-Bob"},
		{name: "HTML label", text: "graph { a [label=<<table><tr><td>ő -- }</td></tr></table>>]; a -- b; c }", want: "a-b c"},
		{name: "drawn both ways", text: "digraph { a -> b [dir=both] }", want: "a>b", note: "option undirected"},
		{name: "two graphs", text: "graph { a -- b }\ndigraph { 1 -> 2 -> 3 -> 1 }", want: ring},
		{name: "wrong operator", text: "graph {\na -> b }", fault: "line 2: a graph has edges --"},
		{name: "syntax", text: "graph {\na -- b\nb -- ; }", fault: "line 3: the DOT is broken"},
		{name: "bad weight", text: "graph {\na -- b\nb -- c [weight=x] }", fault: "line 3: the weight \"x\""},
		{name: "cut short", text: "graph {\na -- b\n", fault: "line 1: the graph that opens here is never closed"},
		{name: "empty name", text: "graph {\na -- \"\" }", fault: "line 2: a vertex's name is missing"},
		{name: "empty", text: "graph G {}\n", fault: "no vertices"},
	})
}
