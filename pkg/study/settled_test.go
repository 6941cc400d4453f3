package study_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pushsum/internal/dev/testkit"
	"pushsum/pkg/study"
)

func TestTheSummaryCountsUnsettledRates(t *testing.T) {
	p := study.Plan{Graphs: []string{"cycle:40", "petersen"}, Protocols: []string{"async"}, QTilde: []float64{0.5}, Simulate: &study.Simulation{Steps: 5000}}
	command("--out", t.TempDir(), save(t, p)).expect(t, 0, "1 of 2 simulated rates has not settled", "try 200000 steps")

	p.Simulate.Steps = 0
	dir := t.TempDir()
	run := command("--out", dir, save(t, p))
	run.expect(t, 0)
	df := study.Collect(dir)
	if steps := testkit.Column(t, df, "steps"); strings.Contains(run.output.String(), "not settled") || !(steps[0] > 20_000) || steps[1] != 20_000 {
		t.Errorf("with the steps left open they were %v, and the command said %s", steps, &run.output)
	}
	testkit.Close(t, "sim_rate", testkit.Cell(t, df, "sim_rate"), testkit.Cell(t, df, "rate"), 0.1)
}

// Release 0.1.0 wrote this folder, and called both rates settled. The hypercube's is far too fast.
func TestAnOldFlagStandsOnlyIfItsRowBearsItOut(t *testing.T) {
	const sample = "testdata/format1-short-runs"
	want := strings.Replace(results(sample), "TRUE", "FALSE", 1)
	for _, lost := range []string{"", "points", "results.csv"} {
		dir := t.TempDir()
		must(0, os.CopyFS(dir, os.DirFS(sample)))
		if lost != "" {
			must(0, os.RemoveAll(filepath.Join(dir, lost)))
		}
		for range 2 {
			command("--out", dir, "--collect").expect(t, 0, tally(0, 2), "1 of 2 simulated rates has not settled")
			expectResults(t, dir, want)
			expectKept(t, dir)
		}
	}
}
