package network

import (
	"fmt"
	"slices"
	"testing"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
	"pgregory.net/rapid"

	"pushsum/internal/dev/testkit"
)

func mustBuild(t testkit.T, list EdgeList) *Network {
	t.Helper()
	g, err := FromEdges(list)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return g
}

func TestLoopsAndRepeatsAreNoted(t *testing.T) {
	g := mustBuild(t, EdgeList{N: 3, Edges: []Edge{{1, 0, 2}, {0, 1, 2}, {2, 2, 5}, {2, 1, 2}, {1, 2, 2}}})
	if got := fmt.Sprint(g.Spec(), g.Notes(), g.Weighted()); got != "edges:3:0-1,1-2[dropped 1 loop merged 2 repeated edges] false" {
		t.Error(got)
	}
}

func TestLargestComponentKeepsNames(t *testing.T) {
	g := mustBuild(t, EdgeList{Spec: "x", N: 5, Names: []string{"a", "b", "c", "d", "e"}, Directed: true, Edges: []Edge{{0, 1, 1}, {1, 3, 1}, {3, 4, 7}, {4, 1, 1}}})
	testkit.Refused(t, g.CheckConnected(), "not strongly connected", "3, 1, 1")
	part, _ := g.LargestComponent()
	edges, _ := part.Edges()
	if got := fmt.Sprint(part.Spec(), part.Names(), edges); got != "x+largest[b d e] [{0 1 1} {1 2 7} {2 0 1}]" {
		t.Error(got)
	}
}

func TestComponentsMatchGonum(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		const n = 12
		list, other := EdgeList{N: n, Directed: true}, simple.NewDirectedGraph()
		for v := range n {
			other.AddNode(simple.Node(v))
		}
		for _, arc := range rapid.SliceOfN(rapid.IntRange(0, n*n-1), 8, 30).Draw(t, "arcs") {
			if from, to := arc*7%n, arc*7/n%n; from != to {
				list.Edges = append(list.Edges, Edge{From: from, To: to})
				other.SetEdge(simple.Edge{F: simple.Node(from), T: simple.Node(to)})
			}
		}
		got, want := mustBuild(t, list).components(), topo.TarjanSCC(other)
		for _, nodes := range want {
			var component []int32
			for _, node := range nodes {
				component = append(component, int32(node.ID()))
			}
			slices.Sort(component)
			if len(got) != len(want) || !slices.ContainsFunc(got, func(c []int32) bool { return slices.Equal(c, component) }) {
				t.Fatalf("got %v, want %v", got, want)
			}
		}
	})
}

// Study folders store the fingerprint, so its value may never change.
func TestFingerprintFollowsTheContent(t *testing.T) {
	list := EdgeList{Spec: "file:a", N: 3, FromFile: true, Edges: []Edge{{0, 1, 1}, {1, 2, 2}}}
	const want = "10dbd1069d642863d2b8deb4593aa1c596848955dc1f5adec7dd6523e1d162a1"
	if got := mustBuild(t, list).Fingerprint(); got != want {
		t.Errorf("the fingerprint is now %s", got)
	}
	list.Edges[1].Weight = 3
	if mustBuild(t, list).Fingerprint() == want {
		t.Error("a changed weight left the fingerprint as it was")
	}
}
