package format

import (
	"fmt"
	"iter"
	"math"
	"strconv"
	"strings"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/file/scan"
)

// contentLines yields the lines that are neither blank nor comments, trimmed, with their numbers.
func contentLines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.Lines(text) {
			number++
			if line = scan.Trim(line); line != "" && !scan.IsComment(line) && !yield(number, line) {
				return
			}
		}
	}
}

// cutWord splits a trimmed line after its first word.
func cutWord(line string) (word, rest string) {
	end := scan.CellEnd(line, 0, scan.Blanks)
	return line[:end], strings.TrimLeft(line[end:], " \t")
}

// parseCount reads a size in a header. One too large to hold is past every limit all the same.
func parseCount(word string) (int64, bool) {
	if !scan.IsDigits(word) {
		return 0, false
	}
	count, _ := strconv.ParseInt(word, 10, 64)
	return min(count, math.MaxInt64/2), true
}

// parseEnds is like build.ParseVertex, for both ends of an edge.
func parseEnds(source, target string, n int) (from, to int, err error) {
	if from, err = build.ParseVertex(source, n); err == nil {
		to, err = build.ParseVertex(target, n)
	}
	return from, to, err
}

// errEdgeCount is the error for a header that counts the edges wrongly.
func errEdgeCount(header string, claimed, listed int) error {
	cause := ""
	if listed < claimed {
		cause = "; the file is cut short, or the count is wrong"
	}
	return fmt.Errorf("the %s promises %s, but the graph has %d%s", header, printable.Count(claimed, "edge"), listed, cause)
}
