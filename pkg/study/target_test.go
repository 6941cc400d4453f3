package study_test

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pushsum/internal/dev/testkit"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/sim"
	"pushsum/pkg/study"
)

func timedPlan() study.Plan {
	return study.Plan{
		Graphs: []string{"cycle:6", "star:6"}, Protocols: []string{"sync", "bernoulli:0.4+radio"}, QTilde: []float64{0.3}, Best: true,
		Target: &study.Target{Tolerance: 0.01, Confidence: 0.8, Replicas: 40}, Seed: 3,
	}
}

func TestRowsWithATargetAreThoseOfTimeTo(t *testing.T) {
	both := timedPlan()
	both.Simulate, both.Target.Values = &study.Simulation{Steps: 100}, []float64{0, 0, 0, 1, 2, 3}
	for _, p := range []study.Plan{timedPlan(), both} {
		df := study.Run(p, study.Settings{Quiet: true})
		for row, qTilde := range testkit.Column(t, df, "q_tilde") {
			want := sim.TimeTo(graphs.Parse(df.Col("graph").Records()[row]), protocol.Parse(df.Col("protocol").Records()[row]), qTilde,
				sim.Target{Tolerance: 0.01, Confidence: 0.8, Values: p.Target.Values}, sim.Settings{Replicas: 40, Seed: int(testkit.Column(t, df, "seed")[row])})
			if want.Err != nil || want.Ncol() < 12 {
				t.Fatal(want)
			}
			for _, name := range want.Names() {
				ours := name
				if name == "replicas" && p.Simulate != nil {
					ours = "target_replicas"
				}
				if got := df.Col(ours); got.Err != nil || got.Type() != want.Col(name).Type() || got.Val(row) != want.Col(name).Val(0) {
					t.Errorf("row %d: %s is %v, want %v", row, ours, got, want.Col(name))
				}
			}
		}
		p.Target = nil
		if released := study.Run(p, study.Settings{Quiet: true}).Names(); !slices.Equal(df.Names()[:len(released)], released) {
			t.Errorf("the columns %v do not start with %v", df.Names(), released)
		}
	}
}

func TestEachPartOfATargetIsInTheKey(t *testing.T) {
	dir, p := t.TempDir(), timedPlan()
	format := func(want string) {
		t.Helper()
		if text := read(dir, "pushsum-study.json"); !strings.Contains(text, `"format": `+want) {
			t.Errorf("want format %s in\n%s", want, text)
		}
	}
	for i, change := range []func(){
		func() {}, func() { p.Seed++ }, func() { p.Target.Tolerance = 0.02 }, func() { p.Target.Confidence = 0.7 }, func() { p.Target.Steps = 9999 },
		func() { p.Target.Replicas++ }, func() { p.Target.Values = []float64{1, 2, 3, 4, 5, 6} }, func() { p.Target.Values[5] = 7 },
	} {
		change()
		if first, again := run(t, p, dir), run(t, p, dir); first != 8 || again != 0 {
			t.Errorf("after change %d, %d points were computed, and then %d", i, first, again)
		}
		expectResults(t, dir, leftAlone(t, p))
	}
	format("2")
	p.Target = nil
	run(t, p, dir)
	expectResults(t, dir, leftAlone(t, p))
	format("1")
	if computed := run(t, timedPlan(), dir); computed != 0 {
		t.Errorf("%d points of the first plan were computed again", computed)
	}
}

func TestABadTargetIsAFaultOfThePlan(t *testing.T) {
	for mention, target := range map[string]study.Target{
		"Tolerance is 0": {}, "at least 368": {Tolerance: 0.1, Confidence: 0.99, Replicas: 8}, "Steps is -1": {Tolerance: 0.1, Steps: -1},
		"star:6 needs one for each of its 6": {Tolerance: 0.1, Values: []float64{1, 2}}, "is NaN": {Tolerance: 0.1, Values: []float64{1, 2, 3, 4, 5, math.NaN()}},
	} {
		p := timedPlan()
		p.Target = &target
		testkit.Refused(t, p.Check(), "target:", mention)
	}
}

func TestTimesNeedNoBound(t *testing.T) {
	df := study.Run(study.Plan{
		Graphs: []string{"grid:70x70"}, Protocols: []string{"sync+delay:0.9,0.1"}, QTilde: []float64{0.5},
		Target: &study.Target{Tolerance: 0.5, Confidence: 0.5, Replicas: 6, Values: slices.Repeat([]float64{0, 1}, 2450)},
	}, study.Settings{Quiet: true})
	if gap, steps := testkit.Cell(t, df, "gap"), testkit.Cell(t, df, "steps_median"); !math.IsNaN(gap) || !(steps > 1 && steps < 100) {
		t.Errorf("the gap is %v, and the steps are %v", gap, steps)
	}
}

// Every release must open this folder, from its logs and from its table. Never write it anew.
func TestFolderOfFormat2(t *testing.T) {
	const sample = "testdata/format2"
	want := results(filepath.Join(sample, "study"))
	for _, lost := range []string{"results.csv", "points"} {
		home, dir := copyWithout(t, sample, lost)
		command("--out", dir, "--collect").expect(t, 1, tally(0, 12), "3 of 12 points failed", "did not reach the tolerance")
		expectResults(t, dir, want)

		before := records(dir, "")
		command("--out", dir, filepath.Join(home, "plan.json")).expect(t, 1)
		if computed := records(dir, "") - before; computed > 3 {
			t.Errorf("%d points of the sample were computed again", computed)
		}
	}
}
