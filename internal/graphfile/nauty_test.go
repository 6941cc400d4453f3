package graphfile

import (
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/graph/encoding/digraph6"
	"gonum.org/v1/gonum/graph/encoding/graph6"
	"gonum.org/v1/gonum/graph/simple"

	"pushsum/internal/network"
)

func TestNauty(t *testing.T) {
	checkReadings(t, []reading{
		// The first three are the examples in the formats' definition.
		{name: "graph6", text: "DQc\n", want: "0-2 0-4 1-3 3-4"},
		{name: "sparse6", text: ":Fa@x^\n", want: "0-1 0-2 1-2 3 4 5-6"},
		{name: "digraph6", text: "&DI?AO?\n", want: "0>2 0>4 3>1 3>4"},
		{name: "padding is no loop", text: ":An", want: "0-1"},
		{name: "the last of several", text: ">A geng -c 3\n>>graph6<<BW\n\nBw\n>Z 2 graphs\n", want: "0-1 0-2 1-2"},
		{name: "bad byte", text: "Bw\nIheA@G Ao\n", fault: "line 2: byte 7 is 0x20"},
		{name: "cut short", text: "IheA@GU\n", fault: "needs 8 bytes"},
		{name: "bits in the padding", text: "Bx\n", fault: "past the last pair"},
		{name: "edges past the end", text: ":An~~~~\n", fault: "past the last"},
		{name: "incremental", text: ":An\n;n\n", fault: "line 2: incremental"},
		{name: "no vertices", text: "?\n", fault: "no vertices"},
		{name: "a billion vertices", text: ":~~?zekg?\n", fault: "claims 1000000000 vertices"},
		{name: "not directed", text: "Bw", options: "directed", fault: "says that its graph is undirected"},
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
	data, err := Encode(name, list)
	if got := strings.TrimSpace(string(data)); err != nil || got != want {
		t.Errorf("%s of %d vertices is %q, %v; want %q", name, list.N, got, err, want)
	}
	original, _ := network.FromEdges(list)
	if back, err := readText(want); err != nil || draw(back) != draw(original) || len(back.Notes()) > 0 {
		t.Errorf("%q is not read as the graph that it encodes: %v", want, err)
	}
}

func TestSparse6Coding(t *testing.T) {
	triangle := []network.Edge{{From: 0, To: 1}, {From: 0, To: 2}, {From: 1, To: 2}}
	checkCoding(t, "x.s6", network.EdgeList{N: 7, Edges: append(triangle, network.Edge{From: 5, To: 6})}, ":Fa@x^")
	// Four vertices, the last without edges, need the padding that starts with a zero.
	checkCoding(t, "x.s6", network.EdgeList{N: 4, Edges: triangle}, ":CcJ")
}

func TestOrderCoding(t *testing.T) {
	for n, want := range map[int]string{30: "]", 12345: "~B?x", 258047: "~}~~", 460175067: "~~?ZZZZZ"} {
		got := string(appendOrder(nil, n))
		if back, _, err := cutOrder(got); got != want || err != nil || back != int64(n) {
			t.Errorf("%d is written %q and read as %d, %v; want %q", n, got, back, err, want)
		}
	}
}
