package protocol_test

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"pushsum/internal/dev/testkit"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
	"pushsum/pkg/sim"
	"pushsum/pkg/tune"
)

func toOne(s *protocol.Step, v int) { s.Send(v, s.Neighbour(v), 1) }

func split(s *protocol.Step, v int, recipients []int) {
	for _, to := range recipients {
		s.Send(v, to, 1/float64(len(recipients)))
	}
}

// rewritten has built-in protocols as a user would write them, some in a roundabout way.
var rewritten = map[string]protocol.Protocol{
	"sync":  protocol.EachVertex("sync", toOne),
	"async": protocol.OneVertex("async", toOne),
	"mix:0.3": protocol.OneVertex("mix", func(s *protocol.Step, v int) {
		if s.Flip(0.3) {
			toOne(s, v)
		} else {
			split(s, v, s.Neighbours(v))
		}
	}),
	"bernoulli:0.2": protocol.EachVertex("bernoulli", func(s *protocol.Step, v int) {
		split(s, v, slices.DeleteFunc(s.Neighbours(v), func(int) bool { return s.Flip(0.8) }))
	}),
	"fanout:2": protocol.EachVertex("fanout", func(s *protocol.Step, v int) {
		left := s.Neighbours(v)
		for len(left) > 2 {
			i := s.Choose(len(left))
			left = slices.Delete(left, i, i+1)
		}
		split(s, v, left)
	}),
	"ratio": protocol.EachVertex("ratio", func(s *protocol.Step, v int) { split(s, v, append(s.Neighbours(v), v)) }),
	"metropolis": protocol.EachEdge("metropolis", func(s *protocol.Step, a, b int) {
		part := 1 / float64(1+max(len(s.Neighbours(a)), len(s.Neighbours(b))))
		s.Send(a, b, part)
		s.Send(b, a, part)
	}),
	"wake:0.4": protocol.EachVertex("wake", func(s *protocol.Step, v int) {
		if s.Flip(0.4) {
			toOne(s, v)
		}
	}),
	"mixture:(sync)*0.25/(async)*0.75": protocol.Mixture([]float64{0.25, 0.75}, protocol.EachVertex("all", toOne), protocol.Async()),
}

func method(t *testing.T, g graphs.Graph, p protocol.Protocol) string {
	t.Helper()
	solver, err := rate.NewSolver(g, p)
	if err != nil {
		t.Fatal(err)
	}
	return solver.Method()
}

func TestARewrittenProtocolHasTheSameAnswersAndMethod(t *testing.T) {
	for _, graph := range []string{"cycle:2", "torus:3x5", "petersen", "exponential:12", "star:6", "regular:20:3:1", "file:" + testkit.ReferenceFolder + "/networks/folkman.edges"} {
		g := graphs.Parse(graph)
		for spec, own := range rewritten {
			for _, loss := range []float64{0, 0.3} {
				builtIn, own := protocol.Parse(spec).WithLoss(loss), own.WithLoss(loss)
				if builtIn.Check(g) != nil {
					continue
				}
				what := fmt.Sprint(builtIn, " on ", graph)
				if got, want := method(t, g, own), method(t, g, builtIn); got != want {
					t.Errorf("%s: the method is %s, want %s", what, got, want)
				}
				got, want := rate.Bound(g, own, 0.05, 0.6, 1), rate.Bound(g, builtIn, 0.05, 0.6, 1)
				for _, column := range []string{"gap", "q"} {
					for i, value := range testkit.Column(t, got, column) {
						testkit.Close(t, what+": "+column, value, testkit.Column(t, want, column)[i], 1e-9)
					}
				}
				testkit.Close(t, what+": the best gap", testkit.Cell(t, tune.Optimum(g, own), "gap"), testkit.Cell(t, tune.Optimum(g, builtIn), "gap"), 1e-9)
				if got, want := rate.Assumptions(g, own).Col("holds"), rate.Assumptions(g, builtIn).Col("holds"); got.String() != want.String() {
					t.Errorf("%s: the assumptions are %v, want %v", what, got, want)
				}
			}
		}
	}
}

func TestPairwiseRewrittenUsesTheWeights(t *testing.T) {
	own := protocol.OneEdge("pairwise", func(s *protocol.Step, a, b int) {
		s.Send(a, b, 1)
		s.Send(b, a, 1)
	})
	for _, g := range []graphs.Graph{graphs.Petersen(), graphs.Parse("edges:4:0-1*2,1-2*0.3,2-0,2-3*7")} {
		for _, qTilde := range []float64{0.5, 1} {
			testkit.Close(t, "the gap", testkit.Cell(t, rate.Bound(g, own, qTilde), "gap"), testkit.Cell(t, rate.SecondMoment(g, protocol.Pairwise(), qTilde), "gap"), 1e-10)
		}
	}
}

