package rate_test

import (
	"fmt"
	"math"
	"testing"

	"pushsum/internal/dev/testkit"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
	"pushsum/pkg/tune"
)

// At sync's optimum on a bipartite graph, the root lies on a pole of no weight.
func TestMeanSquareAtAKink(t *testing.T) {
	for _, g := range []graphs.Graph{graphs.Cycle(12), graphs.Hypercube(4)} {
		best, err := tune.Search(g, protocol.Sync())
		if err != nil {
			t.Fatal(err)
		}
		for _, qTilde := range []float64{best.QTilde, best.QTilde - 1e-9, best.QTilde + 1e-4, 1} {
			checkCurve(t, g, protocol.Sync(), qTilde)
		}
	}
}

func TestLateStepsFollowProposition1(t *testing.T) {
	for _, c := range []struct {
		graph, rule string
		steps       int
	}{{"hypercube:57", "sync", 5000}, {"torus:5x6x7", "async", 50000}, {"cycle:100000", "bernoulli:0.5", 20000}, {"exponential:12000", "sync", 200}} {
		f := mustPolynomial(t, c.graph, c.rule, 0.5)
		poles, g := f.Poles(), graphs.Parse(c.graph)
		moments, mean := make([]float64, len(poles)), 1-1/float64(g.N())
		for j := range moments {
			moments[j] = 1
		}
		for range c.steps {
			next := 0.0
			for j, pole := range poles {
				moments[j] = pole.Delta*moments[j] + f.Q()*f.Q()*pole.B*mean
				next += pole.Weight * moments[j]
			}
			mean = next
		}
		got := testkit.Cell(t, rate.MeanSquare(g, protocol.Parse(c.rule), 0.5, c.steps), "mean_square")
		testkit.Close(t, c.graph, got, mean*float64(g.N()), 1e-9)
	}
}

func TestStepsToIsTheFirstStepBelow(t *testing.T) {
	for _, spec := range []string{"torus:5x6x7", "cycle:3000", "cayley:4,2,1,0,3/3,0,1,4,2", "grid:3x5", "star:9"} {
		for _, epsilon := range []float64{0.5, 1e-12} {
			g, p := graphs.Parse(spec), protocol.Bernoulli(0.1)
			steps := rate.StepsTo(g, p, 0.5, epsilon)
			for column, level := range map[string]float64{"steps_needed": epsilon, "steps_typical": epsilon * float64(g.N()-1)} {
				step := int(testkit.Cell(t, steps, column))
				if around := testkit.Column(t, rate.MeanSquare(g, p, 0.5, step-1, step), "mean_square"); !(around[0] > level && around[1] <= level) {
					t.Errorf("%s: %s = %d, where the curve is %v and the level %v", spec, column, step, around, level)
				}
			}
		}
	}
}

func TestStepsToAtTheExtremes(t *testing.T) {
	steps := func(g graphs.Graph, p protocol.Protocol, qTilde float64) float64 {
		return testkit.Cell(t, rate.StepsTo(g, p, qTilde, 1e-6), "steps_typical")
	}
	testkit.Close(t, "exact consensus", steps(graphs.Complete(2), protocol.Sync(), 0.5), 1, 0)
	testkit.Close(t, "never", steps(graphs.Cycle(4), protocol.Sync(), 1), math.Inf(1), 0)
	for _, n := range []int{1e3, 1e18} { // one pole, so the curve is (N − 1)·ξ₁^t
		g, p := graphs.Complete(n), protocol.Async()
		want := math.Ceil(math.Log(1e-6) / (2 * testkit.Cell(t, rate.Bound(g, p, 0.5), "rate")))
		testkit.Close(t, fmt.Sprint(n), steps(g, p, 0.5), want, 1e-14)
	}
}
