package moment_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"pushsum/internal/dev/testkit"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
	"pushsum/pkg/tune"
)

// On a star, ν is 1 or 2, so with no noise the best q̃ is ⅔ and its gap is 1 − ⅑.
func TestOptimiserPassesANearlyPeriodicEnd(t *testing.T) {
	best, err := tune.Search(graphs.Star(5), protocol.Bernoulli(0.9999999))
	if err != nil {
		t.Fatal(err)
	}
	testkit.Near(t, "q̃", best.QTilde, 2.0/3, 1e-3)
	testkit.Near(t, "gap", best.Gap, 8.0/9, 1e-3)
}

// At each optimum two eigenvalues cross, and noise feeds one from the other.
func TestOptimumAtADefectiveEigenvalue(t *testing.T) {
	for _, c := range []struct {
		graph            string
		qTilde, gap, off float64
	}{
		{"path:3", 2.0 / 3, 8.0 / 9, 1e-8}, {"star:200", 2.0 / 3, 8.0 / 9, 1e-8}, {"star:300", 2.0 / 3, 8.0 / 9, 1e-8},
		{"edges:7:0-1,1-2,1-3,1-5,1-6,2-4", 0.879461, 0.424038, 5e-7},
	} {
		best := tune.Optimum(graphs.Parse(c.graph), protocol.Sync())
		testkit.Near(t, c.graph+", q̃", testkit.Cell(t, best, "q_tilde"), c.qTilde, c.off)
		testkit.Near(t, c.graph+", gap", testkit.Cell(t, best, "gap"), c.gap, c.off)
	}
}

// The leaves' modes have the gap 1 − (1 − q̃)², and the hub's has 1 − (1 − 2q̃)². The hub's noise feeds the first from the second.
func TestEveryStarHasTheSameOptimum(t *testing.T) {
	for n := 11; n <= 70; n++ {
		best := tune.Optimum(graphs.Star(n), protocol.Sync())
		testkit.Near(t, fmt.Sprint("q̃ on ", n), testkit.Cell(t, best, "q_tilde"), 2.0/3, 2e-9)
		testkit.Close(t, fmt.Sprint("the gap on ", n), testkit.Cell(t, best, "gap"), 8.0/9, 1e-9)
	}
}

func TestABoundBesideAStarsKinkHasTenDigits(t *testing.T) {
	for _, n := range []int{12, 34, 36, 101} {
		for _, off := range []float64{0, 1e-12, -1e-10, 1.2e-9, -1e-8, 1e-7, -1e-6, 1e-5, -1e-4, 5e-4} {
			q := 2.0/3 + off
			gap := testkit.Cell(t, rate.Bound(graphs.Star(n), protocol.Sync(), q), "gap")
			testkit.Close(t, fmt.Sprint(n, " vertices at ⅔ + ", off), gap, 1-max((1-q)*(1-q), (1-2*q)*(1-2*q)), 1e-10)
		}
	}
}

// A slight loss turns the crossing into a near miss, which lowers the top by about the root of that loss.
func TestANearMissIsNotTakenForACrossing(t *testing.T) {
	drop := func(loss float64) float64 {
		return 8.0/9 - testkit.Cell(t, rate.Bound(graphs.Star(36), protocol.Parse(fmt.Sprint("sync+loss:", loss)), 2.0/3), "gap")
	}
	for _, loss := range []float64{1e-10, 1e-11, 1e-12, 1e-13} {
		testkit.Close(t, fmt.Sprint("the drop at the loss ", loss), drop(loss), drop(1e-8)*math.Sqrt(loss/1e-8), 0.02)
	}
}

// Mass goes from 0 to 1, on to one of many, and back. On average that is a one-way triangle, whose
// |1 − q̃ + q̃·ω|² is least at q̃ = ½, and there the (1 − q̃)² of the many crosses it.
func TestOptimumAtAKinkOfADirectedGraph(t *testing.T) {
	for _, n := range []int{27, 50} {
		arcs := []string{"0-1"}
		for v := 2; v < n; v++ {
			arcs = append(arcs, fmt.Sprintf("1-%d,%d-0", v, v))
		}
		best := tune.Optimum(graphs.Parse(fmt.Sprintf("arcs:%d:%s", n, strings.Join(arcs, ","))), protocol.Fanout(2))
		testkit.Close(t, fmt.Sprint("the gap on ", n), testkit.Cell(t, best, "gap"), 0.75, 1e-9)
	}
}

// Only vertex 1 has a choice. The mode e₂ − e₃ never meets its noise, and crosses the slowest one at the optimum.
func TestOptimumWhereAQuietModeCrossesANoisyOne(t *testing.T) {
	g, p := graphs.Parse("arcs:4:0-1,1-0,1-2,1-3,2-0,3-0"), protocol.Fanout(2)
	best := tune.Optimum(g, p)
	qTilde, gap := testkit.Cell(t, best, "q_tilde"), testkit.Cell(t, best, "gap")
	testkit.Close(t, "the gap, against the quiet mode's", gap, 1-(1-qTilde)*(1-qTilde), 1e-8)
	testkit.Close(t, "the gap, against a fresh bound", gap, testkit.Cell(t, rate.Bound(g, p, qTilde), "gap"), 1e-10)
}

func TestBoundAtADefectiveEigenvalue(t *testing.T) {
	bound := rate.Bound(graphs.Parse("arcs:4:0-1,1-2,1-3,2-0,3-0"), protocol.Sync(), 0.5)
	testkit.Close(t, "gap", testkit.Cell(t, bound, "gap"), 0.75, 1e-14)

	// The value is from the eigenvalues of E[A⊗A] in mpmath, at 60 digits. In float64 they keep seven.
	g := graphs.Parse("arcs:7:0-1*1.1e-06,0-5*57000,1-2,2-3,3-4,4-5,5-6,6-0")
	gap := testkit.Cell(t, rate.Bound(g, protocol.Async(), 0.5), "gap")
	testkit.Close(t, "gap", gap, 0.10688667142955633, 1e-12)
	testkit.Close(t, "enumerated", testkit.Cell(t, rate.Enumerated(g, protocol.Async(), 0.5), "gap"), gap, 1e-6)

	// A defective eigenvalue (1 − 1.5·q̃)² has just overtaken the simple (1 − q̃)².
	const qTilde = 0.8000045679146238
	bound = rate.Bound(graphs.Parse("arcs:4:0-1,0-3,1-0,1-2,2-0,3-0"), protocol.Bernoulli(1), qTilde)
	testkit.Close(t, "gap", testkit.Cell(t, bound, "gap"), 1-(1-1.5*qTilde)*(1-1.5*qTilde), 1e-10)
}

// Above 2,500 vertices the search has a smaller subspace.
func TestALargeOperatorMatchesThePolynomial(t *testing.T) {
	if testing.Short() {
		t.Skip("takes some seconds")
	}
	g, p := graphs.Torus(13, 14, 14), protocol.Bernoulli(0.3)
	testkit.Close(t, "gap", testkit.Cell(t, rate.SecondMoment(g, p, 0.8), "gap"), testkit.Cell(t, rate.Bound(g, p, 0.8), "gap"), 1e-10)
}
