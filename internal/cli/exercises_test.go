package cli

import (
	"os"
	"strings"
	"testing"
)

func TestExercisesKeepsAStudentsWork(t *testing.T) {
	const (
		solved = `{"nbformat": 4, "metadata": {}, "cells": [{"cell_type": "markdown", "metadata": {},
			"source": "Why?\nBEGIN SOLUTION\nBecause.\nEND SOLUTION"}]}`
		solution, sheet = "notebooks/solutions/a.ipynb", "notebooks/exercises/a.ipynb"
	)
	t.Chdir(t.TempDir())
	if err := os.MkdirAll("notebooks/solutions", 0o755); err != nil {
		t.Fatal(err)
	}
	worked := strings.Replace(solved, "Because.", "My answer.", 1)
	for _, step := range []struct {
		path, content string // written before the command
		flags         string
		code          int
		said, inSheet string
	}{
		{"", "", "", 1, "no .ipynb file", ""},
		{solution, solved, "--check", 1, "is missing", ""},
		{"", "", "", 0, "Wrote " + sheet, "YOUR ANSWER HERE"},
		{"", "", "--check", 0, "is up to date", "Why?"},
		{solution, strings.Replace(solved, "Why?", "How?", 1), "--check", 1, "older than its solution", "Why?"},
		{"", "", "", 0, "Wrote", "How?"},
		{sheet, worked, "", 1, "--force", "My answer."},
		{"", "", "--force --check", 2, "cannot go with", "My answer."},
		{"", "", "--out=", 2, "--out needs", "My answer."},
		{"", "", "--out elsewhere " + solution, 0, "Wrote elsewhere/a.ipynb", "My answer."},
		{"", "", "--force --out notebooks/solutions", 1, "would overwrite the solution", "My answer."},
		{"", "", "--force", 0, "Wrote", "YOUR ANSWER HERE"},
	} {
		if step.path != "" {
			if err := os.WriteFile(step.path, []byte(step.content), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		var said strings.Builder
		code := Main(t.Context(), Environment{Stdout: &said, Stderr: &said}, strings.Fields("exercises "+step.flags))
		content, _ := os.ReadFile(sheet)
		if code != step.code || !strings.Contains(said.String(), step.said) || !strings.Contains(string(content), step.inSheet) {
			t.Fatalf("step %+v: exit %d, said %q, and left the sheet\n%s", step, code, &said, content)
		}
	}
}
