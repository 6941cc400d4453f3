package moment

import (
	"testing"

	"pushsum/internal/dev/testkit"
	"pushsum/internal/graph/network"
	"pushsum/pkg/protocol"
)

// On a triangle that lacks one arc, P has the eigenvalue −½ twice, with one eigenvector.
func TestGapOfADefectiveMatrix(t *testing.T) {
	list := network.EdgeList{N: 3, Directed: true}
	for _, arc := range [][2]int{{0, 1}, {1, 2}, {2, 0}, {1, 0}, {2, 1}} {
		list.Edges = append(list.Edges, network.Edge{From: arc[0], To: arc[1], Weight: 1})
	}
	m := newModel(must(network.FromEdges(list)), protocol.Bernoulli(1))
	for _, qTilde := range []float64{1e-9, 0.1, 0.5, 0.75, 1} {
		m.checkGap(t, qTilde, 3*qTilde-2.25*qTilde*qTilde, 0)
	}
}

func TestDeterministicGapMatchesTheSearch(t *testing.T) {
	for _, m := range []subject{parseModel("exponential:12", "bernoulli:1"), parseModel("path:3", "bernoulli:1+shares:1,0.3,0.6")} {
		gap, ok := m.deterministicGap(background, 0.7)
		if !ok || !m.law.IsCertain() {
			t.Errorf("%v is not taken as deterministic", m)
		}
		testkit.Close(t, m.String(), gap, must(m.Gap(background, 0.7)), tolerance)
	}
}
