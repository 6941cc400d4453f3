package study_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"pushsum/internal/dev/testkit"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
	"pushsum/pkg/study"
)

func TestPlansTakeEditedGraphs(t *testing.T) {
	home, dir := t.TempDir(), t.TempDir()
	file := write(filepath.Join(home, "net.txt"), "a b\nb c\nc d\nd d\n")
	plan := write(filepath.Join(home, "plan.json"), `{"protocols": ["sync"], "q_tilde": [0.5], "graphs": [
		"file:net.txt+remove:0-1+largest+weights:1,2.5", "file:net.txt+add:0-3+transitive",
		{"spec": "path:4+add:0-3*{}", "values": [0.5, 1e30]}]}`)
	command("--out", dir, plan).expect(t, 0, tally(4, 0), "Note on file:net.txt: dropped 1 loop")

	rows := study.Collect(dir)
	specs := []string{"file:net.txt+remove:0-1+largest+weights:1,2.5", "file:net.txt+add:0-3+transitive", "path:4+add:0-3*0.5", "path:4+add:0-3*1e30"}
	if got := rows.Col("graph").Records(); !slices.Equal(got, specs) {
		t.Fatalf("the graphs are %q, want %q", got, specs)
	}
	for row, same := range []string{"edges:3:0-1,1-2*2.5", "cycle:4", "edges:4:0-1,1-2,2-3,0-3*0.5"} {
		want := testkit.Cell(t, rate.Bound(graphs.Parse(same), protocol.Sync(), 0.5), "gap")
		testkit.Close(t, specs[row], testkit.Column(t, rows, "gap")[row], want, 1e-9)
	}

	command("--out", dir, plan).expect(t, 0, tally(0, 4))
	write(file, "a b\nb c\nb d\n")
	command("--out", dir, "--collect").expect(t, 1, "has changed")
}

func TestTasksGetAnEditedGraphWithoutItsFile(t *testing.T) {
	s, home := newSite(t), t.TempDir()
	t.Setenv("PATH", s.bin)
	file := write(filepath.Join(home, "net.txt"), "a b\nb c\nc d\n")
	p := study.Plan{
		Graphs:    []string{graphs.Read(file).WithEdge(0, 2, 3).String(), graphs.Cycle(4).WithWeights(1, 2, 3, 1.0/3).String()},
		Protocols: []string{"async"}, QTilde: []float64{0.4}, Simulate: &study.Simulation{Steps: 200},
	}
	want := leftAlone(t, p)
	must(0, study.Submit(p, study.Settings{Dir: s.dir, Quiet: true, Slurm: &study.Slurm{Tasks: 1}}))
	must(0, os.Remove(file))
	if out, err := s.runTask(0); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	s.study("--collect").expect(t, 0)
	expectResults(t, s.dir, want)
}
