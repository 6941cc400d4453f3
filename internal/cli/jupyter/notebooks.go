package jupyter

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"pushsum/internal/cli/notebookfile"
)

// A task is one notebook to run.
type task struct {
	Label  string `json:"label"`  // as the user would name it
	Source string `json:"source"` // absolute
	Output string `json:"output"` // absolute, without .ipynb or .html
	Edit   *edit  `json:"edit"`   // nil to run it as it is
}

// planTasks finds the notebooks that names stand for, and gives each its own
// place under out. Those in a named folder keep their places within it.
func planTasks(names []string, out string) ([]task, error) {
	out, err := filepath.Abs(out)
	if err != nil {
		return nil, err
	}
	var tasks []task
	for _, name := range names {
		found, err := findNotebooks(name, out)
		if err != nil {
			return nil, err
		}
		for _, t := range found {
			if !slices.ContainsFunc(tasks, func(other task) bool { return other.Source == t.Source }) {
				tasks = append(tasks, t)
			}
		}
	}
	separateNamesakes(tasks)
	for i, t := range tasks {
		if err := checkNotebook(t); err != nil {
			return nil, err
		}
		tasks[i].Output = filepath.Join(out, strings.TrimSuffix(t.Output, ".ipynb"))
		for _, other := range tasks {
			if notebookfile.Same(tasks[i].Output+".ipynb", other.Source) {
				return nil, fmt.Errorf("the output would overwrite %s; choose another --out (--refresh is what updates a notebook in place)", other.Label)
			}
		}
	}
	return tasks, nil
}

// findNotebooks returns tasks whose outputs are still relative.
func findNotebooks(name, out string) ([]task, error) {
	source, err := filepath.Abs(name)
	if err != nil {
		return nil, err
	}
	info, err := os.Stat(source)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("there is no notebook %q", name)
	case err != nil:
		return nil, err
	case info.Mode().IsRegular():
		return []task{{Label: name, Source: source, Output: filepath.Base(source)}}, nil
	case !info.IsDir():
		return nil, fmt.Errorf("%q is neither a notebook nor a folder", name)
	}
	found, err := notebookfile.Under(source, name, func(relative string) bool { return filepath.Join(source, relative) == out })
	var tasks []task
	for _, relative := range found {
		tasks = append(tasks, task{Label: filepath.Join(name, relative), Source: filepath.Join(source, relative), Output: relative})
	}
	return tasks, err
}

// separateNamesakes places the outputs as the sources are placed under their
// common folder, if two would otherwise share a file.
func separateNamesakes(tasks []task) {
	outputs := map[string]bool{}
	for _, t := range tasks {
		outputs[t.Output] = true
	}
	if len(outputs) == len(tasks) {
		return
	}
	common := filepath.Dir(tasks[0].Source)
	for _, t := range tasks {
		for !within(common, t.Source) {
			common = filepath.Dir(common)
		}
	}
	for i, t := range tasks {
		tasks[i].Output = strings.TrimPrefix(t.Source, common)
	}
}

// within says whether an absolute path is dir or lies under it.
func within(dir, path string) bool {
	relative, err := filepath.Rel(dir, path)
	return err == nil && filepath.IsLocal(relative)
}

// checkNotebook refuses a wrong file before any time goes into the set-up.
func checkNotebook(t task) error {
	file, err := os.Open(t.Source)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	var notebook struct {
		Format   int `json:"nbformat"`
		Metadata struct{ Kernelspec struct{ Language string } }
	}
	if err := json.NewDecoder(file).Decode(&notebook); err != nil {
		return fmt.Errorf("%q is not a Jupyter notebook, which is a JSON file: %w", t.Label, err)
	}
	if notebook.Format == 0 {
		return fmt.Errorf("%q is not a Jupyter notebook: it has no nbformat field", t.Label)
	}
	if language := notebook.Metadata.Kernelspec.Language; language != "" && !strings.EqualFold(language, "go") {
		return fmt.Errorf("%q is a notebook in %s; only Go notebooks can be run", t.Label, language)
	}
	return nil
}
