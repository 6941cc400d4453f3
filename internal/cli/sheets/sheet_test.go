package sheets

import (
	"strings"
	"testing"
)

// In this notebook, "secret" stands wherever an answer can hide.
const solved = `{"nbformat": 4, "nbformat_minor": 5,
"metadata": {"kernelspec": {"language": "go"}, "widgets": {"state": "secret"}, "course": 12345678901234567890},
"cells": [
 {"cell_type": "markdown", "metadata": {}, "source": "ξ < 1 ![](attachment:the%20task.png)\nBEGIN SOLUTION\n![](attachment:b.png)\nEND SOLUTION",
  "attachments": {"the task.png": {"image/png": "drawing"}, "b.png": {"image/png": "secret"}}},
 {"cell_type": "code", "metadata": {"nbgrader": {"solution": true}}, "execution_count": 1, "outputs": [],
  "source": ["func f() string {\n", "\t// BEGIN SOLUTION\n", "\treturn \"secret\"\n", "\t// END SOLUTION\n", "}"]},
 {"cell_type": "code", "metadata": {"nbgrader": {"grade": true, "points": 1.0}}, "execution_count": 2,
  "outputs": [{"output_type": "stream", "name": "stdout", "text": "secret"}], "source": "check(f)"},
 {"cell_type": "markdown", "metadata": {"nbgrader": {"grade": true, "solution": true}}, "source": "secret"}
]}`

func TestSheetKeepsTheTaskAndNoAnswer(t *testing.T) {
	sheet, err := makeSheet([]byte(solved))
	must(t, err)
	content, err := sheet.encode()
	must(t, err)
	if strings.Contains(string(content), "secret") {
		t.Errorf("an answer is left in\n%s", content)
	}
	for _, want := range []string{"ξ < 1", "drawing", "12345678901234567890", codeStub, "check(f)", `"execution_count": null`} {
		if !strings.Contains(string(content), want) {
			t.Errorf("%q is missing from\n%s", want, content)
		}
	}
	for i, want := range [][2]any{{nil, nil}, {false, nil}, {false, false}, {false, nil}} {
		metadata := sheet.cells[i].child("metadata")
		if got := [2]any{metadata["deletable"], metadata["editable"]}; got != want {
			t.Errorf("cell %d: deletable and editable are %v, want %v", i+1, got, want)
		}
	}
}

func TestBadNotebooksAreRefused(t *testing.T) {
	const head = `{"nbformat": 4, "metadata": {}, "cells": `
	for content, want := range map[string]string{
		"":                "a JSON file",
		solved[:200]:      "a JSON file",
		"null":            "format 4",
		"[]":              "format 4",
		`{"nbformat": 3}`: "format 4",
		head + `[7]}`:     "cell 1 lacks",
		head + `[{"cell_type": "code", "metadata": {}, "source": [1]}]}`: "cell 1 lacks",
		head + `[]}`: "no solution to remove",
		strings.Replace(solved, `"go"`, `"python"`, 1):    "a notebook in python",
		strings.Replace(solved, "// END SOLUTION", "", 1): "cell 2, line 2: BEGIN SOLUTION has no END",
	} {
		if _, err := makeSheet([]byte(content)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q: got %v, want %q", content, err, want)
		}
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestBrokenJSONIsNamedWithItsLine(t *testing.T) {
	for content, want := range map[string]string{"{\n\"cells\": [],\n}": "line 3: invalid character '}'", "": "line 1: unexpected end"} {
		if _, err := makeSheet([]byte(content)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
}
