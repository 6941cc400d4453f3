//go:build linux || darwin

package main

import (
	"strings"
	"testing"
)

func TestAStatementAboveTheMarkerIsFound(t *testing.T) {
	for source, want := range map[string]string{
		"fmt.Println(1)": "no %%. Put a line with %% above line 1",
		"%env A b\nimport \"fmt\"\n\nx := 1\nf(x)":      "above line 4",
		"for i := range 3 {\n\tf(i)\n}\nfunc f(int) {}": "above line 1",
		"var a = 1\nb := 2\n%% --flag\nf(a, b)":         "Line 2 is a statement, but stands above %%",
		"fucn f() {}":                                   "",
		"func f() {\n}\n}":                              "",
		"%%\nif true {\n}\n}\nf()":                      "",
	} {
		got := newHistory().mistake(cell{source, 1}, "main.go:3:1: expected declaration, found x")
		if !strings.Contains(got, want) || (want == "") != (got == "") {
			t.Errorf("%q: got %q, want %q", source, got, want)
		}
	}
}

func TestANameFromBelowAMarkerIsTracedToItsCell(t *testing.T) {
	h := newHistory()
	h.remember(cell{"var kept = 1\n%%\na, ρ := 1, 2\n!ls\nvar b int\ntype c int\nother = 3\nif inner := 1; true {}", 3})
	h.remember(cell{"%main\nb := 1", 5})
	h.remember(cell{"%%\nown := 1", 6})
	for name, want := range map[string]string{
		"a": "cell [3]", "ρ": "var ρ = …", "c": "cell [3]", "b": "cell [5]",
		"kept": "", "other": "", "inner": "", "own": "", "a.Field": "",
	} {
		got := h.mistake(cell{"", 6}, "./main.go:9:2: undefined: "+name+"\n")
		if !strings.Contains(got, want) || (want == "") != (got == "") {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}
