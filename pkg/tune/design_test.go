package tune_test

import (
	"context"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/base/progress"
	"pushsum/internal/dev/shapes"
	"pushsum/internal/dev/testkit"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
	"pushsum/pkg/show"
	"pushsum/pkg/sim"
	"pushsum/pkg/tune"
)

const oneWayRing = "arcs:7:0-1,1-2,2-3,3-4,4-5,5-6,6-0,0-3,2-0,4-1,5-2,1-0,6-4"

func referenceRows(t *testing.T, name string) (rows []dataframe.DataFrame) {
	table := show.ReadCSV(filepath.Join(testkit.ReferenceFolder, name))
	if table.Err != nil || table.Nrow() == 0 {
		t.Fatalf("%s: %v", name, table.Err)
	}
	for i := range table.Nrow() {
		rows = append(rows, table.Subset(i))
	}
	return rows
}

func word(t *testing.T, row dataframe.DataFrame, name string) string {
	t.Helper()
	if row.Err != nil {
		t.Fatal(row.Err)
	}
	return row.Col(name).Elem(0).String()
}

func subjectOf(t *testing.T, row dataframe.DataFrame) (graphs.Graph, protocol.Protocol) {
	return graphs.Parse(word(t, row, "graph")), protocol.Parse(word(t, row, "protocol"))
}

func atLeast(t *testing.T, what string, got, least float64) {
	t.Helper()
	if !(got >= least) {
		t.Errorf("%s is %v; want at least %v", what, got, least)
	}
}

// checkRow holds a result's row against the calls that take its specs, and returns its gap over the one before.
func checkRow(t *testing.T, row dataframe.DataFrame, spread float64) float64 {
	t.Helper()
	g, p := subjectOf(t, row)
	bound := rate.Bound(g, p, testkit.Cell(t, row, "q_tilde"))
	testkit.Close(t, "the gap", testkit.Cell(t, row, "gap"), testkit.Cell(t, bound, "gap"), 1e-9)
	testkit.Close(t, "the rate", testkit.Cell(t, row, "rate"), testkit.Cell(t, bound, "rate"), 1e-6)
	atLeast(t, "the spread allowed", spread*(1+1e-12), testkit.Cell(t, row, "spread"))
	return testkit.Cell(t, row, "gap") / testkit.Cell(t, row, "gap_before")
}

func ramp(n int) []float64 { return show.Linspace(0, float64(n-1), n) }

func TestWeightsReachTheReferenceGaps(t *testing.T) {
	for _, want := range referenceRows(t, "weights.csv") {
		g, p := subjectOf(t, want)
		row := tune.Weights(g, p, tune.Goal{})
		checkRow(t, row, 100)
		atLeast(t, "the gap", testkit.Cell(t, row, "gap"), 0.99*testkit.Cell(t, want, "gap_best"))
		testkit.Close(t, "the gap before", testkit.Cell(t, row, "gap_before"), testkit.Cell(t, want, "gap_equal"), 1e-5)
		tuned, _ := subjectOf(t, row)
		weights := testkit.Column(t, tuned.Edges(), "weight")
		testkit.Close(t, "the spread", slices.Max(weights)/slices.Min(weights), testkit.Cell(t, row, "spread"), 1e-12)
	}
}

func TestWeightsReachTheReferenceSteps(t *testing.T) {
	skipIfShort(t)
	for _, want := range referenceRows(t, "weights.csv") {
		g, p := subjectOf(t, want)
		target := sim.Target{Tolerance: 1e-6, Values: ramp(g.N())}
		row := tune.Weights(g, p, tune.Goal{Tolerance: target.Tolerance, Values: target.Values, Spread: 100, Seed: 5})
		checkRow(t, row, 100)
		tuned, _ := subjectOf(t, row)
		for ending, g := range map[string]graphs.Graph{"": tuned, "_before": g} {
			time := sim.TimeTo(g, p, testkit.Cell(t, row, "q_tilde"+ending), target, sim.Settings{Seed: 5})
			for _, name := range []string{"steps_median", "steps_median_low", "steps_median_high", "steps_quantile", "messages_median"} {
				testkit.Near(t, name+ending, testkit.Cell(t, row, name+ending), testkit.Cell(t, time, name), 0)
			}
		}
		fresh := sim.TimeTo(tuned, p, testkit.Cell(t, row, "q_tilde"), target, sim.Settings{Seed: 77, Replicas: 1000})
		atLeast(t, "the steps allowed", 1.08*testkit.Cell(t, want, "steps_best"), testkit.Cell(t, fresh, "steps_median"))
	}
}

