package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/dev/shapes"
	"pushsum/internal/dev/testkit"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
	"pushsum/pkg/tune"
)

// The rows of lifts.csv come in threes, one for each protocol: expanders of these sizes, and then a mesh.
const smallLifts, mediumLifts, largeLifts, meshLifts, liftProtocols = 0, 3, 6, 9, 3

func readLifts() ([]shapes.Lift, error) {
	return shapes.ReadLifts(filepath.Join(testkit.ReferenceFolder, "lifts.csv"))
}

func liftJob(lifts []shapes.Lift, row int) job {
	return job{Kind: "estimate", Graph: strconv.Itoa(row), Protocol: lifts[row].Protocol, QTilde: lifts[row].QTilde}
}

// estimate times the public call on the lift in the row j.Graph, without making the graph, as for the baseline.
func (j job) estimate() (outcome, error) {
	lifts, err := readLifts()
	if err != nil {
		return outcome{}, err
	}
	row, err := strconv.Atoi(j.Graph)
	if err != nil {
		return outcome{}, err
	}
	g, p := lifts[row].Graph(), protocol.Parse(j.Protocol)
	var df dataframe.DataFrame
	result, err := measured(func() (float64, error) {
		if j.Kind == "estimate" {
			df = rate.Bound(g, p, j.QTilde)
		} else {
			df = tune.Optimum(g, p)
		}
		return mean(df, "gap")
	})
	if err == nil {
		result.QTilde, result.Low, result.High = df.Col("q_tilde").Mean(), df.Col("gap_low").Mean(), df.Col("gap_high").Mean()
	}
	return result, err
}

func newLiftTable() table {
	return table{{"Job", "Vertices", "Protocol", "Beside", "Measured", "Ratio", "Target", "Met", "Off by"}}
}

// addLift adds a row that compares two times, and fails unless the estimate is right.
func (t *table) addLift(what string, l shapes.Lift, beside float64, got outcome, ratio float64, target string, ok bool) error {
	off := got.Rate/l.Gap - 1
	if !(math.Abs(off) <= 0.01 && got.Low <= l.Gap && l.Gap <= got.High) {
		return fmt.Errorf("on %d vertices with %s the gap is %v, and the estimate is %v, from %v to %v", l.N, l.Protocol, l.Gap, got.Rate, got.Low, got.High)
	}
	t.add(what, strconv.Itoa(l.N), "`"+l.Protocol+"`", duration(beside), duration(got.Seconds), figure(ratio), target, met(ok), fmt.Sprintf("%.3f%%", 100*math.Abs(off)))
	return nil
}

// estimates times the estimate against the baseline, on two cores, and in the search for the best q̃.
func (b *bench) estimates() (table, error) {
	lifts, err := readLifts()
	if err != nil {
		return nil, err
	}
	t := newLiftTable()
	for _, part := range []struct {
		first   []int
		measure func(*table, shapes.Lift, job) error
	}{{[]int{smallLifts}, b.againstSketch}, {[]int{mediumLifts, meshLifts}, estimateOnTwoCores}, {[]int{smallLifts, meshLifts}, estimatedOptimum}} {
		for _, first := range part.first {
			for row := first; row < first+liftProtocols; row++ {
				b.say("The estimate on %d vertices with %s", lifts[row].N, lifts[row].Protocol)
				if err := part.measure(&t, lifts[row], liftJob(lifts, row)); err != nil {
					return nil, err
				}
			}
		}
	}
	return t, nil
}

func (b *bench) againstSketch(t *table, l shapes.Lift, j job) error {
	var text strings.Builder
	for _, e := range l.Edges() {
		fmt.Fprintln(&text, e.From, e.To)
	}
	edges := filepath.Join(b.scratch, "lift.edges")
	if err := os.WriteFile(edges, []byte(text.String()), 0o644); err != nil {
		return err
	}
	theirs, err := b.script("estimate.py", edges, l.Protocol, fmt.Sprint(l.QTilde), fmt.Sprint(l.Gap))
	if err != nil {
		return err
	}
	ours, err := best(j)
	if err != nil {
		return err
	}
	ratio := theirs.Seconds / ours[0].Seconds
	return t.addLift("Beside `estimate.py`", l, theirs.Seconds, ours[0], ratio, "at least 5", ratio >= 5)
}

func estimateOnTwoCores(t *table, l shapes.Lift, onOne job) error {
	one, two, err := onOne.onOneAndTwoCores()
	if err != nil {
		return err
	}
	ratio := one.Seconds / two.Seconds
	return t.addLift("Two cores, beside one", l, one.Seconds, two, ratio, "at least 1.5", ratio >= 1.5)
}

// estimatedOptimum is beside an estimate at the table's q̃, and is held against one at its own.
func estimatedOptimum(t *table, l shapes.Lift, single job) error {
	search := single
	search.Kind = "estimated optimum"
	found, err := search.once()
	if err != nil {
		return err
	}
	again := single
	again.QTilde = found.QTilde
	var results [2]outcome
	for i, j := range []job{single, again} {
		if results[i], err = j.once(); err != nil {
			return err
		}
	}
	if !(found.Low <= results[1].High && results[1].Low <= found.High && found.High >= l.Gap) {
		return fmt.Errorf("the best gap on %d vertices with %s is %v, and afresh it is %v", l.N, l.Protocol, found.Rate, results[1].Rate)
	}
	ratio := found.Seconds / results[0].Seconds
	t.add(fmt.Sprintf("`tune.Optimum` (q̃ = %.3f), beside one estimate", found.QTilde), strconv.Itoa(l.N), "`"+l.Protocol+"`",
		duration(results[0].Seconds), duration(found.Seconds), figure(ratio), "at most 6", met(ratio <= 6), "–")
	return nil
}

// largestEstimates holds a million vertices against a tenth as many, in one run each.
func (b *bench) largestEstimates() (table, error) {
	lifts, err := readLifts()
	if err != nil {
		return nil, err
	}
	t := newLiftTable()
	for i := range liftProtocols {
		l := lifts[largeLifts+i]
		b.say("The estimate on %d vertices with %s", l.N, l.Protocol)
		medium, err := liftJob(lifts, mediumLifts+i).once()
		if err != nil {
			return nil, err
		}
		large, err := liftJob(lifts, largeLifts+i).once()
		if err != nil {
			return nil, err
		}
		ratio := large.Seconds / medium.Seconds
		what := fmt.Sprintf("In %s, beside %d vertices", mebibytes(large.peakBytes), lifts[mediumLifts+i].N)
		if err := t.addLift(what, l, medium.Seconds, large, ratio, "at most 15, and 8 GiB", ratio <= 15 && large.peakBytes < 8<<30); err != nil {
			return nil, err
		}
	}
	return t, nil
}
