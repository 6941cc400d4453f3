package study_test

import (
	"os"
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

// editable returns a rule that reads its chance from a variable, so that an edit keeps its spec.
func editable(name string, chance *float64) protocol.Protocol {
	return protocol.EachVertex(name, func(s *protocol.Step, v int) {
		if v != 7 || s.Flip(*chance) {
			s.Send(v, s.Neighbour(v), 0.75)
			s.Send(v, s.Neighbours(v)[s.Choose(2)], 0.25)
		}
	})
}

// run runs a plan in this program, which has the rules, and returns how many points it computed.
func run(t *testing.T, p study.Plan, dir string) int {
	t.Helper()
	before := records(dir, "")
	if err := study.Run(p, study.Settings{Dir: dir, Quiet: true}).Err; err != nil {
		t.Fatal(err)
	}
	return records(dir, "") - before
}

func TestEditedRuleNeverReusesItsRows(t *testing.T) {
	dir, chance := t.TempDir(), 0.5
	own := editable("edited", &chance)
	mixed := protocol.Mixture([]float64{0.5, 0.5}, own.WithLoss(0.1), protocol.Async())
	p := study.Plan{Graphs: []string{"petersen", "cycle:5"}, Protocols: []string{own.String(), "sync", mixed.String()}, QTilde: []float64{0.5}}
	// The edit shows only on the graph that has a vertex 7.
	for _, step := range []struct {
		chance   float64
		computed int
	}{{0.5, 6}, {0.5, 0}, {0.5 + 1e-15, 2}, {0.1, 2}, {0.5, 0}} {
		chance = step.chance
		if computed := run(t, p, dir); computed != step.computed {
			t.Errorf("with the chance %v, %d points were computed, want %d", chance, computed, step.computed)
		}
		gaps := testkit.Column(t, study.Collect(dir), "gap")
		testkit.Close(t, "the rule's gap", gaps[0], testkit.Cell(t, rate.Bound(graphs.Petersen(), own, 0.5), "gap"), 0)
		testkit.Close(t, "the mixture's gap", gaps[2], testkit.Cell(t, rate.Bound(graphs.Petersen(), mixed, 0.5), "gap"), 0)
	}

	// The logs are lost, and the table is that of the rule before its edit.
	must(0, os.RemoveAll(filepath.Join(dir, "points")))
	chance = 0.9
	run(t, p, dir)
	testkit.Close(t, "the gap", testkit.Cell(t, study.Collect(dir), "gap"), testkit.Cell(t, rate.Bound(graphs.Petersen(), own, 0.5), "gap"), 0)
	command("--out", dir, "--collect").expect(t, 0, tally(0, 6))
	command("--out", dir, save(t, p)).expect(t, 1, `no rule "edited"`)
}

// patient draws until it succeeds, so its outcomes cannot be listed.
func patient(name string, chance *float64) protocol.Protocol {
	return protocol.OneVertex(name, func(s *protocol.Step, v int) {
		for !s.Flip(*chance) {
		}
		s.Send(v, s.Neighbour(v), 1)
	})
}

func TestRuleThatCannotBeListedIsSimulatedAndHasAKey(t *testing.T) {
	dir, chance := t.TempDir(), 0.5
	p := study.Plan{Graphs: []string{"petersen"}, Protocols: []string{patient("patient", &chance).String()}, QTilde: []float64{0.5}, Simulate: &study.Simulation{Steps: 100}}
	row := study.Run(p, study.Settings{Dir: dir, Quiet: true})
	if reason := row.Col("error").Records(); !(testkit.Cell(t, row, "sim_rate") < 0) || !strings.Contains(reason[0], "the simulator still works") {
		t.Errorf("the row is %v", row.Records())
	}
	if computed := run(t, p, dir); computed != 0 {
		t.Errorf("%d points were computed again", computed)
	}
	if chance = 0.5001; run(t, p, dir) != 1 {
		t.Error("the edited rule kept its row")
	}

	s := newSite(t)
	t.Setenv("PATH", s.bin)
	testkit.Refused(t, study.Submit(p, study.Settings{Dir: s.dir, Quiet: true}), "rule:patient on petersen", "without Slurm")
	if jobs := jobFolders(s.dir); len(jobs) > 0 {
		t.Errorf("the refusal left %v", jobs)
	}
}

func TestTasksPlayRulesThatOnlyTheSubmitterMade(t *testing.T) {
	s, chance := newSite(t), 0.3
	t.Setenv("PATH", s.bin)
	own := editable("carried", &chance)
	trade := protocol.OneEdge("carried trade", func(s *protocol.Step, a, b int) {
		if s.Send(a, b, 0.5); s.Flip(1) && !s.Flip(0) {
			s.Send(b, a, 0.9)
		}
	})
	p := study.Plan{
		// The rule panics at a vertex with one neighbour.
		Graphs: []string{"petersen", "file:" + write(filepath.Join(t.TempDir(), "net.txt"), "a b 2\nb c 1\nc a 1\nc d 1\n"), "edges:4:0-1,2-3"},
		Protocols: []string{
			own.String(), trade.WithLoss(0.2).String(), protocol.Mixture([]float64{0.4, 0.6}, own, protocol.Ratio()).String(),
		},
		QTilde: []float64{0.4, 1}, Best: true, Simulate: &study.Simulation{Steps: 200},
	}
	must(0, study.Submit(p, study.Settings{Dir: s.dir, Quiet: true, Slurm: &study.Slurm{Tasks: 2}}))
	for task := range 2 {
		if out, err := s.runTask(task); err != nil {
			t.Fatalf("task %d: %v\n%s", task, err, out)
		}
	}
	local := t.TempDir()
	run(t, p, local)
	s.study("--collect").expect(t, 1, "points failed")
	expectResults(t, s.dir, results(local))
	if gaps := testkit.Column(t, study.Collect(s.dir), "gap"); slices.ContainsFunc(gaps[:9], func(gap float64) bool { return !(gap > 0) }) {
		t.Errorf("the gaps are %v", gaps)
	}
	if !strings.Contains(results(local), "panicked") {
		t.Errorf("no row has the rule's fault:\n%s", results(local))
	}
}

// Every release must find these rows again. Never write the folder anew.
func TestFolderWithARule(t *testing.T) {
	const sample = "testdata/format1-rules"
	dir, chance := t.TempDir(), 0.25
	own := editable("stored", &chance)
	p := study.Plan{Graphs: []string{"petersen"}, Protocols: []string{own.String(), "sync"}, QTilde: []float64{0.5}, Simulate: &study.Simulation{Steps: 200}}
	must(0, os.CopyFS(dir, os.DirFS(sample)))
	must(0, os.Remove(filepath.Join(dir, "results.csv")))
	if computed := run(t, p, dir); computed != 0 {
		t.Errorf("%d points of the sample were computed again", computed)
	}
	expectResults(t, dir, results(sample))
}
