package rate_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/base/notice"
	"pushsum/internal/base/progress"
	"pushsum/internal/dev/shapes"
	"pushsum/internal/dev/testkit"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
)

func checkEstimate(t *testing.T, df dataframe.DataFrame, want float64) {
	t.Helper()
	testkit.Close(t, "the gap", testkit.Cell(t, df, "gap"), want, 0.01)
	if low, high := testkit.Cell(t, df, "gap_low"), testkit.Cell(t, df, "gap_high"); !(low <= want && want <= high && high <= 1.021*low) {
		t.Errorf("the interval is from %v to %v, and the gap is %v", low, high, want)
	}
	testkit.Close(t, "the rate", testkit.Cell(t, df, "rate"), math.Log1p(-testkit.Cell(t, df, "gap"))/2, 1e-12)
	columns := strings.Fields("graph protocol n q_tilde q xi1 gap rate method gap_low gap_high")
	if method := df.Col("method").Val(0); method != "estimate" || !slices.Equal(df.Names(), columns) {
		t.Errorf("the method is %v, and the columns are %v", method, df.Names())
	}
}

// The benchmark has the larger rows too.
func TestLargeLiftsAgainstTheirBlocks(t *testing.T) {
	lifts, err := shapes.ReadLifts(filepath.Join(testkit.ReferenceFolder, "lifts.csv"))
	if err != nil {
		t.Fatal(err)
	}
	chosen := []int{0, 1, 2, 9}
	if testing.Short() {
		chosen = chosen[1:2]
	}
	for _, row := range chosen {
		l := lifts[row]
		checkEstimate(t, rate.Bound(l.Graph(), protocol.Parse(l.Protocol), l.QTilde), l.Gap)
	}
}

func TestEstimateAgainstThePolynomial(t *testing.T) {
	asRule := protocol.EachVertex("one-neighbour", func(s *protocol.Step, v int) { s.Send(v, s.Neighbour(v), 1) })
	for _, p := range []protocol.Protocol{protocol.Sync().WithLoss(0.2), protocol.Pairwise(), asRule} {
		for _, g := range []graphs.Graph{graphs.Torus(21, 21), graphs.Petersen()} {
			checkEstimate(t, rate.Estimate(g, p, rate.Settings{}, 0.6), gapOf(t, g, p, 0.6))
		}
	}
}

func TestAnEstimateIsTheSameOnAnyCoresAndAmongOtherShares(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	g, p := graphs.RandomRegular(4200, 8, 1), protocol.Sync() // enough arcs for a product to be shared out
	var rows [][]float64
	for cores, shares := range map[int][]float64{1: {0.5}, 5: {0.5, 0.2}} {
		runtime.GOMAXPROCS(cores)
		df := rate.Bound(g, p, shares...)
		rows = append(rows, []float64{testkit.Column(t, df, "gap")[0], testkit.Column(t, df, "gap_low")[0], testkit.Column(t, df, "gap_high")[0]})
	}
	if !reflect.DeepEqual(rows[0], rows[1]) {
		t.Errorf("the results differ: %v", rows)
	}
}

func TestAnEstimateShowsProgressAndCanBeStopped(t *testing.T) {
	g, p := graphs.Grid(10, 12), protocol.Async()
	ended := progress.Record(func() { checkEstimate(t, rate.Estimate(g, p, rate.Settings{}, 0.5), gapOf(t, g, p, 0.5)) })
	if !slices.ContainsFunc(ended, func(s progress.State) bool { return strings.Contains(s.Label, "estimate") && s.Done >= 8 }) {
		t.Errorf("the jobs were %+v", ended)
	}
	for _, looks := range []int{1, 4, 30, 80, 150} {
		if err := rate.Estimate(g, p, rate.Settings{Context: testkit.StopAfter(looks)}, 0.5).Err; !errors.Is(err, context.Canceled) {
			t.Errorf("stopped at look %d, it gave %v", looks, err)
		}
	}
}

func TestABudgetThatRunsOutLeavesAWideIntervalAndANote(t *testing.T) {
	var announced string
	notice.SetDisplay(func(_, details string) { announced += details })
	defer notice.SetDisplay(func(headline, details string) { fmt.Println(headline, details) })
	g, p := graphs.RandomRegular(200, 3, 1), protocol.Async()
	df := rate.Estimate(g, p, rate.Settings{Effort: 0.01}, 0.5, 1)
	want, low, high := gapOf(t, g, p, 1), testkit.Column(t, df, "gap_low")[1], testkit.Column(t, df, "gap_high")[1]
	if !(low <= want && want <= high && high > 1.05*low) {
		t.Errorf("the interval is from %v to %v, and the gap is %v", low, high, want)
	}
	if notes := df.Col("note").Records(); notes[0] != "" || !strings.Contains(notes[1], "did not reach 1%") || announced != notes[1] {
		t.Errorf("the notes are %q, and %q was announced", notes, announced)
	}
}

func TestWhatCannotBeEstimatedPointsToTheSimulator(t *testing.T) {
	var oneWay strings.Builder
	for v := range 4001 {
		fmt.Fprintf(&oneWay, ",%d-%d", v, (v+1)%4001)
	}
	large, small, p := graphs.Grid(70, 70), graphs.Grid(8, 8), protocol.Sync()
	circling := protocol.EachVertex("circling", func(s *protocol.Step, v int) { s.Send(v, (v+1)%s.N(), 1) })
	for mention, err := range map[string]error{
		"directed":      rate.Bound(graphs.Parse("arcs:4001:0-7"+oneWay.String()), p, 0.5).Err,
		"go together":   rate.Bound(large, protocol.Parse("mixture:(sync)*0.5/(metropolis)*0.5"), 0.5).Err,
		"sender sets":   rate.Bound(graphs.Path(6002), protocol.Senders([][]int{upTo(6002), {0}}, []float64{0.5, 0.5}), 0.5).Err,
		"rows":          rate.Bound(large, p.WithDelay(0.5, 0.5), 0.5).Err,
		"round some":    rate.Estimate(graphs.Cycle(60), circling, rate.Settings{}, 0.5).Err,
		"no neighbours": rate.Estimate(small, circling, rate.Settings{}, 0.5).Err,
		"the protocol":  rate.Estimate(small, protocol.Rotate(), rate.Settings{}, 0.5).Err,
		"2000000":       rate.Estimate(graphs.Cycle(2_000_001), p, rate.Settings{}, 0.5).Err,
	} {
		testkit.Refused(t, err, mention, "sim.Rate")
	}
	testkit.Refused(t, rate.SecondMoment(large, p, 0.5).Err, "4000")
	_, err := rate.NewSolver(large, p)
	testkit.Refused(t, err, "4000", "rate.Bound can estimate")
	for _, settings := range []rate.Settings{{Accuracy: 1}, {Accuracy: 1e-5}, {Accuracy: math.NaN()}, {Effort: -1}, {Effort: math.Inf(1)}} {
		testkit.Refused(t, rate.Estimate(small, p, settings, 0.5).Err, "must be from")
	}
	testkit.Refused(t, rate.Estimate(small, p, rate.Settings{}, 1.5).Err, "(0, 1]")
}