// Each of these is sync or ratio at most vertices, or in all its moments but one.
func TestThePapersFormIsCheckedEverywhere(t *testing.T) {
	const n = 7
	atLast := func(name string, act func(s *protocol.Step, v int)) protocol.Protocol {
		return protocol.EachVertex(name, func(s *protocol.Step, v int) {
			if v == n-1 {
				act(s, v)
			} else {
				toOne(s, v)
			}
		})
	}
	turn := func(by int) protocol.Protocol {
		return protocol.EachVertex(fmt.Sprint("by-", by), func(s *protocol.Step, v int) { s.Send(v, (v+by)%n, 1) })
	}
	for reason, p := range map[string]protocol.Protocol{
		"vertex 6 send different amounts": atLast("less", func(s *protocol.Step, v int) { s.Send(v, s.Neighbour(v), 1-1e-9) }),
		"vertex 6 does not divide":        atLast("far", func(s *protocol.Step, v int) { s.Send(v, 2+s.Choose(2), 1) }),
		"differ between arcs":             atLast("even", func(s *protocol.Step, v int) { split(s, v, s.Neighbours(v)) }),
		"vertex 0 does not divide":        turn(1),
		"together more often":             protocol.Mixture([]float64{0.5, 0.5}, turn(1), turn(n-1)),
		"some pairs of arcs":              protocol.EachVertex("pull", func(s *protocol.Step, v int) { s.Send(s.Neighbour(v), v, 0.5) }),
	} {
		g := graphs.Cycle(n)
		if got := method(t, g, p); got != "operator" {
			t.Errorf("%v: the method is %s", p, got)
		}
		testkit.Close(t, p.String(), testkit.Cell(t, rate.Bound(g, p, 0.6), "gap"), testkit.Cell(t, rate.Enumerated(g, p, 0.6), "gap"), 1e-9)
		if row := rate.Assumptions(g, p).Records()[2]; row[4] != "false" || !strings.Contains(row[5], reason) {
			t.Errorf("%v: the row is %q, want %q", p, row, reason)
		}
	}
}

func TestTheoremOneTakesARuleBeyondTheOperator(t *testing.T) {
	g := graphs.Torus(200, 200)
	uneven := protocol.EachVertex("uneven", func(s *protocol.Step, v int) {
		s.Send(v, s.Neighbour(v), 0.7)
		s.Send(v, s.Neighbour(v), 0.3)
	})
	// Two messages go to different neighbours in either order, or along one arc.
	byHand := protocol.FromMoments(1, 1, 2*0.7*0.3, 0.7*0.7+0.3*0.3+2*0.7*0.3/4)
	testkit.Close(t, "the gap", testkit.Cell(t, rate.Bound(g, uneven, 0.8), "gap"), testkit.Cell(t, rate.Bound(g, byHand, 0.8), "gap"), 1e-12)
}

func TestARuleDrawsTheStepsOfItsBuiltInTwin(t *testing.T) {
	for _, graph := range []string{"torus:3x4", "edges:4:0-1*2,1-2*0.3,2-0,2-3*7"} {
		for _, spec := range []string{"sync", "async"} {
			g, settings := graphs.Parse(graph), sim.Settings{Steps: 300, Replicas: 3, Seed: 5}
			got, want := sim.Rate(g, rewritten[spec].WithLoss(0.2), 0.5, settings), sim.Rate(g, protocol.Parse(spec).WithLoss(0.2), 0.5, settings)
			if got, want := cells(t, got.Drop("protocol")), cells(t, want.Drop("protocol")); got != want {
				t.Errorf("%s on %s:\n%s\nwant\n%s", spec, graph, got, want)
			}
		}
	}
}

func TestScratchSpaceInARuleIsSafeOnManyCores(t *testing.T) {
	var live []int
	thrifty := protocol.EachVertex("thrifty", func(s *protocol.Step, v int) {
		live = live[:0]
		for _, to := range s.Neighbours(v) {
			if s.Flip(0.3) {
				live = append(live, to)
			}
		}
		split(s, v, live)
	})
	for _, g := range []graphs.Graph{graphs.Petersen(), graphs.Complete(30)} { // one is recorded, and the other is too large
		run := func(workers int) string {
			return cells(t, sim.Rate(g, thrifty, 0.5, sim.Settings{Steps: 200, Replicas: 8, Workers: workers}))
		}
		if many, one := run(8), run(1); many != one {
			t.Errorf("on %v:\n%s\nwant\n%s", g, many, one)
		}
	}
}

