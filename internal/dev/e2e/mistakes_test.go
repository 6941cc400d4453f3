//go:build linux || darwin

package e2e

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"
)

// complaints returns the errors and the standard error of an executed notebook.
func complaints(t *testing.T, path ...string) (said []string) {
	t.Helper()
	var notebook struct {
		Cells []struct {
			Outputs []struct {
				Name, Evalue string
				Text         []string
			}
		}
	}
	check(t, json.Unmarshal([]byte(read(t, path...)), &notebook))
	for _, cell := range notebook.Cells {
		for _, output := range cell.Outputs {
			if output.Evalue != "" || output.Name == "stderr" {
				said = append(said, output.Evalue+strings.Join(output.Text, ""))
			}
		}
	}
	return said
}

const failingCheck = "import \"pushsum/pkg/show\"\n%%\nshow.CheckEqual(\"one is \" + \"two\", 1, 2, 0)"

func TestACommonMistakeGetsOneMessage(t *testing.T) {
	dir := t.TempDir()
	mistakes := map[string]struct {
		cells []string
		want  string
	}{
		"local":  {[]string{"%%\ngap := 1\nfmt.Println(gap)", "%%\nfmt.Println(gap)"}, "gap was made below the %% of cell [1]"},
		"marker": {[]string{"var a = 1\nfmt.Println(a)"}, "Put a line with %% above line 2"},
		"check":  {[]string{failingCheck}, "check failed: one is two. Mend"},
		"study": {[]string{`import ("pushsum/pkg/show"; "pushsum/pkg/study")
%%
go func() {
	for _, err := os.Stat("kept"); err != nil; _, err = os.Stat("kept") {
		time.Sleep(time.Millisecond)
	}
	syscall.Kill(os.Getpid(), syscall.SIGINT)
}()
show.Table(study.Run(study.Plan{Graphs: []string{"petersen"}, Protocols: []string{"sync"}, QTilde: []float64{0.5},
	Simulate: &study.Simulation{Steps: 1e11}}, study.Settings{Dir: "kept"}))`}, "kept, so run this cell again to resume"},
	}
	for name, m := range mistakes {
		writeNotebook(t, filepath.Join(dir, "mine", name+".ipynb"), m.cells...)
	}
	printed := start(t, pushsum(t, dir, "run", "mine")).exits(1)
	wantNone(t, printed, "exit status")
	for name, m := range mistakes {
		if said := complaints(t, dir, "out", name+".ipynb"); len(said) != 1 || !strings.Contains(said[0], m.want) {
			t.Errorf("%s: got %q, want one message with %q", name, said, m.want)
		}
		wantAll(t, printed, m.want)
	}
}

func TestANewGoWorkKeepsTheToolkitsImports(t *testing.T) {
	dir := t.TempDir()
	write(t, filepath.Join(dir, "mine", "go.mod"), "module example.com/mine\n\ngo 1.26.0\n")
	write(t, filepath.Join(dir, "mine", "mine.go"), "package mine\n\nconst Answer = 6 * 7\n")
	own := filepath.Join(dir, "mine")
	both := "import (\"pushsum/pkg/graphs\"; \"example.com/mine\")\n%%\nfmt.Println(\"sum\", graphs.Petersen().N()+mine.Answer)"
	writeNotebook(t, filepath.Join(dir, "work.ipynb"),
		"!*rm -f go.work && go work init && go work use . "+own+"\n%goworkfix", both, // as GoNB's tutorial has it
		"!*rm go.work && go work init "+own, both,
		"!*rm go.work", importingCell)
	succeed(t, pushsum(t, dir, "run", "work.ipynb"))
	executed := read(t, dir, "out", "work.ipynb")
	if wantAll(t, executed, importedFact); strings.Count(executed, "sum 52") != 2 {
		t.Errorf("want both modules in two cells:\n%s", executed)
	}
}
