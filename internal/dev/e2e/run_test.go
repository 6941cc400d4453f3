//go:build linux || darwin

package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestFailingCellsFailTheRun(t *testing.T) {
	dir := t.TempDir()
	const after = "%%\nfmt.Println(\"went\", \"on\")"
	failures := map[string]string{
		"panic":   "%%\npanic(\"out of \" + \"cheese\")",
		"exit":    "%%\nos.Exit(7)",
		"compile": "%%\nnoSuchFunction()",
		"library": "import (\"pushsum/pkg/graphs\"; \"pushsum/pkg/show\")\n%%\nshow.Table(graphs.Cycle(-4).Summary())",
	}
	for name, cell := range failures {
		writeNotebook(t, filepath.Join(dir, "mine", name+".ipynb"), cell, after)
	}
	// It lacks what scripts tend to leave out, and Jupyter forgives.
	write(t, filepath.Join(dir, "mine", "sound.ipynb"),
		fmt.Sprintf(`{"nbformat": 4, "nbformat_minor": 2, "cells": [{"cell_type": "code", "id": "a", "source": %q}]}`, after))
	write(t, filepath.Join(dir, "mine", "malformed.ipynb"), `{"nbformat": 4, "nbformat_minor": 5, "metadata": {}, "cells": [{"cell_type": 1}]}`)
	before := read(t, dir, "mine", "panic.ipynb")

	said := start(t, pushsum(t, dir, "run", "--refresh", "mine")).exits(1)
	wantAll(t, said, "out of cheese", "exit status 7", "undefined: noSuchFunction", "not a valid notebook", "5 of 6 notebooks failed")
	wantNone(t, said, "goexec.go", "Traceback")
	for name := range failures {
		executed := read(t, dir, "out", name+".ipynb")
		wantAll(t, executed, `"output_type": "error"`)
		wantNone(t, executed, "went on")
	}
	wantAll(t, read(t, dir, "out", "sound.html"), "went on")
	if read(t, dir, "mine", "panic.ipynb") != before {
		t.Error("a notebook that failed was refreshed")
	}
	if exists(dir, "notebooks") {
		t.Error("running the user's own notebooks laid out the toolkit's")
	}
}

func TestRefreshIsRepeatableAndHoldsNothingOfTheMachine(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "own", "paths.ipynb")
	writeNotebook(t, path, `import ("pushsum/pkg/graphs"; "pushsum/pkg/show")
%%
table, _ := filepath.Abs("../datasets/table.csv")
fmt.Print("saved ")
time.Sleep(100 * time.Millisecond)
fmt.Println(table)
gonbui.UpdateHTML("bar", "<progress class=\"pushsum-" + "progress\">unfinished" + "-bar</progress>")
show.Table(graphs.Petersen().Summary())`)
	succeed(t, pushsum(t, dir, "run", "--refresh", path))
	first := read(t, path)
	wantAll(t, first, `saved ../datasets/table.csv\n`, "<table", `"name": "gonb-pushsum"`)
	wantNone(t, first, dir, "unfinished-bar", "iopub")
	succeed(t, pushsum(t, dir, "run", "--refresh", path))
	if second := read(t, path); second != first {
		t.Errorf("a second refresh changed the notebook from\n%s\nto\n%s", first, second)
	}
}

func TestPrintedTextAndResultsKeepTheirOrder(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only on Linux can a cell tell that its text has left the kernel")
	}
	dir := t.TempDir()
	writeNotebook(t, filepath.Join(dir, "turns.ipynb"), `import "pushsum/pkg/show"
%%
for i := range 40 {
	fmt.Fprintln([]*os.File{os.Stdout, os.Stderr}[i%2], "turn", 2*i)
	show.Text("turn %d", 2*i+1)
}`)
	succeed(t, pushsum(t, dir, "run", "turns.ipynb"))
	// The quote leaves out each result's HTML form.
	turns := regexp.MustCompile(`"turn (\d+)`).FindAllStringSubmatch(read(t, dir, "out", "turns.ipynb"), -1)
	if len(turns) != 80 {
		t.Fatalf("got %d outputs, want 80", len(turns))
	}
	for place, turn := range turns {
		if turn[1] != strconv.Itoa(place) {
			t.Fatalf("output %s stands in place %d", turn[1], place)
		}
	}
}

func TestAGraphsNotesStandBeforeItsFirstResultInEachCell(t *testing.T) {
	dir := t.TempDir()
	write(t, filepath.Join(dir, "links.txt"), "<i>Survey</i> of the roof, taken in May\n0 1\n1 2\n2 2\n")
	writeNotebook(t, filepath.Join(dir, "notes.ipynb"), `import ("pushsum/pkg/graphs"; "pushsum/pkg/show")
var g = graphs.Read("links.txt")
%%
fmt.Println("step", g.N())
fmt.Println("step", g.Edges().Nrow()+2)
show.Text("step %d", g.Spectrum().Nrow()+2)`, `%%
show.Explore(func(c *show.Controls) { show.Text("step %d", g.Edges().Nrow()+int(c.Slider("more", 0, 9, 4))) })`)
	succeed(t, pushsum(t, dir, "run", "notes.ipynb"))
	executed := read(t, dir, "out", "notes.ipynb")
	// The quote leaves out each result's HTML form.
	order := strings.Join(regexp.MustCompile(`"(step \d|Note on file:links.txt)`).FindAllString(executed, -1), "")
	if want := `"step 3"Note on file:links.txt"step 4"step 5"Note on file:links.txt"step 6`; order != want {
		t.Errorf("the outputs are %s, want %s", order, want)
	}
	wantAll(t, executed, "<b>Note on file:links.txt</b>", "&lt;i&gt;Survey", "dropped 1 loop")
	wantNone(t, executed, `"stderr"`)
}

