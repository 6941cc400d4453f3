package jupyter

import (
	"strings"
	"testing"
)

func enterFolderOfNotebooks(t *testing.T) {
	t.Chdir(t.TempDir())
	const notebook = `{"nbformat": 4}`
	for name, content := range map[string]string{
		"all/a.ipynb": notebook, "all/exercises/b.ipynb": notebook, "all/solutions/b.ipynb": notebook,
		"all/.ipynb_checkpoints/a-checkpoint.ipynb": notebook, "all/notes.txt": "notes", "none/plan.json": `{"seed": 1}`,
		"python.ipynb": `{"nbformat": 4, "metadata": {"kernelspec": {"language": "python"}}}`,
	} {
		must(t, writeFile(name, []byte(content), 0o644))
	}
}

func TestEachNotebookGetsItsOwnOutput(t *testing.T) {
	enterFolderOfNotebooks(t)
	for _, c := range []struct{ names, out, want string }{
		{"all", "out", "out/a out/exercises/b out/solutions/b"},
		{"all/exercises/b.ipynb all/a.ipynb ./all/a.ipynb", "out", "out/b out/a"},
		{"all/exercises/b.ipynb all/solutions/b.ipynb", "out", "out/exercises/b out/solutions/b"},
		{"all", "all/solutions", "all/solutions/a all/solutions/exercises/b"},
	} {
		tasks, err := planTasks(strings.Fields(c.names), c.out)
		must(t, err)
		var outputs []string
		for _, task := range tasks {
			outputs = append(outputs, relativeToHere(task.Output))
		}
		if got := strings.Join(outputs, " "); got != c.want {
			t.Errorf("%s goes to %s, want %s", c.names, got, c.want)
		}
	}
}

func TestWrongNotebooksAreRefused(t *testing.T) {
	enterFolderOfNotebooks(t)
	for name, want := range map[string]string{
		"missing.ipynb":  `there is no notebook "missing.ipynb"`,
		"none":           `no .ipynb file in "none"`,
		"all/notes.txt":  "not a Jupyter notebook",
		"none/plan.json": "no nbformat field",
		"python.ipynb":   "a notebook in python",
		"all/a.ipynb":    "would overwrite all/a.ipynb",
		"/dev/null":      "neither a notebook nor a folder",
	} {
		_, err := planTasks([]string{name}, "all")
		wantError(t, err, want)
	}
}
