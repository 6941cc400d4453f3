package protocol_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"pushsum/internal/dev/testkit"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
	"pushsum/pkg/show"
	"pushsum/pkg/sim"
	"pushsum/pkg/tune"
)

// uses returns the error of each kind of call that takes a protocol.
func uses(g graphs.Graph, p protocol.Protocol) map[string]error {
	_, sampleErr := p.Sample(g, 0.5, 3, 1)
	short := sim.Settings{Steps: 20, Replicas: 2}
	return map[string]error{
		"Check": p.Check(g), "Sample": sampleErr, "Outcomes": p.Outcomes(g, 0.5, func(float64, *mat.Dense) {}),
		"Moments": p.Moments(g).Err, "Bound": rate.Bound(g, p, 0.5).Err, "Assumptions": rate.Assumptions(g, p).Err,
		"Optimum": tune.Optimum(g, p).Err, "Rate": sim.Rate(g, p, 0.5, short).Err,
		"Trajectory": sim.Trajectory(g, p, 0.5, make([]float64, g.N()), sim.Settings{Steps: 20}).Err,
		"Mixture":    rate.Bound(g, protocol.Mixture([]float64{0.99, 0.01}, protocol.Sync(), p.WithLoss(0.1)), 0.5).Err,
	}
}

func TestABrokenRuleIsNamedWithItsVertex(t *testing.T) {
	var calls, turn int
	var nothing map[int]int
	for _, c := range []struct {
		mention string
		act     func(s *protocol.Step, v int)
	}{
		{"add up to 1.2", func(s *protocol.Step, v int) { s.Send(v, 0, 0.6); s.Send(v, 1, 0.6) }},
		{"add up to 1.000001", func(s *protocol.Step, v int) {
			if s.Send(v, 0, 1); s.Flip(1e-12) {
				s.Send(v, v, 1e-6)
			}
		}},
		{"the part 1.5", func(s *protocol.Step, v int) { s.Send(v, 0, 1.5) }},
		{"the part -0.1", func(s *protocol.Step, v int) { s.Send(v, 0, -0.1) }},
		{"the part NaN", func(s *protocol.Step, v int) { s.Send(v, 0, math.NaN()) }},
		{"the part +Inf", func(s *protocol.Step, v int) { s.Send(v, 0, math.Inf(1)) }},
		{"sends to vertex 5, which is out of range", func(s *protocol.Step, v int) { s.Send(v, s.N(), 1) }},
		{"sends to vertex 4294967296", func(s *protocol.Step, v int) { s.Send(v, 1<<32, 1) }},
		{"sends from vertex -1", func(s *protocol.Step, v int) { s.Send(-1, v, 1) }},
		{"a neighbour of vertex 9", func(s *protocol.Step, _ int) { s.Neighbour(9) }},
		{"the neighbours of vertex -2", func(s *protocol.Step, _ int) { s.Neighbours(-2) }},
		{"Choose(0)", func(s *protocol.Step, _ int) { s.Choose(0) }},
		{"Flip(1.5)", func(s *protocol.Step, _ int) { s.Flip(1.5) }},
		{"Flip(NaN)", func(s *protocol.Step, _ int) { s.Flip(math.NaN()) }},
		{"panicked: oh no", func(*protocol.Step, int) { panic("oh no") }},
		{"panicked: runtime error: index out of range", func(s *protocol.Step, v int) { s.Send(v, s.Neighbours(v)[2], 1) }},
		{"nil map", func(_ *protocol.Step, v int) { nothing[v]++ }},
		{"out of range", func(s *protocol.Step, v int) {
			defer func() { _ = recover() }()
			s.Send(v, 99, 1)
		}},
		{"without end", func(s *protocol.Step, v int) {
			for s.Neighbour(v) != v {
			}
		}},
		{"without end", func(s *protocol.Step, v int) {
			for {
				s.Send(v, 0, 0)
			}
		}},
		{"without end", func(s *protocol.Step, v int) {
			for len(s.Neighbours(v)) > 1 {
			}
		}},
		{"math/rand", func(s *protocol.Step, v int) { s.Send(v, s.Neighbours(v)[rand.IntN(2)], 1) }},
		{"math/rand", func(s *protocol.Step, v int) {
			if rand.Float64() > 0.02 {
				toOne(s, v)
			}
		}},
		{"keep no state", func(s *protocol.Step, v int) { turn++; s.Send(v, s.Neighbours(v)[turn%2], 1) }},
		{"keep no state", func(s *protocol.Step, v int) { calls++; s.Send(v, s.Neighbour(v), 1/float64(1+calls/100)) }},
	} {
		name := "broken-" + fmt.Sprint(len(c.mention))
		atThree := func(s *protocol.Step, v int) {
			if v == 3 {
				c.act(s, v)
			} else {
				toOne(s, v)
			}
		}
		for _, p := range []protocol.Protocol{protocol.EachVertex(name, atThree), protocol.OneVertex(name, atThree)} {
			for call, err := range uses(graphs.Cycle(5), p) {
				t.Run(c.mention+"/"+call, func(t *testing.T) { testkit.Refused(t, err, `"`+name+`"`, "vertex 3", c.mention) })
			}
		}
	}
}