func TestTheFastestMixingChainOfCVX(t *testing.T) {
	row := tune.Weights(graphs.Parse("edges:8:0-1,1-2,2-3,0-4,1-7,1-3,4-5,4-6,2-6,3-7,5-6,6-7,1-6"), protocol.Laplacian(), tune.Goal{Spread: 1e6})
	checkRow(t, row, 1e6)
	testkit.Near(t, "√ξ₁", math.Sqrt(1-testkit.Cell(t, row, "gap")), 0.680961, 1e-5)
}

// The benchmark has them all.
func TestFastestMixingAgainstCVXPY(t *testing.T) {
	skipIfShort(t)
	for _, want := range referenceRows(t, "mixing.csv")[:4] {
		row := tune.Weights(graphs.Parse(word(t, want, "graph")), protocol.Laplacian(), tune.Goal{Spread: 1e6})
		testkit.Close(t, word(t, want, "graph"), testkit.Cell(t, row, "gap"), testkit.Cell(t, want, "gap"), 0.01)
	}
}

// At an optimum, no weight that is free to move has an effect worth having.
func TestWeightsEndAtALocalOptimum(t *testing.T) {
	skipIfShort(t)
	twoWay := "arcs:5:0-1,1-0,1-2,2-1,2-3,3-2,3-4,4-3,0-2,2-0"
	for _, c := range [][2]string{
		{barbell, uneven.String()}, {barbell, "subset:3+loss:0.2"}, {oneWayRing, "sync"}, {oneWayRing, uneven.String()},
		{oneWayRing, "mixture:(async)*0.5/(wake:0.5)*0.5"}, {twoWay, "pairwise"}, {oneWayRing, "sync+delay:0.7,0.3"}, {oneWayRing, "in-turn:(sync)/(async)"},
	} {
		row := tune.Weights(graphs.Parse(c[0]), protocol.Parse(c[1]), tune.Goal{Spread: 10})
		atLeast(t, c[1]+": the gain", checkRow(t, row, 10), 1.01)
		g, p := subjectOf(t, row)
		effects := tune.Bottlenecks(g, p, testkit.Cell(t, row, "q_tilde"))
		for i, weight := range testkit.Column(t, effects, "weight") {
			if effect := testkit.Column(t, effects, "effect")[i]; !(effect > 0 && weight >= 9.9 || effect < 0 && weight <= 1.01 || math.IsNaN(weight)) { // a vertex has no weight
				testkit.Near(t, c[1]+": an effect", effect, 0, 0.01)
			}
		}
	}
}

func TestWeightsOfADirectedStepThatIsCertain(t *testing.T) {
	skipIfShort(t)
	g := graphs.Parse(oneWayRing)
	for _, p := range []protocol.Protocol{protocol.Laplacian(), protocol.Laplacian().WithLoss(0.2)} {
		row := tune.Weights(g, p, tune.Goal{Spread: 10})
		checkRow(t, row, 10)
		// Weights that are tuned for another protocol are one way to meet the limits.
		other, _ := subjectOf(t, tune.Weights(g, protocol.Async(), tune.Goal{Spread: 10}))
		atLeast(t, "the gap", testkit.Cell(t, row, "gap"), 1.1*max(testkit.Cell(t, tune.Optimum(other, p), "gap"), testkit.Cell(t, row, "gap_before")))
	}
}

// Equal weights on a ring are a saddle, at which every derivative is 0.
func TestWeightsLeaveASaddle(t *testing.T) {
	g, p := graphs.Cycle(12), protocol.Sync()
	paired := tune.Optimum(graphs.Parse("edges:12:0-1*9,1-2,2-3*9,3-4,4-5*9,5-6,6-7*9,7-8,8-9*9,9-10,10-11*9,11-0"), p)
	row := tune.Weights(g, p, tune.Goal{})
	atLeast(t, "the gain", checkRow(t, row, 100), 1.1)
	atLeast(t, "the gap", testkit.Cell(t, row, "gap"), testkit.Cell(t, paired, "gap"))
}

