package graphfile

import "testing"

func TestOtherFormatsAreRefusedByName(t *testing.T) {
	checkReadings(t, []reading{
		{name: "Pajek", text: "*Vertices 2\n1 a\n2 b\n*Edges\n1 2\n", fault: "Pajek"},
		{name: "JSON", text: "[[1, 2],\n[2, 3]]", fault: "JSON"},
		{name: "DIMACS", text: "c x\np edge 2 1\ne 1 2\n", fault: "DIMACS"},
		{name: "GEXF", text: `<?xml version="1.0"?><gexf/>`, fault: "gexf"},
		{name: "TGF", text: "1 a\n2 b\n#\n1 2\n", fault: "Trivial Graph Format"},
		{name: "LGL", text: "# a\nb 1\nc 2\n# b\nc 3\n", fault: "LGL"},
		{name: "web page", text: "<!DOCTYPE html>\n<html><p>Not found</html>", fault: "html"},
	})
}

func TestEdgeListsThatResembleOtherFormats(t *testing.T) {
	checkReadings(t, []reading{
		{name: "a vertex called graph", text: "graph tree {}\ntree path {}\n", want: "graph-tree path-tree"},
		{name: "a title that is graph6", text: "Graphs\n1 2\n2 3\n3 1\n", want: numbers},
		{name: "an edge as long as graph6", text: "Isa Maria\n", want: "Isa-Maria"},
		{name: "addresses", text: "Isa@x b@x\nb@x c@x\n", want: "Isa@x-b@x b@x-c@x"},
		{name: "grouped under comments", text: "# 1\n1 2\n1 3\n# 2\n2 3\n", want: numbers},
		{name: "an option for another format", text: "Bw\n", options: "header", fault: "are for edge lists"},
	})
}
