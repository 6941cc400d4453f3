package sheets

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func put(t *testing.T, path, content string) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o755))
	must(t, os.WriteFile(path, []byte(content), 0o644))
}

func edit(t *testing.T, path, old, replacement string) {
	t.Helper()
	content, err := os.ReadFile(path)
	must(t, err)
	if !strings.Contains(string(content), old) {
		t.Fatalf("%s lacks %q", path, old)
	}
	put(t, path, strings.ReplaceAll(string(content), old, replacement))
}

func TestDriftIsFound(t *testing.T) {
	const solution, sheet = "course/week1/a.ipynb", "course/sheets/week1/a.ipynb"
	for _, c := range []struct {
		name, path, old, replacement string
		want                         State
	}{
		{"another answer", solution, "secret", "better", Current},
		{"a run", sheet, `"execution_count": null`, `"execution_count": 3`, Current},
		{"a save in JupyterLab", sheet, `"points": 1.0`, `"points": 1`, Current},
		{"another check", solution, "check(f)", "check(f, 2)", Stale},
		{"other points", solution, `"points": 1.0`, `"points": 2`, Stale},
		{"another picture", solution, "drawing", "sketch", Stale},
		{"a student's work", sheet, codeStub, "return mine", Edited},
		{"a broken file", sheet, "{", "", Edited},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			put(t, solution, solved)
			put(t, "course/.ipynb_checkpoints/a.ipynb", "")
			planned := func(want State) Sheet {
				t.Helper()
				plan, err := Plan([]string{"course"}, "course/sheets")
				must(t, err)
				if len(plan) != 1 || plan[0].Path != filepath.FromSlash(sheet) {
					t.Fatalf("planned %d sheets, want only %s", len(plan), sheet)
				}
				if plan[0].State != want {
					t.Fatalf("the sheet is %s, want %s", plan[0].State, want)
				}
				return plan[0]
			}
			must(t, planned(Missing).Write())
			edit(t, c.path, c.old, c.replacement)
			must(t, planned(c.want).Write())
			planned(Current)
		})
	}
}

func TestBadPlansAreRefused(t *testing.T) {
	t.Chdir(t.TempDir())
	put(t, "one/a.ipynb", solved)
	put(t, "two/a.ipynb", solved)
	put(t, "none/notes.txt", "")
	must(t, os.Symlink("one", "link"))
	must(t, os.MkdirAll("taken/a.ipynb", 0o755))
	for _, c := range []struct{ names, out, want string }{
		{"one", "one", "would overwrite the solution"},
		{"one/a.ipynb", "link", "would overwrite the solution"},
		{"one two", "out", "would both become"},
		{"three", "out", `there is no "three"`},
		{"none", "out", "no .ipynb file"},
		{"none/notes.txt", "out", "not a Jupyter notebook"},
		{"one", "taken", "not a regular file"},
	} {
		if _, err := Plan(strings.Fields(c.names), c.out); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s into %s: got %v, want %q", c.names, c.out, err, c.want)
		}
	}
}