func TestARuleIsPlayedAfreshInEachCall(t *testing.T) {
	g, chance := graphs.Petersen(), 0.0
	p := protocol.EachVertex("changing", func(s *protocol.Step, v int) {
		if s.Flip(chance) {
			toOne(s, v)
		}
	})
	for _, chance = range []float64{0.2, 0.9} {
		testkit.Close(t, "the gap", testkit.Cell(t, rate.Bound(g, p, 0.5), "gap"), testkit.Cell(t, rate.Bound(g, protocol.Wake(chance), 0.5), "gap"), 1e-12)
	}
}

func TestNeighboursAreInOrderAndTheRulesOwn(t *testing.T) {
	seen := map[int][]int{}
	p := protocol.EachVertex("looks", func(s *protocol.Step, v int) {
		first := s.Neighbours(v)
		slices.Reverse(append(first, -1)[:len(first)])
		slices.Reverse(first)
		seen[v] = slices.Clone(s.Neighbours(v))
		toOne(s, v)
	})
	if err := p.Check(graphs.Exponential(6)); err != nil || !reflect.DeepEqual(seen[4], []int{0, 2, 5}) {
		t.Errorf("vertex 4 has the neighbours %v; error %v", seen[4], err)
	}
}

func TestAFamilyOfRulesIsPricedByItsMessages(t *testing.T) {
	halves := func(rho float64) protocol.Protocol {
		return protocol.EachVertex("halves", func(s *protocol.Step, v int) {
			if s.Flip(rho) {
				to := s.Neighbour(v)
				s.Send(v, to, 0.5)
				s.Send(v, to, 0.5)
			}
		})
	}
	g := graphs.Petersen()
	frontier := tune.Frontier(g, halves, 0.3)
	testkit.Close(t, "messages", testkit.Cell(t, frontier, "messages"), 10*0.3*2, 1e-14)
	testkit.Close(t, "the gap", testkit.Cell(t, frontier, "gap"), testkit.Cell(t, tune.Optimum(g, protocol.Wake(0.3)), "gap"), 1e-12)

	// At ρ = 0 the rule sends nothing, and wake is not defined.
	own := tune.Cheapest(g, halves, tune.Cost{Step: 1, Message: 0.5})
	builtIn := tune.Cheapest(g, func(rho float64) protocol.Protocol { return protocol.Wake(rho) }, tune.Cost{Step: 1, Message: 1})
	testkit.Close(t, "the rate for its cost", testkit.Cell(t, own, "rate_per_cost"), testkit.Cell(t, builtIn, "rate_per_cost"), 1e-9)
}

func TestSampledMomentsOfARuleWithUnequalMessages(t *testing.T) {
	p := protocol.EachVertex("three", func(s *protocol.Step, v int) {
		s.Send(v, s.Neighbour(v), 0.6)
		s.Send(v, s.Neighbour(v), 0.2)
		s.Send(s.Neighbours(v)[0], v, 0.05)
	})
	for _, p := range []protocol.Protocol{p, protocol.Mixture([]float64{0.5, 0.5}, p.WithLoss(0.3), protocol.Fanout(2))} {
		moments := p.SampledMoments(graphs.Grid(2, 3), 20_000, 1)
		formula, stdError := testkit.Column(t, moments, "formula"), testkit.Column(t, moments, "std_error")
		for i, sampled := range testkit.Column(t, moments, "sampled") {
			testkit.Near(t, fmt.Sprint("moment ", i), sampled, formula[i], 5*stdError[i]+1e-12)
		}
	}
}

// On a star, a random vertex with a random neighbour is a random edge.
func TestAHubWithOverAThousandArcsInOneActor(t *testing.T) {
	trade := protocol.OneVertex("hub trade", func(s *protocol.Step, v int) {
		partner := s.Neighbour(v)
		s.Send(v, partner, 1)
		s.Send(partner, v, 1)
	})
	g := graphs.Star(600)
	image := func(p protocol.Protocol) *mat.Dense {
		op, err := rate.NewOperator(g, p.WithLoss(0.1), 0.4)
		if err != nil {
			t.Fatal(err)
		}
		x := op.Start()
		x.Apply(func(i, k int, _ float64) float64 { return math.Sin(float64(i*i + 3*k)) }, x)
		if x, err = op.Apply(x); err != nil {
			t.Fatal(err)
		}
		return x
	}
	want := image(protocol.Pairwise()).RawMatrix().Data
	for at, got := range image(trade).RawMatrix().Data {
		if !(math.Abs(got-want[at]) <= 1e-13) {
			t.Fatalf("entry %d is %v, want %v", at, got, want[at])
		}
	}
}