func TestTheGivenWeightsStandIfNothingBeatsThem(t *testing.T) {
	// Boyd, Diaconis, Sun and Xiao (2006) proved that equal weights mix fastest on a path.
	row := tune.Weights(graphs.Path(9), protocol.Laplacian(), tune.Goal{})
	if word(t, row, "graph") != "path:9" || word(t, row, "objective") != "given" {
		t.Errorf("got %v", row)
	}
	testkit.Close(t, "the gap", testkit.Cell(t, row, "gap"), 1-math.Cos(math.Pi/9)*math.Cos(math.Pi/9), 1e-9)

	best, _ := subjectOf(t, tune.Weights(graphs.Parse(barbell), protocol.Sync(), tune.Goal{}))
	if row := tune.Weights(best, protocol.Sync(), tune.Goal{Tolerance: 1e-3, Spread: 2}); word(t, row, "graph") != best.String() {
		t.Errorf("the given weights have lost to %s", word(t, row, "graph"))
	}
	// Equal weights are a candidate too.
	poor := graphs.Parse(strings.Replace(barbell, "4-5", "4-5*0.1", 1))
	if even, _ := subjectOf(t, tune.Weights(poor, protocol.Sync(), tune.Goal{Tolerance: 0.1, Spread: 1})); even.Weighted() {
		t.Errorf("at the spread 1, the result is %s", even)
	}
	// For the gap, the spread is a limit that the given weights must meet too.
	testkit.Close(t, "the gain at equal weights", checkRow(t, tune.Weights(best, protocol.Sync(), tune.Goal{Spread: 1}), 1), 0.0969155/0.589432, 1e-4)
}