func TestRefreshLeavesASheetBlank(t *testing.T) {
	dir := t.TempDir()
	writeNotebook(t, filepath.Join(dir, "solved", "sum.ipynb"), "%%\n// BEGIN SOLUTION\nfmt.Println(1 + 1)\n// END SOLUTION", "%%\nfmt.Println(6 * 7, \"apples\")")
	succeed(t, pushsum(t, dir, "exercises", "--out", "handout", "solved"))
	blank := read(t, dir, "handout", "sum.ipynb")
	succeed(t, pushsum(t, dir, "run", "--refresh", "handout"))
	wantAll(t, read(t, dir, "out", "sum.ipynb"), "42 apples")
	if after := read(t, dir, "handout", "sum.ipynb"); after != blank {
		t.Errorf("the sheet changed from\n%s\nto\n%s", blank, after)
	}
}

func TestInterruptingARunEndsItsCell(t *testing.T) {
	dir := t.TempDir()
	writeNotebook(t, filepath.Join(dir, "stubborn.ipynb"),
		"%%\nsignal.Ignore(os.Interrupt)\nos.WriteFile(\"started\", nil, 0o644)\ntime.Sleep(time.Hour)")
	for signal, code := range map[os.Signal]int{os.Interrupt: 130, os.Kill: -1} {
		if signal == os.Kill && !exists("/proc") {
			continue // only Linux tells a child that its parent was killed
		}
		check(t, os.RemoveAll(filepath.Join(dir, "started")))
		run := start(t, withEnv(pushsum(t, dir, "run", "stubborn.ipynb"), "TMPDIR="+scratch))
		run.await("the cell started", func() bool { return exists(dir, "started") })
		run.stop(signal, code)
	}
}

func TestCellsFetchOtherModules(t *testing.T) {
	dir := t.TempDir()
	writeNotebook(t, filepath.Join(dir, "fetch.ipynb"), "import \"github.com/google/uuid\"\n%%\nfmt.Println(uuid.Nil)")
	succeed(t, pushsum(t, dir, "run", "fetch.ipynb"))
	wantAll(t, read(t, dir, "out", "fetch.ipynb"), "00000000-0000-0000-0000-000000000000")
}

func TestCellsImportAllOfGonumOffline(t *testing.T) {
	dir := t.TempDir()
	writeNotebook(t, filepath.Join(dir, "online.ipynb"), "")
	succeed(t, pushsum(t, dir, "run", "online.ipynb")) // the set-up, which may need the network

	// Listing finds what each package needs in a fraction of the time that compiling them all takes.
	writeNotebook(t, filepath.Join(dir, "gonum.ipynb"), `import ("gonum.org/v1/gonum/optimize"; "gonum.org/v1/gonum/optimize/functions")
%%
least, err := optimize.Minimize(optimize.Problem{Func: functions.Beale{}.Func}, []float64{1, 1}, nil, nil)
fmt.Printf("least at %.2f, %v\n", least.X, err)
list := exec.Command("go", "list", "-deps", "-f", "{{with .Module}}{{.Path}} {{.Version}}{{end}}", "gonum.org/v1/gonum/...", "gonum.org/v1/plot/...")
list.Dir, list.Stderr = os.Getenv("GONB_TMP_DIR"), os.Stderr
modules, err := list.Output()
if err != nil {
	panic(err)
}
os.WriteFile("modules.txt", modules, 0o644)`)
	succeed(t, withEnv(pushsum(t, dir, "run", "gonum.ipynb"), "GOPROXY=off"))
	wantAll(t, read(t, dir, "out", "gonum.ipynb"), "least at [3.00 0.50], <nil>")

	// This machine may have other modules by chance, but the set-up downloads only those of go.mod.
	modules := strings.Split(strings.TrimSpace(read(t, dir, "modules.txt")), "\n")
	wantAll(t, strings.Join(modules, " "), "gonum.org/v1/gonum", "gonum.org/v1/plot")
	slices.Sort(modules)
	wantAll(t, read(t, inClone(t, "go.mod")), slices.Compact(modules)...)
}

func TestUsersSettingsDoNotReachTheKernel(t *testing.T) {
	dir, own := t.TempDir(), t.TempDir()
	writeNotebook(t, filepath.Join(dir, "cell.ipynb"), importingCell)
	write(t, filepath.Join(own, "nbformat.py"), "raise SystemExit('shadowed')")
	succeed(t, withEnv(pushsum(t, dir, "run", "cell.ipynb"), "GOFLAGS=-mod=mod", "GOWORK=off", "GOOS=windows",
		"PYTHONPATH="+own, "JUPYTER_DATA_DIR="+own, "JUPYTER_CONFIG_DIR="+own, "JUPYTER_RUNTIME_DIR="+own))
	wantAll(t, read(t, dir, "out", "cell.ipynb"), importedFact)
	if entries, _ := os.ReadDir(own); len(entries) != 1 {
		t.Errorf("the user's Jupyter folder now holds %v", entries)
	}
}
