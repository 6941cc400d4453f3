package sim

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"pushsum/internal/dev/testkit"
	"pushsum/internal/engine/settling"
	"pushsum/internal/graph/network"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
)

func boundOf(t *testing.T, graph, spec string, qTilde float64) float64 {
	t.Helper()
	return testkit.Cell(t, rate.Bound(graphs.Parse(graph), protocol.Parse(spec), qTilde), "rate")
}

// twoHalves joins two random graphs, each of five random cycles, by one edge.
func twoHalves(half int) graphs.Graph {
	random := rand.New(rand.NewPCG(1, 2))
	list := network.EdgeList{N: 2 * half, Edges: []network.Edge{{From: 0, To: half, Weight: 1}}}
	joined := map[[2]int]bool{}
	for cycle := range 10 {
		order, offset := random.Perm(half), cycle%2*half
		for i, v := range order {
			w := order[(i+1)%half]
			if pair := [2]int{offset + min(v, w), offset + max(v, w)}; !joined[pair] {
				joined[pair], list.Edges = true, append(list.Edges, network.Edge{From: pair[0], To: pair[1], Weight: 1})
			}
		}
	}
	return graphs.Graph(network.Wrap(network.FromEdges(list)))
}

// One edge carries about 1/N of the mass in a step, so the lasting rate is of that size.
func TestASlowModeCannotHideInALargeGraph(t *testing.T) {
	half := 150_000
	if testing.Short() {
		half = 60_000
	}
	r, err := Estimate(twoHalves(half), protocol.Sync(), 0.5, Settings{Steps: 24, Columns: 3, Replicas: 4})
	if err != nil || r.Settled || !(settling.Row{Steps: float64(r.Steps), BurnIn: float64(r.BurnIn), Rate: r.Rate}).FellTenfold() {
		t.Errorf("got %+v, %v; want a tenfold fall that has not settled", r, err)
	}
}

// leakyDrift is a path whose mass drifts to one end, and also leaks straight there.
// The error falls at the rate of the leak until the drift is over, and then faster.
func leakyDrift(n int) string {
	var arcs []string
	for v := range n - 1 {
		arcs = append(arcs, fmt.Sprintf("%d-%d*10,%[2]d-%[1]d", v, v+1))
		if v < n-2 {
			arcs = append(arcs, fmt.Sprintf("%d-%d*5", v, n-1))
		}
	}
	return fmt.Sprintf("arcs:%d:%s", n, strings.Join(arcs, ","))
}

func TestASteadyFallDuringADriftHasNotSettled(t *testing.T) {
	graph := leakyDrift(200)
	during := mustEstimate(t, graph, "sync", 0.3, Settings{Steps: 700, Columns: 3})
	after := mustEstimate(t, graph, "sync", 0.3, Settings{Steps: 12_000, Columns: 3, Replicas: 2})
	if during.Settled || !after.Settled || !(during.CILow > 0.7*after.Rate) {
		t.Errorf("during the drift %+v, and after it %+v", during, after)
	}
}

// This is leakyDrift as a rule on an undirected graph, and slowed by sending small parts.
func TestARuleCanDriftOnAnUndirectedGraph(t *testing.T) {
	if testing.Short() {
		t.Skip("takes some seconds")
	}
	const n, slowing = 200, 10
	drift := protocol.EachVertex("drift", func(s *protocol.Step, v int) {
		if v > 0 {
			s.Send(v, v-1, 1.0/16/slowing)
		}
		if v < n-1 {
			s.Send(v, v+1, 10.0/16/slowing)
			s.Send(v, n-1, 5.0/16/slowing)
		}
	})
	during, errDuring := Estimate(graphs.Path(n), drift, 0.3, Settings{Steps: 700 * slowing, Columns: 3, Replicas: 4})
	after, errAfter := Estimate(graphs.Path(n), drift, 0.3, Settings{Steps: 12_000 * slowing, Columns: 3, Replicas: 1})
	if cmp.Or(errDuring, errAfter) != nil || during.Settled || !after.Settled || !(during.CILow > 0.7*after.Rate) {
		t.Errorf("during the drift %+v, %v, and after it %+v, %v", during, errDuring, after, errAfter)
	}
}

func TestASettledRateIsNearTheLastingOne(t *testing.T) {
	const barbell = "edges:8:0-1,0-2,0-3,1-2,1-3,2-3,4-5,4-6,4-7,5-6,5-7,6-7,3-4"
	for _, c := range []struct {
		graph, protocol string
		qTilde          float64
	}{
		{"cycle:16", "bernoulli:1", 0.9}, {barbell, "bernoulli:1", 0.5}, {"hypercube:5", "bernoulli:1", 0.5},
		{"petersen", "sync", 0.3}, {"complete:3", "sync", 0.9}, {"path:3", "async", 0.9},
		{"cycle:7", "async", 0.9}, {"directed-circulant:5:1", "wake:0.5", 0.3}, {barbell, "pairwise", 0.3},
	} {
		// Without noise the bound is the rate. With it, a run that falls by e¹⁰⁰⁰⁰ is within 1%.
		lasting := boundOf(t, c.graph, c.protocol, c.qTilde)
		if c.protocol != "bernoulli:1" {
			lasting = mustEstimate(t, c.graph, c.protocol, c.qTilde, Settings{Steps: int(-1e4 / lasting), Columns: 1, Seed: -1}).Rate
		}
		settled := 0
		for _, fall := range []float64{2, 6, 20, 60, 200, 600} {
			for seed := range 12 {
				r := mustEstimate(t, c.graph, c.protocol, c.qTilde, Settings{Steps: int(math.Ceil(-fall / lasting)), Replicas: 1 << (seed % 4), Seed: seed})
				if r.Settled {
					settled++
					testkit.Close(t, fmt.Sprintf("%+v, %+v", c, r), r.Rate, lasting, settling.Tolerance)
				}
			}
		}
		if settled < 3 {
			t.Errorf("%+v: only %d runs settled", c, settled)
		}
	}
}

