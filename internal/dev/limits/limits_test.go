// Package limits_test tries the stated limits of the numerical packages just
// past their edges. Under a memory cap, a size that is checked too late is a crash.
package limits_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"pushsum/internal/dev/testkit"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
	"pushsum/pkg/sim"
	"pushsum/pkg/study"
	"pushsum/pkg/tune"
)

func second[T any](_ T, err error) error { return err }

func upTo(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}

func inTwoHalves(n int) protocol.Protocol {
	return protocol.Senders([][]int{upTo(n)[:n/2], upTo(n)[n/2:]}, []float64{0.5, 0.5})
}

func TestSymmetricSenderSetsPassTheOperatorsLimit(t *testing.T) {
	bound := func(n int, p protocol.Protocol) float64 {
		return testkit.Cell(t, rate.Bound(graphs.Cycle(n), p, 0.5), "gap")
	}
	everyone := func(n int) protocol.Protocol { return protocol.Senders([][]int{upTo(n)}, []float64{1}) }
	testkit.Close(t, "one set of all", bound(6000, everyone(6000)), bound(6000, protocol.Sync()), 1e-12)
	testkit.Refused(t, rate.Bound(graphs.Cycle(6001), everyone(6001), 0.5).Err, "6001")

	const n = 10_000
	alone := protocol.Senders(slices.Collect(slices.Chunk(upTo(n), 1)), slices.Repeat([]float64{1.0 / n}, n))
	testkit.Close(t, "sets of one", bound(n, alone), bound(n, protocol.Async()), 1e-12)
}

func TestEachLimitRefusesBeforeItAllocates(t *testing.T) {
	testkit.UnderMemoryCap(t, 400<<20, func() {
		small, async := graphs.Petersen(), protocol.Async()
		simulate := func(g graphs.Graph, settings sim.Settings) error { return sim.Rate(g, async, 0.5, settings).Err }
		for _, c := range []struct {
			mention string
			err     error
		}{
			{"2⁶³", graphs.Parse("complete:9223372036854775808").Err()},
			{"62", graphs.Hypercube(63).Err()},
			{"16777217", rate.Bound(graphs.Circulant(1<<25+2, 1, 2), async, 0.5).Err},
			{"16777217", rate.Bound(graphs.Exponential(1<<24+2), async, 0.5).Err},
			{"40000000", graphs.RandomAlternatingCayley(12, 2, 1).Err()},
			{"250000000", graphs.RandomSymmetricCayley(11, 4, 1).Err()},
			{"201", graphs.Cayley(slices.Repeat([][]int{{1, 0}}, 201)...).Err()},
			{"10000001", graphs.Star(10_000_001).Err()},
			{"10000001", graphs.Cycle(10_000_001).Edges().Err},
			{"10000001", second(graphs.Cycle(10_000_001).Gonum())},
			{"4001", graphs.Cycle(4001).DenseSpectrum().Err},
			{"4001", rate.SecondMoment(graphs.Cycle(4001), async, 0.5).Err},
			{"2000001", tune.Optimum(graphs.Star(2_000_001), async).Err},
			{"4001", rate.MeanSquare(graphs.Cycle(4001), protocol.Pairwise(), 0.5, 1).Err},
			{"limit for the general operator is 4000", rate.Bound(graphs.Cycle(4001), inTwoHalves(4001), 0.5).Err},
			{"6000", inTwoHalves(6001).Moments(graphs.Cycle(6001)).Err},
			{"1000000", async.Moments(graphs.Star(1e6 + 1)).Err},
			{"1600", async.Outcomes(graphs.Cycle(1601), 0.5, func(float64, *mat.Dense) {})},
			{"2e+09", rate.Bound(graphs.Circulant(1<<25, upTo(121)[1:]...), async, 0.5).Err},
			{"33", rate.Enumerated(graphs.Cycle(33), async, 0.5).Err},
			{"outcomes", rate.Enumerated(graphs.Cycle(22), protocol.Sync(), 0.5).Err},
			{"protocol", second(async.Sample(graphs.Cycle(1024), 0.5, 129, 1))},
			{"1000000001", async.SampledMoments(small, 1e9+1, 1).Err},
			{"250000000", simulate(graphs.Complete(15812), sim.Settings{})},
			{"40000001", simulate(graphs.Cycle(40_000_001), sim.Settings{Columns: 1})},
			{"GiB", simulate(graphs.Cycle(3_728_271), sim.Settings{})},
			{"1000000000001", simulate(small, sim.Settings{Steps: 1e12 + 1})},
			{"1000001", simulate(small, sim.Settings{Replicas: 1e6 + 1})},
			{"1025", simulate(small, sim.Settings{Columns: 1025})},
			{"2000001", sim.Trajectory(small, async, 0.5, make([]float64, 10), sim.Settings{Steps: 2e6, Every: 1}).Err},
			{"1e+150", sim.Trajectory(graphs.Cycle(2), async, 0.5, []float64{0, math.Nextafter(1e150, 2e150)}, sim.Settings{}).Err},
			{"NaN", study.Run(study.Plan{Graphs: []string{"petersen"}, Protocols: []string{"sync"}, QTilde: study.Linear(0.1, 1, 1e7+1)}).Err},
		} {
			testkit.Refused(t, c.err, c.mention)
		}
	})
}

func TestS10FitsInOneGiB(t *testing.T) {
	if testing.Short() {
		t.Skip("builds a graph of 3.6 million vertices")
	}
	testkit.UnderMemoryCap(t, 1<<30, func() {
		// For the transpositions (0 i), the spectral gap of S_k is 1/(k − 1), and the graph is bipartite.
		var generators [][]int
		for i := 1; i < 10; i++ {
			swap := []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}
			swap[0], swap[i] = i, 0
			generators = append(generators, swap)
		}
		summary := graphs.Cayley(generators...).Summary()
		testkit.Close(t, "n", testkit.Cell(t, summary, "n"), 3628800, 0)
		testkit.Close(t, "ν₂", testkit.Cell(t, summary, "nu2"), 1.0/9, 1e-12)
		testkit.Close(t, "ν_max", testkit.Cell(t, summary, "nu_max"), 2, 0)
	})
}
