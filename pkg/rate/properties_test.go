package rate_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"pushsum/internal/dev/testkit"
	"pushsum/internal/dev/testkit/arbitrary"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
	"pushsum/pkg/tune"
)

func drawCase(t *rapid.T, graph *rapid.Generator[graphs.Graph]) (graphs.Graph, protocol.Protocol, float64) {
	g := graph.Draw(t, "graph")
	return g, arbitrary.Protocol(g).Draw(t, "protocol"), 0.99 * arbitrary.Fraction().Draw(t, "q̃")
}

func gapOf(t testkit.T, g graphs.Graph, p protocol.Protocol, qTilde float64) float64 {
	t.Helper()
	return testkit.Cell(t, rate.Bound(g, p, qTilde), "gap")
}

// spelledOut returns g as a plain list of edges, with vertex v renamed to names[v].
func spelledOut(t testkit.T, g graphs.Graph, names []int) graphs.Graph {
	edges, family := g.Edges(), "edges"
	if g.Directed() {
		family = "arcs"
	}
	to, weight := testkit.Column(t, edges, "to"), testkit.Column(t, edges, "weight")
	var links []string
	for i, from := range testkit.Column(t, edges, "from") {
		links = append(links, fmt.Sprintf("%d-%d*%v", names[int(from)], names[int(to[i])], weight[i]))
	}
	return graphs.Parse(fmt.Sprintf("%s:%d:%s", family, g.N(), strings.Join(links, ",")))
}

func upTo(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}

func TestAllRoutesAgree(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		g, p, qTilde := drawCase(t, arbitrary.Transitive())
		want := gapOf(t, g, p, qTilde)
		testkit.Close(t, "operator", testkit.Cell(t, rate.SecondMoment(g, p, qTilde), "gap"), want, 1e-9)
		if strings.HasPrefix(p.String(), "pairwise") {
			return
		}
		testkit.Close(t, "dense", testkit.Cell(t, rate.AsIfSymmetric(g, p, qTilde), "gap"), want, 1e-11)
		if !g.Directed() {
			lanczos := rate.Bound(spelledOut(t, g, upTo(g.N())), p, qTilde)
			testkit.Close(t, "Lanczos", testkit.Cell(t, lanczos, "gap"), want, 1e-12)
			if method := lanczos.Col("method").Elem(0).String(); method != "polynomial/walk-regular" {
				t.Errorf("the method is %s", method)
			}
		}
	})
}

func TestBoundEqualsEnumerationOnAnyGraph(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		g, p, qTilde := drawCase(t, arbitrary.Irregular(4))
		testkit.Close(t, "gap", gapOf(t, g, p, qTilde), testkit.Cell(t, rate.Enumerated(g, p, qTilde), "gap"), 1e-8)
	})
}

func TestRelabellingChangesNoBound(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		g, p, qTilde := drawCase(t, arbitrary.Graph())
		relabelled := spelledOut(t, g, rapid.Permutation(upTo(g.N())).Draw(t, "names"))
		testkit.Close(t, "gap", gapOf(t, relabelled, p, qTilde), gapOf(t, g, p, qTilde), 1e-9)
	})
}

func TestXi1IsConvexAndItsGradientMatchesDifferences(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		g, p, qTilde := drawCase(t, arbitrary.Transitive())
		f, err := rate.NewPolynomial(g, p, qTilde)
		if err != nil && strings.HasPrefix(p.String(), "pairwise") {
			t.Skip("pairwise gossip has no polynomial here")
		} else if err != nil {
			t.Fatal(err)
		}
		// The two one-sided differences of a convex function enclose its slope, even at a kink.
		const h, rounding = 1e-6, 1e-8
		left, right := (gapOf(t, g, p, qTilde-h)-f.Gap())/h, (f.Gap()-gapOf(t, g, p, qTilde+h))/h
		if !(left-rounding <= f.Gradient() && f.Gradient() <= right+rounding) {
			t.Errorf("the gradient %v is not between %v and %v", f.Gradient(), left, right)
		}
		other := arbitrary.Fraction().Draw(t, "other q̃")
		if xi1, tangent := 1-gapOf(t, g, p, other), f.Xi1()+f.Gradient()*(other-qTilde); !(xi1 >= tangent-1e-13) {
			t.Errorf("ξ₁(%v) = %v is below the tangent's %v", other, xi1, tangent)
		}
	})
}

func TestNoGridPointBeatsTheOptimum(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		g, p, qTilde := drawCase(t, rapid.OneOf(arbitrary.Transitive(), arbitrary.Irregular(7)))
		best, err := tune.Search(g, p)
		if err != nil {
			t.Fatal(err)
		}
		for _, q := range []float64{qTilde, 0.3, 0.55, 0.8, 0.95, 1, best.QTilde * 0.999, min(1, best.QTilde*1.001)} {
			if gap := gapOf(t, g, p, q); !(gap <= best.Gap*(1+2e-9)) {
				t.Errorf("q̃ = %v has the gap %v, above %+v", q, gap, best)
			}
		}
	})
}

func TestMeanSquareEqualsIteratingTheOperator(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		g, p, qTilde := drawCase(t, arbitrary.Graph())
		checkCurve(t, g, p, qTilde)
	})
}

// checkCurve steps Φ*, taking out at each step the rounding that would never decay.
func checkCurve(t testkit.T, g graphs.Graph, p protocol.Protocol, qTilde float64) {
	t.Helper()
	op, err := rate.NewOperator(g, p, qTilde)
	if err != nil {
		t.Fatalf("%v", err)
	}
	centre, x, logScale := op.Start(), op.Start(), 0.0
	for step, got := range testkit.Column(t, rate.MeanSquare(g, p, qTilde, upTo(100)...), "log_mean_square") {
		trace := x.Trace()
		if trace < 1e-6 && step > 0 {
			return // a step that leaves so little leaves mostly rounding
		}
		logScale += math.Log(trace)
		testkit.Near(t, fmt.Sprint(g, " ", p, " step ", step), got, logScale, 1e-7)
		x.Scale(1/trace, x)
		next, _ := op.Apply(x)
		x = &mat.Dense{}
		x.Product(centre, next, centre)
	}
}