func TestATunedFileKeepsItsNamesAndPlaces(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "field.csv")
	if err := os.WriteFile(path, []byte("name,x,y\nmill,0,0\nbarn,1,0\nwell,0.5,0.8\ngate,2,0\npond,3,0\nshed,2.6,0.7\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	g := graphs.Read(path, "range:1.05")
	design, err := tune.SearchWeights(g, protocol.Sync(), tune.Goal{})
	if err != nil {
		t.Fatal(err)
	}
	atLeast(t, "the gain", checkRow(t, design.Summary, 100), 1.1)
	parsed, _ := subjectOf(t, design.Summary)
	if err := graphs.Write(filepath.Join(folder, "tuned.graphml"), design.Graph); err != nil {
		t.Fatal(err)
	}
	for _, tuned := range []graphs.Graph{design.Graph, parsed, graphs.Read(filepath.Join(folder, "tuned.graphml"))} {
		if !slices.Equal(tuned.Names(), g.Names()) {
			t.Errorf("the names of %s are %v", tuned, tuned.Names())
		}
		testkit.Close(t, "the gap", testkit.Cell(t, rate.Bound(tuned, design.Protocol, design.QTilde), "gap"), testkit.Cell(t, design.Summary, "gap"), 1e-9)
	}
	if link := tune.NextLinks(parsed, protocol.Sync(), 9, tune.Links{Range: 1.72}); link.Nrow() != 1 || word(t, link, "from_name")+word(t, link, "to_name") != "wellgate" {
		t.Errorf("within range is %v", link.Select([]string{"from_name", "to_name"}))
	}
}

func TestSharesEndAtALocalOptimum(t *testing.T) {
	skipIfShort(t)
	for _, c := range [][2]string{{barbell, "sync"}, {barbell, "pairwise"}, {barbell, "bernoulli:0.1"}, {oneWayRing, uneven.String()}, {oneWayRing, "async+delay:0.5,0.5"}} {
		g := graphs.Parse(c[0])
		design, err := tune.SearchShares(g, protocol.Parse(c[1]), tune.Goal{})
		if err != nil {
			t.Fatal(err)
		}
		atLeast(t, c[1]+": the gain", checkRow(t, design.Summary, 100), 1.001)
		if word(t, design.Summary, "graph") != g.String() || design.Protocol.String() != protocol.Parse(c[1]).WithShares(design.Shares...).String() || slices.Max(design.Shares) != 1 {
			t.Errorf("the result is %s, with %v", design.Protocol, design.Shares)
		}
		effects := tune.Bottlenecks(g, design.Protocol, design.QTilde)
		for i, effect := range testkit.Column(t, effects, "effect") {
			if vertex := effects.Col("vertex").Elem(i); vertex.String() != "" && !(effect > 0 && design.QTilde*design.Shares[int(vertex.Float())] >= 0.99) {
				testkit.Near(t, c[1]+": an effect", effect, 0, 0.01)
			}
		}
	}
}

func TestTunedSharesReplaceTheGivenOnes(t *testing.T) {
	g, p := graphs.Parse(barbell), protocol.Sync()
	poor := tune.Shares(g, p.WithShares(0.1, 1, 1, 1, 0.2, 1, 1, 1, 1, 0.5), tune.Goal{})
	testkit.Close(t, "the gap", testkit.Cell(t, poor, "gap"), testkit.Cell(t, tune.Shares(g, p, tune.Goal{}), "gap"), 1e-4)
}

func TestTimesAreTunedUnderAnyProtocolThatRuns(t *testing.T) {
	skipIfShort(t)
	g := graphs.Parse(barbell)
	for _, spec := range []string{"sync+delay:0.5,0.5", "sync+bursts:0.1,0.5", "laplacian"} {
		row := tune.Weights(g, protocol.Parse(spec), tune.Goal{Tolerance: 0.01, Spread: 8})
		atLeast(t, spec+": the steps before", testkit.Cell(t, row, "steps_median_before"), 1.2*testkit.Cell(t, row, "steps_median"))
		if gap := testkit.Cell(t, row, "gap"); math.IsNaN(gap) != strings.Contains(spec, "bursts") {
			t.Errorf("under %s, the gap is %v", spec, gap)
		}
	}
	row := tune.Shares(graphs.Star(8), protocol.Sync(), tune.Goal{Tolerance: 1e-6})
	checkRow(t, row, 100)
	atLeast(t, "with shares, the steps before", testkit.Cell(t, row, "steps_median_before"), testkit.Cell(t, row, "steps_median"))
}

// Wherever a search is stopped, it gives the cause or a result that holds.
func TestAnInterruptedSearchReturnsItsBestSoFar(t *testing.T) {
	skipIfShort(t)
	g, p := graphs.Parse(barbell), protocol.Sync()
	for _, goal := range []tune.Goal{{}, {Tolerance: 0.01}} {
		partWay := 0
		for looks := 1; ; looks = 1 + looks*5/4 {
			goal.Context = testkit.StopAfter(looks)
			row := tune.Weights(g, p, goal)
			if row.Err != nil {
				testkit.Refused(t, row.Err, "canceled")
				continue
			}
			if word(t, row, "stopped") != "interrupted" {
				break
			}
			if checkRow(t, row, 100) > 1.5 {
				partWay++
			}
		}
		if partWay == 0 {
			t.Errorf("with the tolerance %v, no interrupted search had gained anything", goal.Tolerance)
		}
	}
}

func TestASearchShowsItsProgress(t *testing.T) {
	var row dataframe.DataFrame
	ended := progress.Record(func() { row = tune.Weights(graphs.Parse(barbell), protocol.Async(), tune.Goal{}) })
	if last := ended[len(ended)-1]; last.Label != "Tuning the weights" || float64(last.Done) != testkit.Cell(t, row, "evaluations") {
		t.Errorf("the last report is %+v", last)
	}
}

func TestWeightsDoNotDependOnTheCores(t *testing.T) {
	skipIfShort(t)
	search := func() string { return word(t, tune.Weights(graphs.Parse(oneWayRing), uneven, tune.Goal{}), "graph") }
	usual := search()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if alone := search(); alone != usual {
		t.Errorf("one core gives %s, and all give %s", alone, usual)
	}
}

// The best weights for this tree at the full spread leave the exact solver short of digits, and make a line search stand still.
func TestASpreadThatIsTooMuchForTheSolver(t *testing.T) {
	skipIfShort(t)
	c := shapes.Draw(6, 30)
	design, err := tune.SearchWeights(c.Graph, c.Protocol, tune.Goal{Spread: 1e6})
	if err != nil {
		t.Fatal(err)
	}
	modest, err := tune.SearchWeights(c.Graph, c.Protocol, tune.Goal{Spread: 1e3})
	if err != nil {
		t.Fatal(err)
	}
	atLeast(t, "the gap", testkit.Cell(t, rate.Bound(design.Graph, design.Protocol, design.QTilde), "gap"), testkit.Cell(t, modest.Summary, "gap"))
}

func TestWeightsRefuses(t *testing.T) {
	g, sync := graphs.Parse(barbell), protocol.Sync()
	even := protocol.EachVertex("even", func(s *protocol.Step, v int) {
		all := s.Neighbours(v)
		s.Send(v, all[s.Choose(len(all))], 1)
	})
	for _, p := range []protocol.Protocol{protocol.Bernoulli(0.5), protocol.Metropolis(), protocol.Rotate(), even, protocol.Mixture([]float64{0.5, 0.5}, sync, protocol.Ratio())} {
		testkit.Refused(t, tune.Weights(g, p, tune.Goal{}).Err, "takes no account of weights")
	}
	for _, spread := range []float64{-1, 0.5, 1.1e6, math.NaN(), math.Inf(1)} {
		testkit.Refused(t, tune.Weights(g, sync, tune.Goal{Spread: spread}).Err, "Spread")
	}
	for _, tolerance := range []float64{-1, 1, 1e-200, math.NaN()} {
		testkit.Refused(t, tune.Shares(g, sync, tune.Goal{Tolerance: tolerance}).Err, "Tolerance")
	}
	stopped, cancel := context.WithCancel(context.Background())
	cancel()
	testkit.Refused(t, tune.Weights(g, sync, tune.Goal{Context: stopped}).Err, "canceled")
	testkit.Refused(t, tune.Weights(g, sync, tune.Goal{Values: ramp(10)}).Err, "Values", "Tolerance")
	testkit.Refused(t, tune.Weights(g, sync, tune.Goal{Tolerance: 0.1, Values: ramp(3)}).Err, "3", "10")
	testkit.Refused(t, tune.Weights(g, sync.WithDrop(0.1), tune.Goal{}).Err, "no exact rate")
	testkit.Refused(t, tune.Weights(g, protocol.FromMoments(1, 1, 0, 1), tune.Goal{Tolerance: 0.1}).Err, "only moments")
	testkit.Refused(t, tune.Shares(graphs.Cycle(1<<40), sync, tune.Goal{}).Err, "4000")
	testkit.Refused(t, tune.Weights(graphs.Complete(50), sync.WithDelay(0.5, 0.5), tune.Goal{}).Err, "1225 weights", "Tolerance")
	testkit.Refused(t, tune.Weights(graphs.Graph{}, sync, tune.Goal{}).Err, "empty")
}

func TestDesignOnTheSmallestGraphs(t *testing.T) {
	skipIfShort(t)
	for _, spec := range []string{"complete:2", "arcs:2:0-1,1-0", "path:3", "complete:3", "arcs:3:0-1,1-2,2-0"} {
		for _, p := range []protocol.Protocol{protocol.Sync(), protocol.Async(), protocol.Laplacian()} {
			g := graphs.Parse(spec)
			for _, row := range []dataframe.DataFrame{tune.Weights(g, p, tune.Goal{}), tune.Shares(g, p, tune.Goal{})} {
				atLeast(t, spec+" with "+p.String(), checkRow(t, row, 100), 1)
			}
			testkit.Close(t, "the gap", testkit.Column(t, tune.Bottlenecks(g, p, 0.4), "gap")[0], testkit.Cell(t, rate.Bound(g, p, 0.4), "gap"), 1e-8)
			atLeast(t, "the steps", testkit.Cell(t, tune.Weights(g, p, tune.Goal{Tolerance: 0.1, Spread: 2}), "steps_median"), 1)
		}
	}
}
