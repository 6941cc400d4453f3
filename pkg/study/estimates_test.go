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
	"pushsum/pkg/rate"
	"pushsum/pkg/study"
)

func TestEstimatedAndExactRowsAreKeptApart(t *testing.T) {
	dir, p := t.TempDir(), study.Plan{Graphs: []string{"star:5", "star:4001"}, Protocols: []string{"async"}, QTilde: []float64{0.5}}
	run(t, p, dir)
	df, want := study.Collect(dir), rate.Bound(graphs.Star(4001), protocol.Async(), 0.5)
	if methods := df.Col("method").Records(); !slices.Equal(methods, []string{"operator", "estimate"}) {
		t.Errorf("the methods are %v", methods)
	}
	for _, name := range []string{"gap", "gap_low", "gap_high"} {
		got := df.Col(name).Float()
		testkit.Close(t, name, got[1], testkit.Cell(t, want, name), 0)
		if math.IsNaN(got[0]) == (name == "gap") {
			t.Errorf("the exact row has %v for %s", got[0], name)
		}
	}
	if text := read(dir, "pushsum-study.json"); !strings.Contains(text, `"format": 4`) {
		t.Errorf("want format 4 in\n%s", text)
	}
	p.Graphs = p.Graphs[:1]
	if computed := run(t, p, dir); computed != 0 || !strings.Contains(read(dir, "pushsum-study.json"), `"format": 1`) {
		t.Errorf("%d points were computed again, for\n%s", computed, read(dir, "pushsum-study.json"))
	}
	expectResults(t, dir, leftAlone(t, p))
}

// Every release must open this folder, from its logs and from its table. Never write it anew.
func TestFolderOfFormat4(t *testing.T) {
	const sample = "testdata/format4"
	want := results(filepath.Join(sample, "study"))
	for _, lost := range []string{"results.csv", "points"} {
		home, dir := copyWithout(t, sample, lost)
		command("--out", dir, "--collect").expect(t, 0, tally(0, 9), "1 of 3 estimated gaps did not reach 1%")
		expectResults(t, dir, want)
		command("--out", dir, filepath.Join(home, "plan.json")).expect(t, 0, tally(0, 9))
		expectResults(t, dir, want)
	}
}
