package sheets

import (
	"strings"
	"testing"
)

func TestRegionsAreRemoved(t *testing.T) {
	for _, c := range []struct {
		name         string
		isCode       bool
		source, want string
	}{
		{"a body", true,
			"func f() int {\n\t// BEGIN SOLUTION\n\treturn 42\n\t// END SOLUTION\n}",
			"func f() int {\n\t// YOUR CODE HERE\n\tpanic(show.ErrNotAttempted)\n}"},
		{"any comment sign", true,
			"%%\nf := func() {\n  //### BEGIN SOLUTION ###\n  42\n  /* END SOLUTION */\n}\n",
			"%%\nf := func() {\n  // YOUR CODE HERE\n  panic(show.ErrNotAttempted)\n}\n"},
		{"a declaration, after braces that do not count", true,
			"func g() {}\nvar s = \"{\" // {\n// BEGIN SOLUTION\nfunc f() {\n// END SOLUTION",
			"func g() {}\nvar s = \"{\" // {\n// YOUR CODE HERE"},
		{"two answers in text", false,
			"a\n<!-- BEGIN SOLUTION -->\n42\n<!-- END SOLUTION -->\nb\nBEGIN SOLUTION\n42\nEND SOLUTION",
			"a\nYOUR ANSWER HERE\nb\nYOUR ANSWER HERE"},
		{"hidden tests", true, "a()\n// BEGIN HIDDEN TESTS\nb()\n// END HIDDEN TESTS\nc()", "a()\nc()"},
		{"a mark scheme", false, "Prove it.\n=== BEGIN MARK SCHEME ===\n42\n=== END MARK SCHEME ===", "Prove it."},
		{"prose", false, "Begin solutions with a sketch.", "Begin solutions with a sketch."},
	} {
		if got, _, err := removeRegions(c.source, c.isCode); got != c.want || err != nil {
			t.Errorf("%s: got %q and %v, want %q", c.name, got, err, c.want)
		}
	}
}

func TestMarkersThatCouldLeakAreRefused(t *testing.T) {
	for source, want := range map[string]string{
		"a\n// BEGIN SOLUTION\n42":                   "line 2: BEGIN SOLUTION has no END SOLUTION",
		"42\n// END SOLUTION":                        "line 2: END SOLUTION has no BEGIN SOLUTION",
		"// BEGIN SOLUTION\n// BEGIN SOLUTION":       "line 2: BEGIN SOLUTION comes before the END SOLUTION that line 1 needs",
		"// BEGIN SOLUTION\n// END HIDDEN TESTS":     "line 2: END HIDDEN TESTS comes before",
		"// begin solution\n42\n// end solution":     `line 1: "// begin solution" is not a marker`,
		"// BEGIN_SOLUTION\n42\n// END_SOLUTION":     "is not a marker",
		"// BEGIN HIDDEN TEST\n// END HIDDEN TEST":   "is not a marker",
		"<!-- BEGIN  SOLUTION -->\n42\nEND SOLUTION": "is not a marker",
	} {
		if _, _, err := removeRegions(source, true); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", source, err, want)
		}
	}
}
