package sheets

import (
	"strings"
	"testing"

	"pushsum/internal/dev/testkit"
)

func TestMisspeltMarkersAreKnownForWhatTheyMean(t *testing.T) {
	for want, lines := range map[string][]string{
		"BEGIN SOLUTION": {
			"// Begin solution 2", "// SOLUTION BEGIN", "//BEGINSOLUTION", "/* beginSolution */", "# begin solution", "### Begin Solution ###",
			"Begin solution", "<!-- solution: start -->", "// START SOLUTION", "// BEGIN SOLUTOIN", "// BEGN SOLUTON", "// Being solution",
			"// BEGIN\u00a0SOLUTION", "// BEGIN\tSOLUTION", "// B\u0415GIN SOLUTION", "// BEGIN SOLU\u200bTION", "// begin solution (b)", "// Begin solution 1.2a\r",
			"// begin solution for exercise 3", "// Exercise 2: begin solution", "// begin solution by halving the bracket", "// start soln torusGap",
			"// The solution starts here.", "// Beginning of the solution", "// SOLUTION START do not hand out", "// BEGIN ANSWER", "// SOLUTION",
			"x := 1 // begin solution", "// ---- begin-solution ----", "// Start solution: it bisects", "% begin solution", " * begin solution",
		},
		"END SOLUTION": {
			"// End solution 2", "// SOLUTION END", "// end of solution", "// END OF THE SOLUTION", "// EDN SOLUTION", "<!--end solution-->",
			"// </solution>", "// /solution", "</solution>", "// STOP SOLUTION", "} // Solution ends",
		},
		"BEGIN HIDDEN TESTS": {"// BEGIN HIDDEN TEST", "// Hidden tests begin", "// begin hiden tests 2", "// BEGIN HIDDEN", "// HIDDEN TESTS", "// BEGIN_HIDDEN_TESTS"},
		"END HIDDEN TESTS":   {"// End of hidden tests", "// HIDDEN TESTS END"},
		"BEGIN MARK SCHEME":  {"=== Begin marking scheme ===", "<!-- BEGIN MARKSCHEME -->"},
		"END MARK SCHEME":    {"=== MARK SCHEME END ==="},
	} {
		for _, line := range lines {
			for _, isCode := range []bool{true, false} {
				if got := meantMarker(line, isCode); got != want {
					t.Errorf("%q was taken for %q, want %s", line, got, want)
				}
			}
		}
	}
	if got := meantMarker("**Begin solution 2**", false); got != "BEGIN SOLUTION" {
		t.Errorf("a marker in bold was taken for %q", got)
	}
}

func TestEveryOneSlipInAMarkerIsCaught(t *testing.T) {
	for _, right := range []string{"BEGIN SOLUTION", "BEGIN HIDDEN TESTS", "BEGIN MARK SCHEME"} {
		for i := range len(right) - 1 {
			before, letter, next, after := right[:i], right[i:i+1], right[i+1:i+2], right[i+2:]
			for _, typed := range []string{next, next + letter, "X" + next, letter + letter + next} {
				for _, line := range []string{before + typed + after, strings.ToLower(before + typed + after)} {
					if meantMarker("// "+line, true) != right {
						t.Errorf("%q passes", line)
					}
				}
			}
		}
	}
}

func TestOrdinaryLinesAreNoMarkers(t *testing.T) {
	for isCode, lines := range map[bool][]string{
		true: {
			"// The solution begins with a sort.", "// Start the solution at zero.", "// One solution", "// find solution", "// send solution",
			"// star solution", "// Solution: bisect.", "// In the end, the solution is positive.", "// Start your solution here.", "// end resolution",
			"// The hidden tests use a larger graph.", "// solution ends up negative", "start := solution", "end := solution[0]", "endSolution(x)",
			"return solution, end", "\tsolution", "", "%%", "// open question: is the solution unique?", "// Begin with the closed-form solution.",
			"// closed solution", "// The equation has an open solution set.",
		},
		false: {
			"## Solution", "**Solution.**", "Begin solutions with a sketch.", "Begin your answer below.", "The solutions are at the end.",
			"## Question and answer", "End the solution with a check of its units.", "See https://example.org/solutions.", "YOUR ANSWER HERE",
			"Before you begin, answer this.", "In the end, answer the question.",
		},
	} {
		for _, line := range lines {
			if got := meantMarker(line, isCode); got != "" {
				t.Errorf("%q was taken for %s", line, got)
			}
		}
	}
}

func TestAMisspeltMarkerIsNamedWithItsPlace(t *testing.T) {
	_, err := makeSheet([]byte(`{"nbformat": 4, "metadata": {}, "cells": [
		{"cell_type": "code", "metadata": {}, "source": "// BEGIN SOLUTION\n// END SOLUTION"},
		{"cell_type": "markdown", "metadata": {}, "source": "Why?\n<!-- Begin solution 2 -->\n42\n<!-- End solution 2 -->"}]}`))
	testkit.Refused(t, err, `cell 2, line 2: "<!-- Begin solution 2 -->" is not a marker`, "write BEGIN SOLUTION")
}
