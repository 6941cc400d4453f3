package jupyter

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"pushsum/internal/cli/notebookfile"
	"pushsum/internal/cli/parameters"
)

// An edit replaces one cell's source before the notebook runs.
type edit struct {
	Cell   int    `json:"cell"`
	Source string `json:"source"`
}

// planEdit works out the cell of parameters that a notebook runs with.
func planEdit(t task, settings []parameters.Setting) (*edit, error) {
	content, err := os.ReadFile(t.Source)
	if err != nil {
		return nil, err
	}
	var notebook struct {
		Cells []struct {
			Type     string `json:"cell_type"`
			Metadata struct{ Tags []string }
			Source   any
		}
	}
	if err := json.Unmarshal(content, &notebook); err != nil {
		return nil, fmt.Errorf("it is not a valid notebook: %w", err)
	}
	var found *edit
	for i, cell := range notebook.Cells {
		source, isText := notebookfile.Text(cell.Source)
		if !isText {
			return nil, fmt.Errorf("it is not a valid notebook: the source of cell %d is not text", i+1)
		}
		if cell.Type != "code" || !slices.Contains(cell.Metadata.Tags, parameters.Tag) {
			continue
		}
		if found != nil {
			return nil, fmt.Errorf("two cells have the tag %q, but only one may", parameters.Tag)
		}
		found = &edit{Cell: i, Source: source}
	}
	if found == nil {
		return nil, fmt.Errorf("there is no parameter %q, as no code cell has the tag %q", settings[0].Name, parameters.Tag)
	}
	settings = slices.Clone(settings)
	for i, s := range settings {
		settings[i].Value = seenFrom(filepath.Dir(t.Source), s.Value)
	}
	found.Source, err = parameters.Set(found.Source, settings)
	return found, err
}

// seenFrom keeps a graph's file that was named from the current folder in
// reach of a notebook, which runs in its own.
func seenFrom(folder, value string) string {
	rest, isFile := strings.CutPrefix(value, "file:")
	here, err := os.Getwd()
	if !isFile || err != nil || here == folder || filepath.IsAbs(rest) {
		return value
	}
	// The path ends where its options start, and may itself hold their signs.
	for end := len(rest); end > 0; end = strings.LastIndexAny(rest[:end], "+#") {
		if exists(rest[:end]) {
			return "file:" + here + string(filepath.Separator) + rest
		}
	}
	return value
}
