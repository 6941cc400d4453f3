package tune_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/go-gota/gota/dataframe"
	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"pushsum/internal/dev/shapes"
	"pushsum/internal/dev/testkit"
	"pushsum/internal/dev/testkit/arbitrary"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
	"pushsum/pkg/tune"
)

const barbell = "edges:10:0-1,0-2,0-3,0-4,1-2,1-3,1-4,2-3,2-4,3-4,4-5,5-6,5-7,5-8,5-9,6-7,6-8,6-9,7-8,7-9,8-9"

var uneven = protocol.EachVertex("uneven", func(s *protocol.Step, v int) {
	s.Send(v, s.Neighbour(v), 0.7)
	s.Send(v, s.Neighbour(v), 0.3)
})

// checkSlope holds a derivative of the logarithm of a gap against differences, with a step that is small enough for the
// two sides to agree. Where modes tie, they never do, and it must lie between them.
func checkSlope(t testkit.T, what string, got float64, bound func(factor float64) dataframe.DataFrame) {
	t.Helper()
	var left, right float64
	for _, step := range []float64{1e-4, 1e-5, 1e-6} {
		var at [5]float64
		for i := range at {
			at[i] = math.Log(testkit.Cell(t, bound(math.Exp(float64(i-2)*step)), "gap"))
		}
		if left, right = (3*at[2]-4*at[1]+at[0])/(2*step), (4*at[3]-3*at[2]-at[4])/(2*step); !(math.Abs(left-right) > 1e-5) {
			testkit.Near(t, what, got, (8*(at[3]-at[1])-(at[4]-at[0]))/(12*step), 1e-6)
			return
		}
	}
	testkit.Near(t, what+", at a kink", got, (left+right)/2, (left-right)/2+1e-6)
}

// checkEffects holds every so many rows of Bottlenecks against differences of rate.Bound. Tied arcs move with their reverses.
func checkEffects(t testkit.T, g graphs.Graph, p protocol.Protocol, qTilde float64, tied bool, every int) {
	t.Helper()
	effects, edges := tune.Bottlenecks(g, p, qTilde), g.Edges()
	got := testkit.Column(t, effects, "effect")
	testkit.Close(t, "the gap", testkit.Column(t, effects, "gap")[0], testkit.Cell(t, rate.Bound(g, p, qTilde), "gap"), 1e-8)
	from, to := testkit.Column(t, edges, "from"), testkit.Column(t, edges, "to")
	for row := 0; row < len(got); row += every {
		a, b, of := effects.Col("from").Elem(row).Float(), effects.Col("to").Elem(row).Float(), effects.Col("of").Elem(row).String()
		if of == "parts" {
			continue
		}
		checkSlope(t, fmt.Sprintf("%s with %s at %v: row %d, of a %s", g, p, qTilde, row, of), got[row], func(factor float64) dataframe.DataFrame {
			if of == "share" {
				shares := slices.Repeat([]float64{0.9}, g.N())
				shares[int(effects.Col("vertex").Elem(row).Float())] *= factor
				return rate.Bound(g, p.WithShares(shares...), qTilde/0.9)
			}
			weights := testkit.Column(t, edges, "weight")
			for i := range weights {
				if from[i] == a && to[i] == b || tied && from[i] == b && to[i] == a {
					weights[i] *= factor
				}
			}
			return rate.Bound(g.WithWeights(weights...), p, qTilde)
		})
	}
}

// withUnequalWeights takes the symmetry out of a graph, and with it the ties at which a gap has no derivative.
func withUnequalWeights(g graphs.Graph) graphs.Graph {
	weights := g.Edges().Col("weight").Float()
	for i := range weights {
		weights[i] *= 1.5 + math.Sin(float64(7*i+1))
	}
	return g.WithWeights(weights...)
}

func TestEffectsAreTheBoundsDerivatives(t *testing.T) {
	skipIfShort(t)
	testkit.Check(t, func(t *rapid.T) {
		g := arbitrary.Irregular(7).Draw(t, "graph")
		checkEffects(t, g, arbitrary.Protocol(g).Draw(t, "protocol"), 0.1+0.7*arbitrary.Fraction().Draw(t, "q̃"), false, 5)
	})
}

