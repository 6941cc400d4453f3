package jupyter

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"pushsum/internal/cli/parameters"
)

const taggedCell = `{"cell_type": "code", "metadata": {"tags": ["parameters"]}, "source": ["// inputs\n", "var graphSpec = \"\""]}`

func editOf(t *testing.T, cells, graph string) (*edit, error) {
	t.Helper()
	path, err := filepath.Abs("notebooks/a.ipynb")
	must(t, err)
	must(t, writeFile(path, []byte(`{"nbformat": 4, "cells": [`+cells+`]}`), 0o644))
	return planEdit(task{Source: path}, []parameters.Setting{{Name: "graph", Value: graph}})
}

func TestAFileIsNamedFromTheCurrentFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	here, err := os.Getwd()
	must(t, err)
	must(t, writeFile("a+b.csv", nil, 0o644))
	for value, want := range map[string]string{
		"file:a+b.csv":                  "file:" + here + "/a+b.csv",
		"file:a+b.csv#1+directed":       "file:" + here + "/a+b.csv#1+directed",
		"file:../datasets/sensors.csv":  "file:../datasets/sensors.csv",
		"file:" + here + "/a+b.csv+add": "file:" + here + "/a+b.csv+add",
		"a+b.csv":                       "a+b.csv",
	} {
		got, err := editOf(t, `{"cell_type": "markdown", "source": "Text"}, `+taggedCell, value)
		must(t, err)
		if want := (edit{1, fmt.Sprintf("// inputs\nvar graphSpec = %q", want)}); *got != want {
			t.Errorf("%s gives %+v, want %+v", value, *got, want)
		}
	}
}

func TestANotebookNeedsOneCellOfParameters(t *testing.T) {
	t.Chdir(t.TempDir())
	for cells, want := range map[string]string{
		`{"cell_type": "code", "source": "var graph = \"\""}`: `no code cell has the tag "parameters"`,
		taggedCell + "," + taggedCell:                         "two cells have the tag",
		`{"cell_type": "code", "source": 7}`:                  "not a valid notebook",
	} {
		_, err := editOf(t, cells, "petersen")
		wantError(t, err, want)
	}
}
