package moment

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"pushsum/internal/dev/testkit"
	"pushsum/internal/graph/network"
	"pushsum/pkg/protocol"
)

// randomCycles lays directed cycles of random lengths over one through all vertices.
// As many arcs enter a vertex as leave it, so a walk's visits go as the degrees do.
func randomCycles(n, cycles int) subject {
	random, list, weights := rand.New(rand.NewPCG(1, 2)), network.EdgeList{N: n, Directed: true}, map[[2]int]int{}
	for cycle := range cycles {
		order := random.Perm(n)
		if cycle > 0 {
			order = order[:n/2+random.IntN(n/2)]
		}
		for i, v := range order {
			arc := [2]int{v, order[(i+1)%len(order)]}
			if _, known := weights[arc]; !known {
				weights[arc], list.Edges = len(list.Edges), append(list.Edges, network.Edge{From: arc[0], To: arc[1]})
			}
			list.Edges[weights[arc]].Weight++
		}
	}
	return newModel(must(network.FromEdges(list)), protocol.Sync())
}

func (m subject) checkVisits(t *testing.T, visits []float64) {
	t.Helper()
	strengths := make([]float64, m.n)
	for v := range strengths {
		strengths[v] = m.arcs.Strength(v)
	}
	for v, strength := range strengths {
		testkit.Close(t, fmt.Sprint("the visits to ", v), visits[v]/floats.Sum(visits), strength/floats.Sum(strengths), 1e-10)
	}
}

func TestEstimatedVisitsAreTheStationaryOnes(t *testing.T) {
	// The second has period 2, so only a lazy walk comes to rest on it.
	for _, m := range []subject{randomCycles(60, 4), parseModel("arcs:3:0-1*2,1-0*2,0-2,2-0", "sync")} {
		visits := make([]float64, m.n)
		must(0, m.estimateVisits(background, visits))
		m.checkVisits(t, visits)
	}
}

// This graph is too tangled to factorise, so its mass at rest is estimated.
func TestGapOfALargeTangledDigraph(t *testing.T) {
	if testing.Short() {
		t.Skip("takes some seconds")
	}
	m := randomCycles(1800, 24)
	if !(must(m.pattern(background)).Work() > 1e9) {
		t.Fatalf("the work of a factorisation is only %g", must(m.pattern(background)).Work())
	}
	m.checkVisits(t, must(m.rest(background)).weight[:m.n])
	logs := m.stepped(0.9, 30)
	testkit.Close(t, "gap", must(m.Gap(background, 0.9)), -math.Expm1(logs[30]-logs[29]), 1e-8)
}
