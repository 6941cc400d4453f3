package file_test

import (
	"testing"

	"pushsum/internal/graph/file"
	"pushsum/internal/graph/file/filetest"
	"pushsum/internal/graph/network"
)

func TestChoiceOfFormat(t *testing.T) {
	const (
		twoOut  = "0 1 2\n1 2 3\n2 3 4\n3 4 0\n4 0 1\n"
		asEdges = "0-1*2 0-4*1 1-2*3 2-3*4"
		asLists = "0-1 0-2 0-3 0-4 1-2 1-3 1-4 2-3 2-4 3-4"
	)
	filetest.Check(t, []filetest.Reading{
		{Name: "the runner-up is noted", Text: twoOut, File: "a.txt", Want: asEdges, Note: "format:adjlist"},
		{Name: "an extension breaks the tie", Text: twoOut, File: "A.ADJLIST.txt.gz", Want: asLists},
		{Name: "a folder's name does not", Text: twoOut, File: "b.adjlist/a", Want: asEdges},
		{Name: "the option beats the extension", Text: twoOut, File: "a.edges", Options: "format:ADJLIST", Want: asLists},
		{Name: "an extension names a format", Text: twoOut, Options: "format:edges", Want: asEdges},
		{Name: "content beats the extension", Text: "1 2 0.5\n2 3 2\n3 1 3\n", File: "a.adjlist", Want: filetest.Weighted},
		{Name: "a matrix under an edge list's name", Text: "0.6 0.2 0.2\n0.2 0.6 0.2\n0.2 0.2 0.6\n", File: "a.edges", Want: "0-1 0-2 1-2"},
		{Name: "the option beats a signature", Text: "graph [\ngraph ]\n", Options: "format:edgelist noheader", Want: "[-graph ]-graph"},
		{Name: "a tie", Text: "0 1 5\n2 0 3\n1 2 0\n", Fault: "3 by 3", Hints: map[string]string{
			"format:edgelist": "0-1*5 0-2*3", "format:matrix": "0>1*1 0>2*5 1>0*2 1>2*3 2>0*1 2>1*2",
		}},
		{Name: "no such format", Text: twoOut, Options: "format:xls", Fault: "adjlist, "},
		{Name: "the wrong format", Text: twoOut, Options: "format:matrix", Fault: "square"},
		{Name: "text is no array", Text: twoOut, Options: "format:npy", Fault: "the file is text"},
		{Name: "an option of another layout", Text: "graph { a -- b }", Options: "range:2", Fault: "are for positions"},
		{Name: "options of two layouts", Text: twoOut, Options: "range:2 weight:3", Fault: "are for positions"},
	})
}

func TestOptionsOfAnyFormat(t *testing.T) {
	filetest.Check(t, []filetest.Reading{
		{Name: "reversed", Text: "digraph { 2 -> 1 -> 3 -> 2 }", Options: "reversed", Want: filetest.Ring},
		{Name: "inverse", Text: "1 2 2\n2 3 0.5\n3 1 4\n", Options: "inverse", Want: "1-2*0.5 1-3*0.25 2-3*2"},
		{Name: "inverse of an attribute", Text: "graph { 1 -- 2 [len=2]; 2 -- 3 [len=4] }", Options: "inverse:len", Want: "1-2*0.5 2-3*0.25"},
		{Name: "a length passed over", Text: "graph { 1 -- 2 [len=2]; 2 -- 3 [len=4] }", Want: "1-2 2-3", Note: "inverse:len"},
		{Name: "parallel links add up after inverting", Text: "1 2 2\n1 2 4\n2 3 1\n", Options: "inverse sum", Want: "1-2*0.75 2-3*1"},
		{Name: "nothing to invert", Text: "1 2\n2 3\n", Options: "inverse", Fault: "no weights to invert"},
		{Name: "a distance of 0", Text: "1 2 0\n2 3 4\n", Options: "inverse", Fault: "line 1: the distance 0"},
		{Name: "inverse and unweighted", Text: "1 2\n", Options: "inverse:3 unweighted", Fault: "exclude"},
		{Name: "no separator", Text: "1 2\n", Options: "separator:ab", Fault: "is no separator"},
		{Name: "a hint that cannot work is not given", Text: "graph { a -- b [weight=1]; b -- a [weight=2]; b -- c }", Fault: "has weight 2",
			Hints: map[string]string{"sum": "a-b*3 b-c*1", "unweighted": "a-b b-c"}},
	})
}

func TestWrittenEdgesAreNotTakenForAnotherLayout(t *testing.T) {
	triangle := func(weight float64) []network.Edge {
		return []network.Edge{{From: 0, To: 1, Weight: weight + 1}, {From: 0, To: 2, Weight: weight + 2}, {From: 1, To: 2, Weight: weight + 3}}
	}
	for _, list := range []network.EdgeList{
		{N: 3, Edges: triangle(1.7e9)},
		{N: 3, Names: []string{"0.5", "1.5", "2.5"}, Edges: triangle(0)[:2]},
		{N: 6, Names: []string{"10", "25", "31", "47", "58", "90"}, Edges: []network.Edge{{From: 0, To: 1}, {From: 2, To: 3}, {From: 4, To: 5}}},
	} {
		for _, name := range []string{"x.txt", "x.tsv", "x.csv", "x.edges"} {
			list.Spec = name
			want, _ := network.FromEdges(list)
			data, err := file.Encode(name, list)
			if err != nil {
				t.Fatalf("%s as %s: %v", filetest.Draw(want), name, err)
			}
			filetest.Check(t, []filetest.Reading{{Name: name, File: name, Text: string(data), Want: filetest.Draw(want)}})
		}
	}
}