func TestADefaultRunLengthensItselfUntilItSettles(t *testing.T) {
	cases := [][2]string{{"cycle:40", "async"}, {"cycle:20", "bernoulli:0.001"}}
	if !testing.Short() {
		cases = append(cases, [2]string{"cycle:200", "async"}, [2]string{"cycle:300", "bernoulli:1"})
	}
	for _, c := range cases {
		r := mustEstimate(t, c[0], c[1], 0.5, Settings{Seed: 1})
		testkit.Close(t, c[0], r.Rate, boundOf(t, c[0], c[1], 0.5), settling.Tolerance)
		if !r.Settled || r.Steps <= defaultSteps || r.BurnIn != r.Steps/2 {
			t.Errorf("%v: got %+v", c, r)
		}
	}
}

func TestALengthenedRunIsTheRunOfThatLength(t *testing.T) {
	for _, burnIn := range []int{0, 5000} {
		r := mustEstimate(t, "cycle:40", "async", 0.5, Settings{BurnIn: burnIn, Workers: 3})
		if given := mustEstimate(t, "cycle:40", "async", 0.5, Settings{Steps: r.Steps, BurnIn: burnIn, Workers: 1}); given != r {
			t.Errorf("by default %+v, and with its steps given %+v", r, given)
		}
	}
}

// The second case is right at 20,000 steps, but only a longer run can show that.
func TestADefaultRunThatWasRightKeepsItsNumbers(t *testing.T) {
	for _, c := range []struct {
		graph  string
		qTilde float64
		alone  bool
	}{{"cycle:150", 0.5, true}, {"cycle:20", 0.005, false}} {
		r := mustEstimate(t, c.graph, "bernoulli:1", c.qTilde, Settings{})
		testkit.Close(t, c.graph, r.Rate, boundOf(t, c.graph, "bernoulli:1", c.qTilde), 1e-4)
		given := mustEstimate(t, c.graph, "bernoulli:1", c.qTilde, Settings{Steps: 20_000})
		settledAlone := given.Settled
		if given.Settled = true; r != given || settledAlone != c.alone {
			t.Errorf("by default %+v, and at 20,000 steps %+v, settled %v", r, given, settledAlone)
		}
	}
}

// The first run is about 7% slow, which its successor is too noisy to confirm.
func TestRunsGoOnWhileTheFirstMayBeRight(t *testing.T) {
	if testing.Short() {
		t.Skip("takes some seconds")
	}
	r := mustEstimate(t, "cycle:50", "bernoulli:0.05", 0.8, Settings{Seed: 1})
	lasting := mustEstimate(t, "cycle:50", "bernoulli:0.05", 0.8, Settings{Steps: 1_000_000, Columns: 1})
	testkit.Close(t, "rate", r.Rate, lasting.Rate, settling.Tolerance)
	if !r.Settled || r.Steps != defaultSteps {
		t.Errorf("got %+v", r)
	}
}

func TestTheBudgetEndsARunThatCannotSettle(t *testing.T) {
	if testing.Short() {
		t.Skip("takes some seconds")
	}
	// A step's work is 101·(1000 + 24), so not even 30,000 steps are affordable.
	if r := mustEstimate(t, "cycle:100", "sync", 1e-6, Settings{Replicas: 1, Columns: 1000}); r.Settled || r.Steps != 20_000 {
		t.Errorf("got %+v", r)
	}
	// Here it is 11·(1000 + 24), which affords 177,000.
	if r := mustEstimate(t, "cycle:10", "sync", 1e-9, Settings{Replicas: 1, Columns: 1000}); r.Settled || r.Steps != 160_000 {
		t.Errorf("got %+v", r)
	}
}

func TestFollowingTheAdviceSettlesARun(t *testing.T) {
	for _, c := range []struct {
		graph, protocol string
		qTilde          float64
		steps           int
	}{{"cycle:40", "async", 0.5, 2000}, {"petersen", "sync", 0.9, 100}, {"grid:4x6", "pairwise", 0.3, 50}} {
		run := func(steps int) settling.Marks {
			return settling.Find(Rate(graphs.Parse(c.graph), protocol.Parse(c.protocol), c.qTilde, Settings{Steps: steps}))
		}
		short := run(c.steps)
		if long := run(int(short.StepsToTry)); len(short.Rows) != 1 || len(long.Rows) != 0 || long.Simulated != 1 {
			t.Errorf("%+v: first %+v, then %+v", c, short, long)
		}
	}
}
