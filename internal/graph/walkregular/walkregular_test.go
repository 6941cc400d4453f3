package walkregular_test

import (
	"context"
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"pushsum/internal/dev/testkit"
	"pushsum/internal/graph/adjacency"
	"pushsum/internal/graph/network"
	"pushsum/internal/graph/spectrum"
	"pushsum/internal/graph/walkregular"
	"pushsum/pkg/graphs"
)

func arcsOf(t *testing.T, g graphs.Graph) *adjacency.List {
	t.Helper()
	net, err := network.Handle(g).Open()
	if err != nil {
		t.Fatal(err)
	}
	arcs, _ := net.Adjacency()
	return arcs
}

func powersHaveConstantDiagonals(arcs *adjacency.List) bool {
	p := spectrum.Transition(arcs)
	power := mat.DenseCopyOf(p)
	for range arcs.N {
		power.Mul(power, p)
		for v := range arcs.N {
			if !(math.Abs(power.At(v, v)-power.At(0, 0)) <= 1e-12) {
				return false
			}
		}
	}
	return true
}

func TestBothTestsAgreeWithMatrixPowers(t *testing.T) {
	networks := "file:" + testkit.ReferenceFolder + "/networks/"
	cases := []graphs.Graph{graphs.Parse(networks + "frucht.edges"), graphs.Parse(networks + "folkman.edges"), graphs.Torus(3, 4, 5), graphs.Complete(2)}
	for seed := range 60 {
		cases = append(cases, graphs.RandomRegular(6+2*(seed%3), 3+seed%2, seed).LargestComponent())
	}
	verdicts := map[bool]int{}
	for _, g := range cases {
		arcs := arcsOf(t, g)
		want := powersHaveConstantDiagonals(arcs)
		verdicts[want]++
		if holds(t, arcs) != want || want && walkregular.Refuted(arcs) {
			t.Errorf("%v: want %v", g, want)
		}
	}
	if min(verdicts[true], verdicts[false]) < 10 {
		t.Errorf("the cases are one-sided: %v", verdicts)
	}
}

func TestALateDifferenceIsFound(t *testing.T) {
	// A ladder closed into a ring, with three rungs crossed at one place, is regular, and
	// looks like the prism from everywhere but near that place.
	const rungs, twist = 700, 209
	list := network.EdgeList{N: 2 * rungs}
	for i := range rungs {
		across := i
		next := (i + 1) % rungs
		list.Edges = append(list.Edges, network.Edge{From: i, To: next}, network.Edge{From: rungs + i, To: rungs + next})
		if i >= twist && i < twist+3 {
			across = twist + (i-twist+1)%3
		}
		list.Edges = append(list.Edges, network.Edge{From: i, To: rungs + across})
	}
	arcs := arcsOf(t, graphs.Graph(network.Wrap(network.FromEdges(list))))
	if arcs.Degree != 3 || walkregular.Refuted(arcs) {
		t.Fatal("the quick test should see nothing in this cubic graph")
	}
	if holds(t, arcs) {
		t.Error("the twist went unseen")
	}
}

func holds(t testkit.T, arcs *adjacency.List) bool {
	holds, err := walkregular.Holds(context.Background(), arcs)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return holds
}