func TestPartsAddUpOverAllActors(t *testing.T) {
	links := protocol.EachEdge("rare links", func(s *protocol.Step, a, b int) {
		if s.Flip(0.001) {
			s.Send(a, b, 0.3)
			s.Send(b, a, 0.3)
		}
	})
	if err := links.Check(graphs.Star(4)); err != nil {
		t.Error(err)
	}
	for _, err := range uses(graphs.Star(5), links) {
		testkit.Refused(t, err, `"rare links"`, "vertex 0", "add up to 1.2", "4 neighbours")
	}
	named := graphs.FromFrame(show.Columns("from", []string{"ann", "bo"}, "to", []string{"bo", "cy"}))
	far := protocol.OneEdge("far", func(s *protocol.Step, a, b int) { s.Send(a, b+1, 1) })
	testkit.Refused(t, far.Check(named), `the edge from vertex 1 ("bo") to vertex 2 ("cy")`, "sends to vertex 3")
}

func TestARuleThatCannotBeListedIsStillSimulated(t *testing.T) {
	secondChoice := protocol.EachVertex("second choice", func(s *protocol.Step, v int) {
		first, second := s.Neighbour(v), s.Neighbour(v)
		for second == first {
			second = s.Neighbour(v)
		}
		split(s, v, []int{first, second})
	})
	g := graphs.Complete(40)
	for twin, c := range map[string]struct {
		p       protocol.Protocol
		mention string
	}{"fanout:2": {secondChoice, "without end"}, "bernoulli:0.2": {rewritten["bernoulli:0.2"], "too many outcomes"}} {
		testkit.Refused(t, rate.Bound(g, c.p, 0.5).Err, "vertex ", c.mention, "the simulator still works")
		curve := sim.MeanSquare(g, c.p, 0.5, sim.Settings{Steps: 4, Replicas: 400, Seed: 1})
		simulated, high := testkit.Column(t, curve, "mean_square")[4], testkit.Column(t, curve, "ci_high")[4]
		testkit.Near(t, twin, simulated, testkit.Cell(t, rate.MeanSquare(g, protocol.Parse(twin), 0.5, 4), "mean_square"), 2.5*(high-simulated))
	}
	testkit.Refused(t, sim.Rate(g, secondChoice, 1, sim.Settings{}).Err, `"second choice"`, "vertex 0 is left with no weight")
	keeper := protocol.EachVertex("keeper", func(s *protocol.Step, v int) {
		for !s.Flip(0.9) {
		}
		s.Send(v, s.Neighbour(v), 0.5)
	})
	simulated := sim.Rate(g, keeper, 1, sim.Settings{Steps: 2000})
	testkit.Close(t, "the rate at q̃ = 1", testkit.Cell(t, simulated, "rate"), testkit.Cell(t, sim.Rate(g, protocol.Sync(), 0.5, sim.Settings{Steps: 2000}), "rate"), 0.01)
	if row := rate.Assumptions(g, secondChoice).Records()[2]; row[5] != "not judged, as the rule has too many outcomes to list" {
		t.Errorf("the row is %q", row)
	}
}

func TestTheSimulatorIsOfferedOnlyForAGraphThatItTakes(t *testing.T) {
	for _, p := range []protocol.Protocol{protocol.EachVertex("to one", toOne), protocol.Parse("mixture:(pairwise)*0.5/(async)*0.5")} {
		testkit.Refused(t, rate.Bound(graphs.Hypercube(22), p, 0.5).Err, "hypercube:22", "the simulator still works")
		testkit.Refused(t, rate.Bound(graphs.Hypercube(40), p, 0.5).Err, "hypercube:40", "too large to simulate")
		testkit.Refused(t, sim.Rate(graphs.Hypercube(40), p, 0.5, sim.Settings{}).Err, "hypercube:40", "the limit")
	}
}