func TestEffectsUnderRandomRules(t *testing.T) {
	skipIfShort(t)
	testkit.Check(t, func(t *rapid.T) {
		g := withUnequalWeights(arbitrary.Irregular(6).Draw(t, "graph"))
		// Under a rule alone, some vertex may never be heard.
		p := protocol.Mixture([]float64{0.8, 0.2}, arbitrary.Rules(g).Draw(t, "rule").Protocol.WithLoss(0.5*arbitrary.Fraction().Draw(t, "loss")), protocol.Async())
		checkEffects(t, g, p, 0.1+0.7*arbitrary.Fraction().Draw(t, "q̃"), false, 5)
	})
}

func TestEffectsUnderEveryKindOfProtocol(t *testing.T) {
	ring := withUnequalWeights(graphs.Parse("arcs:6:0-1,1-2,2-3,3-4,4-5,5-0,0-3,2-0,4-1,5-2,1-0"))
	wheel := withUnequalWeights(graphs.Parse("edges:6:0-1,0-2,0-3,0-4,0-5,1-2,2-3,3-4,4-5"))
	for _, spec := range []string{
		"laplacian", "laplacian+loss:0.3", "wake:0.2,0.9,0.5,0.5,1,0.3", "senders:0,1,2*0.4/2,3*0.3/4,5,0*0.3", "moments:0.5,0.5,0.2,0.7",
		"sync+shares:1,0.5,0.9,0.3,0.8,0.6", "mixture:(sync+loss:0.2)*0.5/(laplacian)*0.3/(senders:0,1*0.5/2,3,4,5*0.5)*0.2", uneven.String() + "+loss:0.2",
		"sync+delay:0.6,0.4", "async+resend:0.3", "in-turn:(sync)/(laplacian)", "switching:(sync)*0.9,0.1/(async)*0.3,0.7",
	} {
		for _, g := range []graphs.Graph{ring, wheel} {
			checkEffects(t, g, protocol.Parse(spec), 0.6, false, 1)
		}
	}
	checkEffects(t, graphs.Parse("arcs:4:0-1*2,1-0*2,1-2*1,2-1*1,2-3*3,3-2*3,0-2*5,2-0*5"), protocol.Pairwise(), 0.4, true, 1)
	checkEffects(t, graphs.Parse(barbell), protocol.Rotate(), 0.6, false, 1)
}

// These are large enough for several panels, and slow enough for both preconditioners.
func TestEffectsOnLargerGraphs(t *testing.T) {
	skipIfShort(t)
	for seed := range 13 {
		c := shapes.Draw(seed, 50)
		checkEffects(t, c.Graph, c.Protocol, min(c.QTilde, 0.85), false, 47)
	}
}

func TestTheBridgeIsTheBottleneck(t *testing.T) {
	for spec, of := range map[string]string{"sync": "weight", "pairwise": "weight", "metropolis": "parts", "bernoulli:0.3": "parts"} {
		first := tune.Bottlenecks(graphs.Parse(barbell), protocol.Parse(spec), 0.5).Subset(0)
		if testkit.Cell(t, first, "from") != 4 || testkit.Cell(t, first, "to") != 5 || first.Col("of").Elem(0).String() != of {
			t.Errorf("under %s, the first row is %v", spec, first)
		}
	}
}

// Raising every message by 1% is raising q̃ by that, whether it is counted by edges or by vertices.
func TestTheEffectsOfPartsAddUpToThatOfTheShare(t *testing.T) {
	g, p := graphs.Parse(barbell), protocol.Fanout(2)
	effects := testkit.Column(t, tune.Bottlenecks(g, p, 0.6), "effect")
	byShare := func(factor float64) dataframe.DataFrame { return rate.Bound(g, p, 0.6*factor) }
	checkSlope(t, "the edges", floats.Sum(effects[:21]), byShare)
	checkSlope(t, "the vertices", floats.Sum(effects[21:]), byShare)
}

func TestBottlenecksRefuses(t *testing.T) {
	testkit.Refused(t, tune.Bottlenecks(graphs.Cycle(6), protocol.Sync(), 1).Err, "the gap is 0")
	testkit.Refused(t, tune.Bottlenecks(graphs.Cycle(6), protocol.Sync(), math.NaN()).Err, "q̃ is NaN")
	testkit.Refused(t, tune.Bottlenecks(graphs.Cycle(4001), protocol.Sync(), 0.5).Err, "4001 vertices", "4000")
	testkit.Refused(t, tune.Bottlenecks(graphs.Cycle(6), protocol.Sync().WithDrop(0.1), 0.5).Err, "no exact rate")
	testkit.Refused(t, tune.Bottlenecks(graphs.Parse("edges:4:0-1,2-3"), protocol.Sync(), 0.5).Err, "disconnected")
}
