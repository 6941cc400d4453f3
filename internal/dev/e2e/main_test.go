//go:build linux || darwin

// Package e2e tests the built command as a user meets it: installed, through
// the kernel, and in a browser. It also checks the shipped notebooks and the docs.
package e2e

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"pushsum/internal/dev/testkit"
)

// patience bounds a wait for something that must happen. It is far longer than
// any should take, so that a busy machine fails no test.
const patience = 10 * time.Minute

var scratch string

func TestMain(m *testing.M) {
	var err error
	if scratch, err = os.MkdirTemp("", "pushsum-test-"); err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	m.Run()
}

var buildBinary = sync.OnceValues(func() ([]byte, error) {
	return inDir(testkit.Root, "go", "build", "-o", filepath.Join(scratch, "pushsum"), ".").CombinedOutput()
})

// pushsum prepares the real command, to run in dir with the user's own cache.
func pushsum(t *testing.T, dir string, arguments ...string) *exec.Cmd {
	t.Helper()
	if testing.Short() {
		t.Skip("needs the kernel and Jupyter")
	}
	check(t, watchClone())
	if said, err := buildBinary(); err != nil {
		t.Fatalf("go build: %v\n%s", err, said)
	}
	return inDir(dir, filepath.Join(scratch, "pushsum"), arguments...)
}

func inDir(dir, name string, arguments ...string) *exec.Cmd {
	cmd := exec.Command(name, arguments...)
	cmd.Dir = dir
	return cmd
}

func withEnv(cmd *exec.Cmd, variables ...string) *exec.Cmd {
	cmd.Env = append(cmd.Environ(), variables...)
	return cmd
}

// skipOutsideCI skips a test for want of a tool that .ci/run installs.
func skipOutsideCI(t *testing.T, reason string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatal(reason)
	}
	t.Skip(reason)
}

// A process is a running command whose output can be read meanwhile.
type process struct {
	t     *testing.T
	cmd   *exec.Cmd
	log   string
	ended chan struct{}
}

func start(t *testing.T, cmd *exec.Cmd) *process {
	t.Helper()
	log, err := os.CreateTemp(scratch, "output-")
	check(t, err)
	cmd.Stdout, cmd.Stderr = log, log
	check(t, cmd.Start())
	check(t, log.Close())
	p := &process{t: t, cmd: cmd, log: log.Name(), ended: make(chan struct{})}
	go func() {
		_ = cmd.Wait()
		close(p.ended)
	}()
	t.Cleanup(func() {
		_ = cmd.Process.Signal(syscall.SIGTERM)
		<-p.ended
	})
	return p
}

func (p *process) output() string { return read(p.t, p.log) }

// await waits, while the process runs, until ready returns true.
func (p *process) await(what string, ready func() bool) {
	p.t.Helper()
	for deadline := time.After(patience); !ready(); {
		select {
		case <-p.ended:
			p.t.Fatalf("%v ended before %s:\n%s", p.cmd.Args, what, p.output())
		case <-deadline:
			p.t.Fatalf("%v: gave up waiting for %s:\n%s", p.cmd.Args, what, p.output())
		case <-time.After(50 * time.Millisecond):
		}
	}
}

// exits waits for the end, which must have this code, and returns the output.
func (p *process) exits(code int) string {
	p.t.Helper()
	<-p.ended
	if got := p.cmd.ProcessState.ExitCode(); got != code {
		p.t.Fatalf("%v exited with %d, want %d:\n%s", p.cmd.Args, got, code, p.output())
	}
	return p.output()
}

func succeed(t *testing.T, cmd *exec.Cmd) string {
	t.Helper()
	return start(t, cmd).exits(0)
}

// stop signals the process, and checks that all it had started ends too. It
// returns the names of those processes.
func (p *process) stop(signal os.Signal, code int) (names string) {
	p.t.Helper()
	family := descendants(p.cmd.Process.Pid)
	check(p.t, p.cmd.Process.Signal(signal))
	p.exits(code)
	deadline := time.Now().Add(time.Minute)
	for pid, name := range family {
		names += name + " "
		for now, _ := processStatus(pid); now == name; now, _ = processStatus(pid) {
			if time.Now().After(deadline) {
				p.t.Errorf("%v left process %d (%s) behind", p.cmd.Args, pid, name)
				break
			}
			time.Sleep(50 * time.Millisecond)
		}
	}
	return names
}