func TestAFaultThatOnlyALongRunMeetsEndsIt(t *testing.T) {
	for mention, fault := range map[string]func(s *protocol.Step, v int){
		"add up to 1.5": func(s *protocol.Step, v int) { s.Send(v, 0, 0.5) },
		"out of range":  func(s *protocol.Step, v int) { s.Send(v, 1<<20, 0) },
	} {
		p := protocol.EachVertex("rare fault", func(s *protocol.Step, v int) {
			for !s.Flip(0.9) { // which hides the rest from a listing
			}
			if toOne(s, v); v == 3 && s.Choose(50_000) == 7 {
				fault(s, v)
			}
		})
		g := graphs.Cycle(5)
		if err := p.Check(g); err != nil {
			t.Fatal(err)
		}
		long := sim.Settings{Steps: 1_000_000, Replicas: 2}
		_, sampleErr := p.Sample(g, 0.5, 300_000, 1)
		for _, err := range []error{sim.Rate(g, p, 0.5, long).Err, sim.Trajectory(g, p, 0.5, []float64{1, 2, 3, 4, 5}, sim.Settings{Steps: long.Steps}).Err, sampleErr} {
			testkit.Refused(t, err, `"rare fault"`, "vertex 3", mention)
		}
	}
}

func TestAPartThatNeverHearsIsReportedAsSuch(t *testing.T) {
	for mention, act := range map[string]func(s *protocol.Step, v int){
		"the rest of the graph never hears from vertex 2,": func(s *protocol.Step, v int) {
			s.Send(v, s.Choose(6), map[bool]float64{true: 1}[v != 2])
		},
		"vertex 5 never hears from the rest":                              func(s *protocol.Step, v int) { s.Send(v, s.Choose(5), 1) },
		"a group of 3 vertices, with vertex 0, never hears from the rest": func(s *protocol.Step, v int) { s.Send(v, (v+2)%6, 1) },
		"1/2 is 0": func(s *protocol.Step, v int) { s.Send(v, s.Neighbour(v), 0) },
	} {
		g, p := graphs.Cycle(6), protocol.EachVertex("deaf", act)
		for call, err := range uses(g, p) {
			if call == "Outcomes" || call == "Assumptions" || call == "Mixture" {
				if err != nil {
					t.Errorf("%s: %v", call, err)
				}
				continue
			}
			testkit.Refused(t, err, "deaf", mention)
		}
		if row := rate.Assumptions(g, p).Records()[6]; row[2] != "2.2" || row[4] != "false" || !strings.Contains(row[5], mention) {
			t.Errorf("the row is %q", row)
		}
	}
}

// A vertex that only takes drains all weights, and x − x̄·w falls steadily while the estimates stay wrong.
func TestASinkIsFoundInARuleThatIsNotQuickToList(t *testing.T) {
	if testing.Short() {
		t.Skip("plays a rule some millions of times")
	}
	wander := func(hops, silent int) protocol.Protocol {
		return protocol.EachVertex(fmt.Sprint("wander-", hops, "-", silent), func(s *protocol.Step, v int) {
			to := v
			for range hops {
				to = s.Neighbour(to)
			}
			if v != silent {
				s.Send(v, to, 1)
			}
		})
	}
	g, short := graphs.Cycle(7), sim.Settings{Steps: 100}
	testkit.Refused(t, sim.Rate(g, wander(17, 2), 0.5, short).Err, "on cycle:7, the rest of the graph never hears from vertex 2")
	testkit.Refused(t, sim.Rate(g, wander(31, 2), 0.5, short).Err, "random plays show, the rest of the graph never hears from vertex 2")
	if rate := testkit.Cell(t, sim.Rate(g, wander(31, -1), 0.5, short), "rate"); !(rate < 0) {
		t.Errorf("with no sink the rate is %v", rate)
	}
}

func TestARuleThatLeavesAHugeGraphsArcsIsRefusedWithoutAListing(t *testing.T) {
	plays := 0
	anywhere := protocol.OneVertex("anywhere", func(s *protocol.Step, v int) {
		plays++
		s.Send(v, s.Choose(s.N()), 1)
	})
	testkit.Refused(t, rate.Bound(graphs.Cycle(50_000), anywhere, 0.5).Err, "limit for the general operator")
	if plays > 200_000 {
		t.Errorf("the rule was played %d times", plays)
	}
}
