package sheets

import (
	"fmt"
	"go/scanner"
	"go/token"
	"regexp"
	"strings"

	"pushsum/internal/base/printable"
)

const (
	solution = "SOLUTION"

	codePrompt = "// YOUR CODE HERE"
	codeStub   = "panic(show.ErrNotAttempted)"
	textPrompt = "YOUR ANSWER HERE"
)

// As in nbgrader, a marker counts anywhere in a line, whatever the comment sign.
var marker = regexp.MustCompile(`(BEGIN|END) (SOLUTION|HIDDEN TESTS|MARK SCHEME)`)

// removeRegions takes the marked regions out of a cell's source, and puts a stub
// in the place of each solution. It also says which kinds of region it found.
func removeRegions(source string, isCode bool) (string, map[string]bool, error) {
	var (
		kept     []string
		found    = map[string]bool{}
		open     string
		openedAt int
	)
	for i, line := range strings.Split(source, "\n") {
		match := marker.FindStringSubmatch(line)
		switch {
		case match == nil:
			if meant := meantMarker(line, isCode); meant != "" {
				return "", nil, fmt.Errorf("line %d: %q is not a marker, but looks like one; write %s, or else reword it", i+1, printable.Shorten(strings.TrimSpace(line)), meant)
			}
			if open == "" {
				kept = append(kept, line)
			}
		case match[1] == "END" && match[2] == open:
			open = ""
		case open != "":
			return "", nil, fmt.Errorf("line %d: %s comes before the END %s that line %d needs", i+1, match[0], open, openedAt)
		case match[1] == "END":
			return "", nil, fmt.Errorf("line %d: %s has no BEGIN %s before it", i+1, match[0], match[2])
		default:
			open, openedAt = match[2], i+1
			found[open] = true
			if open == solution {
				indent := line[:len(line)-len(strings.TrimLeft(line, " \t"))]
				for _, stubLine := range stub(isCode, strings.Join(kept, "\n")) {
					kept = append(kept, indent+stubLine)
				}
			}
		}
	}
	if open != "" {
		return "", nil, fmt.Errorf("line %d: BEGIN %s has no END %s in its cell", openedAt, open, open)
	}
	return strings.Join(kept, "\n"), found, nil
}

// stub returns the lines that stand for a solution which follows this text.
func stub(isCode bool, before string) []string {
	switch {
	case !isCode:
		return []string{textPrompt}
	case inBraces(before):
		return []string{codePrompt, codeStub}
	}
	// Among declarations a statement would not compile, and after %% it would fail the cell.
	return []string{codePrompt}
}

// inBraces reports whether Go source ends with a brace still open.
func inBraces(source string) bool {
	var tokens scanner.Scanner
	tokens.Init(token.NewFileSet().AddFile("", -1, len(source)), []byte(source), nil, 0)
	for depth := 0; ; {
		switch _, next, _ := tokens.Scan(); next {
		case token.LBRACE:
			depth++
		case token.RBRACE:
			depth--
		case token.EOF:
			return depth > 0
		}
	}
}
