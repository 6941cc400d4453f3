package graphfile

import "testing"

func TestGraphML(t *testing.T) {
	file := func(keys, kind, body string) string {
		return "<?xml version='1.0'?>\n<graphml xmlns:y='y'>" + keys + "\n<graph edgedefault='" + kind + "'>\n" + body + "</graph></graphml>"
	}
	const (
		nodes = "<node id='1'/><node id='2'/><node id='3'/>\n"
		edges = "<edge source='1' target='2'/><edge source='2' target='3'/><edge source='3' target='1'/>\n"
		key   = "<key id='d0' for='edge' attr.name='Weight'><default>2</default></key>"
	)
	shape := func(id, label string) string {
		return "<node id='" + id + "'><data key='d6'><y:ShapeNode><y:NodeLabel>" + label + "<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node>"
	}
	checkReadings(t, []reading{
		{name: "undirected", text: file("", "undirected", nodes+edges), want: numbers},
		{name: "directed, edges first", text: file("", "directed", edges+nodes), want: ring},
		{name: "directions dropped", text: file("", "directed", nodes+edges), options: "undirected", want: numbers},
		{name: "mixed", text: file("", "undirected", nodes+"<edge source='1' target='2'/><edge source='2' target='3' directed='true'/>"),
			want: "1>2 2>1 2>3", note: "as two arcs"},
		{name: "weights with a default", text: file(key, "undirected", nodes+"<edge source='1' target='2'><data key='d0'> 0.5 </data></edge>"+
			"<edge source='2' target='3'/><edge source='3' target='1'><data key='d0'>3</data></edge>"), want: weighted},
		{name: "yEd", text: file("", "directed", "<node id='n0'><graph>"+shape("n0::n0", "Ann")+shape("n0::n1", "Bob")+"</graph></node>"+
			"<edge source='n0::n0' target='n0::n1'><data key='d9'><y:PolyLineEdge><y:Arrows source='none' target='none'/></y:PolyLineEdge></data></edge>"),
			want: "Ann>Bob", note: "left out 1 group that only held other nodes; kept the direction of 1 arc"},
		{name: "labels that repeat", text: file("", "undirected", shape("n0", "x")+shape("n1", "x")), want: "n0 n1"},
		{name: "two graphs", text: file("", "undirected", "<node id='a'/></graph><graph>"+nodes+edges), want: numbers},
		{name: "undeclared node", text: file("", "undirected", nodes+"<edge source='1' target='9'/>"), fault: "line 5: an edge ends at \"9\""},
		{name: "node twice", text: file("", "undirected", nodes+nodes), fault: "line 5: the node \"1\" is declared twice"},
		{name: "bad weight", text: file(key, "undirected", nodes+"<edge source='1' target='2'><data key='d0'>x</data></edge>"), fault: "line 5: the weight \"x\""},
		{name: "hyperedge", text: file("", "undirected", nodes+"<hyperedge/>"), fault: "hyperedge"},
		{name: "cut short", text: "<graphml><graph>\n" + nodes + edges, fault: "the XML is broken"},
		{name: "entities are not expanded", text: "<!DOCTYPE graphml [<!ENTITY e 'x'>]><graphml><graph><node id='&e;'/></graph></graphml>", fault: "&e;"},
		{name: "no graph", text: "<graphml></graphml>", fault: "no graph"},
	})
}
