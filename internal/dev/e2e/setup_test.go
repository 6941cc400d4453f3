//go:build linux || darwin

package e2e

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// offline returns variables that send Go's and pip's requests to a server which
// refuses them all, and which tells heard of each.
func offline(t *testing.T, heard func(*http.Request)) []string {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		heard(r)
		http.Error(w, "offline", http.StatusForbidden)
	}))
	t.Cleanup(server.Close)
	return []string{"GOPROXY=" + server.URL, "PIP_INDEX_URL=" + server.URL, "PIP_EXTRA_INDEX_URL=" + server.URL, "PIP_FIND_LINKS=" + t.TempDir()}
}

func TestSetUpSurvivesInterruptionAndRivalryThenWorksOffline(t *testing.T) {
	dir, cache := t.TempDir(), filepath.Join(t.TempDir(), "a cache")
	writeNotebook(t, filepath.Join(dir, "cell.ipynb"), importingCell)
	run := func(out string, variables ...string) *process {
		return start(t, withEnv(pushsum(t, dir, "run", "--out", out, "cell.ipynb"), append(variables, "PUSHSUM_CACHE="+cache)...))
	}
	inCache := func(pattern string) []string {
		matches, _ := filepath.Glob(filepath.Join(cache, pattern))
		return matches
	}

	for _, blow := range []struct {
		signal os.Signal
		code   int
	}{{os.Interrupt, 130}, {os.Kill, -1}} {
		p := run("unused")
		p.await("the environment was half made", func() bool { return len(inCache("jupyter-*/build-*/bin/pip")) > 0 })
		p.stop(blow.signal, blow.code)
		if ready := inCache("jupyter-*/ready"); len(ready) > 0 {
			t.Fatalf("after %v, %s claims to be ready", blow.signal, ready)
		}
	}

	first, second := run("first"), run("second")
	wantAll(t, first.exits(0)+second.exits(0), "waiting for another pushsum", "installing JupyterLab")
	if environments := inCache("jupyter-*/build-*"); len(environments) != 1 {
		t.Errorf("want one environment, have %q", environments)
	}
	if built := inCache("gopls-*"); len(built) > 0 {
		t.Errorf("run built %s, which only completion needs", built)
	}

	said := run("third", offline(t, func(r *http.Request) { t.Errorf("the second time asked for %s", r.URL) })...).exits(0)
	wantNone(t, said, "installing", "building")
	for _, out := range []string{"first", "second", "third"} {
		wantAll(t, read(t, dir, out, "cell.ipynb"), importedFact)
	}
}

func TestWithoutAPrivateJupyter(t *testing.T) {
	python := cachedFile(t, "jupyter-*", "bin/python")
	dir, cache, bin := t.TempDir(), t.TempDir(), t.TempDir()
	writeNotebook(t, filepath.Join(dir, "cell.ipynb"), importingCell)
	run := func(code int, variables ...string) string {
		return start(t, withEnv(pushsum(t, dir, "run", "cell.ipynb"), append(variables, "PUSHSUM_CACHE="+cache, "PATH="+bin)...)).exits(code)
	}

	wantAll(t, run(1), "there is no go command on PATH")
	goPath, err := exec.LookPath("go")
	check(t, err)
	check(t, os.Symlink(goPath, filepath.Join(bin, "go")))
	wantAll(t, run(1), "needs Python 3.10 or later", "no python3 on PATH", "no jupyter command on PATH")

	write(t, filepath.Join(bin, "python3"), "#!/bin/sh\necho 3 8 /usr/bin/python3.8\n")
	wantAll(t, run(1), "needs Python 3.10 or later, and python3 is 3.8")

	write(t, filepath.Join(bin, "python3"), fmt.Sprintf("#!/bin/sh\nexec '%s' \"$@\"\n", python))
	write(t, filepath.Join(bin, "jupyter"), fmt.Sprintf("#!/bin/sh\nexec '%s' -m jupyter \"$@\"\n", python))
	noPyPI := offline(t, func(*http.Request) {})[1:]
	wantAll(t, run(0, noPyPI...), "pip could not install", "using the Jupyter on PATH")
	wantAll(t, read(t, dir, "out", "cell.ipynb"), importedFact)
}

func TestKernelJoinsTheUsersJupyter(t *testing.T) {
	python := cachedFile(t, "jupyter-*", "bin/python")
	dir, data := t.TempDir(), filepath.Join(t.TempDir(), "own jupyter")
	const ownKernel = `{"argv": ["gonb", "--kernel", "{connection_file}"], "display_name": "Go (gonb)", "language": "go"}`
	write(t, filepath.Join(data, "kernels", "gonb", "kernel.json"), ownKernel)
	for range 2 { // the second time is an update
		wantAll(t, succeed(t, withEnv(pushsum(t, dir, "kernel"), "JUPYTER_DATA_DIR="+data)), "Go (pushsum)")
	}
	if read(t, data, "kernels", "gonb", "kernel.json") != ownKernel {
		t.Error("the user's GoNB kernel was changed")
	}
	spec := read(t, data, "kernels", "gonb-pushsum", "kernel.json")
	if cache, _, _ := strings.Cut(python, "jupyter-"); strings.Contains(spec, cache) {
		t.Errorf("the kernel depends on the cache:\n%s", spec)
	}

	writeNotebook(t, filepath.Join(dir, "cell.ipynb"), importingCell)
	nbconvert := inDir(dir, python, "-m", "nbconvert", "--execute", "--to=markdown", "--stdout",
		"--ExecutePreprocessor.kernel_name=gonb-pushsum", "cell.ipynb")
	said := succeed(t, withEnv(nbconvert, "JUPYTER_DATA_DIR="+data, "JUPYTER_CONFIG_DIR="+data))
	wantAll(t, said, importedFact)
	wantNone(t, said, "goexec.go")
}
