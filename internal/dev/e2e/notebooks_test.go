//go:build linux || darwin

package e2e

import (
	"encoding/json"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pushsum/internal/cli/jupyter"
)

// shippedNotebooks lists the notebooks by their paths under notebooks/.
func shippedNotebooks(t *testing.T) (names []string) {
	t.Helper()
	for _, path := range embeddedFiles(t) {
		if name, ok := strings.CutPrefix(path, "notebooks/"); ok && filepath.Ext(name) == ".ipynb" {
			names = append(names, name)
		}
	}
	if len(names) == 0 {
		t.Fatal("the binary carries no notebook")
	}
	return names
}

func TestTheBinaryCarriesEveryCommittedFile(t *testing.T) {
	names, err := inDir(inClone(t), "git", "ls-files", "notebooks", "datasets").Output()
	if err != nil {
		skipOutsideCI(t, "needs git and a git repository")
	}
	embedded := embeddedFiles(t)
	for line := range strings.Lines(string(names)) {
		if name := strings.TrimSpace(line); !slices.Contains(embedded, name) {
			t.Errorf("the binary lacks %s; add it to the embed patterns in main.go", name)
		}
	}
}

// checkExecuted wants every cell of a notebook to have run in the toolkit's kernel.
func checkExecuted(t *testing.T, content string) {
	t.Helper()
	var notebook struct {
		Metadata struct{ Kernelspec struct{ Name string } }
		Cells    []struct {
			Type   string `json:"cell_type"`
			Count  int    `json:"execution_count"`
			Source []string
		}
	}
	check(t, json.Unmarshal([]byte(content), &notebook))
	if name := notebook.Metadata.Kernelspec.Name; name != jupyter.KernelName {
		t.Errorf("its kernel is %q, want %q", name, jupyter.KernelName)
	}
	for i, cell := range notebook.Cells {
		if cell.Type == "code" && len(cell.Source) > 0 && cell.Count == 0 {
			t.Errorf("cell %d has not run", i+1)
		}
	}
}

// brokenFormula finds MathML that a browser does not know, or that has TeX left in it.
var brokenFormula = regexp.MustCompile(`<\w+:math\b|<m[ino]\b[^>]*>[^<]*\\[^<]*`)

// The notebooks run outside the clone, so they can use nothing that the binary lacks.
func TestEveryNotebookRuns(t *testing.T) {
	dir := t.TempDir()
	t.Log("\n" + succeed(t, pushsum(t, dir, "run")))
	for _, name := range shippedNotebooks(t) {
		t.Run(name, func(t *testing.T) {
			checkExecuted(t, read(t, dir, "out", name))
			page := strings.TrimSuffix(name, ".ipynb") + ".html"
			wantAll(t, read(t, dir, "out", page), "highlight hl-go")
			wantAll(t, read(t, dir, "out", "index.html"), `href="`+page+`"`)
			checkLinks(t, filepath.Join(dir, "out", page))
			if formula := brokenFormula.FindString(read(t, dir, "out", page)); formula != "" {
				t.Errorf("without a network, a formula shows as %s", formula)
			}
		})
	}
}

// `go run . run --refresh` mends most of what this finds.
func TestNotebooksAreStoredClean(t *testing.T) {
	const largest = 500 << 10
	machinePath := regexp.MustCompile(`[^\w+/.~-]/(home|Users|root|tmp|work|var/folders)/\w+`)
	for _, name := range shippedNotebooks(t) {
		t.Run(name, func(t *testing.T) {
			content := read(t, inClone(t, "notebooks", name))
			if len(content) > largest {
				t.Errorf("it has %d bytes, want at most %d", len(content), largest)
			}
			if path := machinePath.FindString(content); path != "" {
				t.Errorf("it holds the path %s", path[1:])
			}
			wantNone(t, content, "iopub.", "pushsum-progress", `\operatorname`) // GitHub does not render the last
			if !strings.HasPrefix(name, "exercises/") {
				checkExecuted(t, content)
			}
		})
	}
}
