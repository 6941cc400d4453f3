package nauty_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/graph/encoding/digraph6"
	"gonum.org/v1/gonum/graph/encoding/graph6"
	"gonum.org/v1/gonum/graph/simple"

	"pushsum/internal/graph/file"
	"pushsum/internal/graph/file/filetest"
	"pushsum/internal/graph/file/nauty"
	"pushsum/internal/graph/network"
)

func TestNauty(t *testing.T) {
	filetest.Check(t, []filetest.Reading{
		// The first three are the examples in the formats' definition.
		{Name: "graph6", Text: "DQc\n", Want: "0-2 0-4 1-3 3-4"},
		{Name: "sparse6", Text: ":Fa@x^\n", Want: "0-1 0-2 1-2 3 4 5-6"},
		{Name: "digraph6", Text: "&DI?AO?\n", Want: "0>2 0>4 3>1 3>4"},
		{Name: "padding is no loop", Text: ":An", Want: "0-1"},
		{Name: "the last of several", Text: ">A geng -c 3\n>>graph6<<BW\n\nBw\n>Z 2 graphs\n", Want: "0-1 0-2 1-2"},
		{Name: "bad byte", Text: "Bw\nIheA@G Ao\n", Fault: "line 2: byte 7 is 0x20"},
		{Name: "cut short", Text: "IheA@GU\n", Fault: "needs 8 bytes"},
		{Name: "bits in the padding", Text: "Bx\n", Fault: "past the last pair"},
		{Name: "edges past the end", Text: ":An~~~~\n", Fault: "past the last"},
		{Name: "incremental", Text: ":An\n;n\n", Fault: "line 2: incremental"},
		{Name: "no vertices", Text: "?\n", Fault: "no vertices"},
		{Name: "a billion vertices", Text: ":~~?zekg?\n", Fault: "claims 1000000000 vertices"},
		{Name: "not directed", Text: "Bw", Options: "directed", Fault: "says that its graph is undirected"},
	})
}

func TestMatrixFormatsAgreeWithGonum(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, n := range []int{2, 3, 7, 62, 63, 70} {
		edges, arcs := network.EdgeList{Spec: "edges", N: n}, network.EdgeList{Spec: "arcs", N: n, Directed: true}
		undirected, directed := simple.NewUndirectedGraph(), simple.NewDirectedGraph()
		for from := range n {
			for to := range n {
				if from == to || to != from+1 && random.IntN(3) > 0 {
					continue
				}
				edge := simple.Edge{F: simple.Node(from), T: simple.Node(to)}
				directed.SetEdge(edge)
				arcs.Edges = append(arcs.Edges, network.Edge{From: from, To: to})
				if from < to {
					undirected.SetEdge(edge)
					edges.Edges = append(edges.Edges, network.Edge{From: from, To: to})
				}
			}
		}
		checkCoding(t, "x.g6", edges, string(graph6.Encode(undirected)))
		checkCoding(t, "x.d6", arcs, string(digraph6.Encode(directed)))
	}
}

func checkCoding(t *testing.T, name string, list network.EdgeList, want string) {
	t.Helper()
	data, err := file.Encode(name, list)
	if got := strings.TrimSpace(string(data)); err != nil || got != want {
		t.Errorf("%s of %d vertices is %q, %v; want %q", name, list.N, got, err, want)
	}
	original, _ := network.FromEdges(list)
	if back, err := filetest.ReadText(want); err != nil || filetest.Draw(back) != filetest.Draw(original) || len(back.Notes()) > 0 {
		t.Errorf("%q is not read as the graph that it encodes: %v", want, err)
	}
}

func TestSparse6Coding(t *testing.T) {
	triangle := []network.Edge{{From: 0, To: 1}, {From: 0, To: 2}, {From: 1, To: 2}}
	checkCoding(t, "x.s6", network.EdgeList{N: 7, Edges: append(triangle, network.Edge{From: 5, To: 6})}, ":Fa@x^")
	// Four vertices, the last without edges, need the padding that starts with a zero.
	checkCoding(t, "x.s6", network.EdgeList{N: 4, Edges: triangle}, ":CcJ")
}

func FuzzNauty(f *testing.F) {
	filetest.Fuzz(f, &nauty.Format, ">>graph6<<IheA@GUAo\nDQc\n", ":Fa@x^\n:An\n", "&DI?AO?\n", ":~?@?_Q")
}
