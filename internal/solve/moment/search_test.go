package moment

import (
	"math"
	"math/cmplx"
	"testing"

	"pushsum/internal/dev/testkit"
	"pushsum/internal/graph/network"
	"pushsum/pkg/protocol"
)

// cycleGap solves Theorem 1 by bisection, on a cycle of n vertices whose
// senders pick one neighbour. The eigenvalues are complex if it is directed.
func cycleGap(n int, directed bool, u, alpha, qTilde float64) float64 {
	sent := qTilde * u
	var poles, weights []float64
	for j := 1; j < n; j++ {
		angle := 2 * math.Pi * float64(j) / float64(n)
		nu := complex(2*math.Pow(math.Sin(angle/2), 2), 0)
		if directed {
			nu += complex(0, math.Sin(angle))
		}
		square := math.Pow(cmplx.Abs(nu), 2)
		poles = append(poles, 2*real(nu)-alpha*qTilde*square)
		weights = append(weights, qTilde/float64(n)*(2*real(nu)-alpha*square))
	}
	low, high := 0.0, min(poles[0], poles[n/2-1])
	for range 200 {
		sum, middle := 0.0, (low+high)/2
		for j := range poles {
			sum += weights[j] / (poles[j] - middle)
		}
		if sum < 1 && middle < high {
			low = middle
		} else {
			high = middle
		}
	}
	return sent * high
}

func TestGapMatchesThePolynomial(t *testing.T) {
	for _, qTilde := range []float64{1e-200, 1e-9, 0.5, 0.97, 1} {
		parseModel("cycle:151", "sync").checkGap(t, qTilde, cycleGap(151, false, 1, 1, qTilde), 0)
		parseModel("cycle:150", "async").checkGap(t, qTilde, cycleGap(150, false, 1.0/150, 0, qTilde), 0)
		parseModel("cycle:40", "wake:1e-9").checkGap(t, qTilde, cycleGap(40, false, 1e-9, 1e-9, qTilde), 0)
		parseModel("directed-circulant:60:1", "async").checkGap(t, qTilde, cycleGap(60, true, 1.0/60, 0, qTilde), 0)
	}
}

// barbell joins two triangles by an edge of the given weight.
func barbell(weight float64) subject {
	list := network.EdgeList{N: 6, Edges: []network.Edge{{From: 2, To: 3, Weight: weight}}}
	for v := range 6 {
		list.Edges = append(list.Edges, network.Edge{From: v, To: v/3*3 + (v+1)%3, Weight: 1})
	}
	return newModel(must(network.FromEdges(list)), protocol.Sync())
}

// The gap is proportional to a small weight. Dense eigenvalues give the factor
// where they still have enough digits.
func TestGapAcrossAWeakEdgeKeepsItsDigits(t *testing.T) {
	slope := func(weight float64) float64 {
		m := barbell(weight)
		return denseGap(m.n, m.enumerated(0.5)) / weight
	}
	limit := must(barbell(1e-11).Gap(background, 0.5)) / 1e-11
	testkit.Close(t, "gap over weight", limit, 2*slope(1e-4)-slope(2e-4), 1e-7)
	for _, weight := range []float64{3e-12, 1e-13} {
		barbell(weight).checkGap(t, 0.5, limit*weight, 0)
	}
}

// weakRings joins two irregular rings of a size by an edge of the given weight.
func weakRings(size int, weight float64) subject {
	list := network.EdgeList{N: 2 * size, Edges: []network.Edge{{From: 0, To: 2*size - 1, Weight: weight}}}
	for v := range 2 * size {
		list.Edges = append(list.Edges, network.Edge{From: v, To: v/size*size + (v+1)%size, Weight: 1 + float64(v*v%7)})
	}
	return newModel(must(network.FromEdges(list)), protocol.Sync())
}

func TestGapAcrossAWeakEdgeWithNoSymmetry(t *testing.T) {
	for _, qTilde := range []float64{0.5, 0.95} {
		slope := must(weakRings(5, 1e-11).Gap(background, qTilde)) / 1e-11
		weakRings(5, 1e-12).checkGap(t, qTilde, slope*1e-12, 0)
		weakRings(5, 1e-60).checkGap(t, qTilde, slope*1e-60, 0)
	}
}

func TestGapLostInRoundingIsAnError(t *testing.T) {
	gap, err := weakRings(maxPreciseVertices/2+1, 1e-60).Gap(background, 0.5)
	testkit.Refused(t, err, "did not converge", "q̃ = 0.5")
	if gap != 0 {
		t.Errorf("the error came with the gap %v", gap)
	}
}

// The leaves' differences decay by (1 − q̃)² a step, and at this q̃ all else is faster.
func TestGapOnALargeStar(t *testing.T) {
	parseModel("star:1500", "sync").checkGap(t, 0.25, 1-0.75*0.75, 0)
}

// Each vertex of a chain also sends to the first, so the last has 2⁻⁴⁰ of the mass.
func TestGapWhereMassGathersInOnePlace(t *testing.T) {
	list := network.EdgeList{N: 40, Directed: true}
	for v := range 39 {
		list.Edges = append(list.Edges, network.Edge{From: v, To: v + 1, Weight: 1}, network.Edge{From: v + 1, To: 0, Weight: 1})
	}
	m := newModel(must(network.FromEdges(list)), protocol.Sync())
	logs := m.stepped(0.5, 3000)
	m.checkGap(t, 0.5, -math.Expm1(logs[3000]-logs[2999]), 0)
}

// Nearly nothing stays at a sender, so the gap has the nine digits that 1 − q̃ has.
func TestGapOfANearlyPeriodicProtocol(t *testing.T) {
	m := parseModel("star:5", "bernoulli:0.9999999")
	m.checkGap(t, 1, denseGap(m.n, m.enumerated(1)), 1e-14)
}