// processStatus returns no name for a process that has ended, or without /proc.
func processStatus(pid int) (name string, parent int) {
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	if err != nil || len(stat) == 0 {
		return "", 0
	}
	open, closed := bytes.IndexByte(stat, '('), bytes.LastIndexByte(stat, ')')
	var state string
	if _, err := fmt.Sscan(string(stat[closed+1:]), &state, &parent); err != nil || state == "Z" {
		return "", 0
	}
	return string(stat[open+1 : closed]), parent
}

func descendants(root int) map[int]string {
	names, parents := map[int]string{}, map[int]int{}
	entries, _ := os.ReadDir("/proc")
	for _, entry := range entries {
		if pid, err := strconv.Atoi(entry.Name()); err == nil {
			names[pid], parents[pid] = processStatus(pid)
		}
	}
	family := map[int]string{}
	for pid, name := range names {
		for ancestor := parents[pid]; ancestor != 0; ancestor = parents[ancestor] {
			if ancestor == root {
				family[pid] = name
			}
		}
	}
	return family
}

// writeNotebook makes a notebook of code cells as plain GoNB would save it.
func writeNotebook(t *testing.T, path string, sources ...string) {
	t.Helper()
	var cells []map[string]any
	for i, source := range sources {
		cells = append(cells, map[string]any{
			"cell_type": "code", "id": fmt.Sprint("cell-", i), "source": source,
			"metadata": struct{}{}, "outputs": []string{}, "execution_count": nil,
		})
	}
	content, err := json.Marshal(map[string]any{
		"cells": cells, "nbformat": 4, "nbformat_minor": 5,
		"metadata": map[string]any{"kernelspec": map[string]string{"name": "gonb", "display_name": "Go (gonb)", "language": "go"}},
	})
	check(t, err)
	write(t, path, string(content))
}

// importingCell needs the library, and prints importedFact.
const (
	importingCell = "import \"pushsum/pkg/graphs\"\n%%\nfmt.Println(\"vertices:\", graphs.Torus(5, 6, 7).N())"
	importedFact  = "vertices: 210"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	check(t, err)
	return string(content)
}

func write(t *testing.T, path, content string) {
	t.Helper()
	check(t, os.MkdirAll(filepath.Dir(path), 0o755))
	check(t, os.WriteFile(path, []byte(content), 0o755))
}

func exists(path ...string) bool {
	_, err := os.Stat(filepath.Join(path...))
	return err == nil
}

func wantAll(t *testing.T, text string, pieces ...string) {
	t.Helper()
	for _, piece := range pieces {
		if !strings.Contains(text, piece) {
			t.Errorf("want %q in:\n%.3000s", piece, text)
		}
	}
}

func wantNone(t *testing.T, text string, pieces ...string) {
	t.Helper()
	for _, piece := range pieces {
		if at := strings.Index(text, piece); at >= 0 {
			t.Errorf("want no %q in: …%.300s", piece, text[max(0, at-100):])
		}
	}
}

// readyCache returns the user's cache folder, with all that `run` needs in it.
func readyCache(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	writeNotebook(t, filepath.Join(dir, "empty.ipynb"), "")
	succeed(t, pushsum(t, dir, "run", "empty.ipynb"))
	if cache := os.Getenv("PUSHSUM_CACHE"); cache != "" {
		return cache
	}
	base, err := os.UserCacheDir()
	check(t, err)
	return filepath.Join(base, "pushsum")
}

// cachedFile returns a file of the set-up, such as ("goimports-*", "goimports").
func cachedFile(t *testing.T, part, name string) string {
	t.Helper()
	matches, _ := filepath.Glob(filepath.Join(readyCache(t), part, "ready", name))
	if len(matches) == 0 {
		t.Fatalf("the cache has no %s/ready/%s", part, name)
	}
	return matches[0]
}

// withOwnSettings gives a command the user's set-up, but not the user's JupyterLab settings.
func withOwnSettings(t *testing.T, cmd *exec.Cmd) *exec.Cmd {
	t.Helper()
	cache := t.TempDir()
	parts, _ := filepath.Glob(filepath.Join(readyCache(t), "*-*"))
	for _, part := range parts {
		check(t, os.Symlink(part, filepath.Join(cache, filepath.Base(part))))
	}
	return withEnv(cmd, "PUSHSUM_CACHE="+cache)
}
