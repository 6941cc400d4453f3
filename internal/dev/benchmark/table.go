package main

import (
	"math"
	"strconv"
	"strings"

	"pushsum/internal/numeric/spacing"
)

// A table is a header and its rows.
type table [][]string

func (t *table) add(cells ...string) { *t = append(*t, cells) }

// String returns the table in Markdown.
func (t table) String() string {
	var text strings.Builder
	for r, cells := range t {
		text.WriteString("| " + strings.Join(cells, " | ") + " |\n")
		if r == 0 {
			text.WriteString(strings.Repeat("|---", len(cells)) + "|\n")
		}
	}
	return text.String()
}

// figure writes a number with three significant digits and no exponent.
func figure(x float64) string {
	return strconv.FormatFloat(spacing.Round(x, 3), 'f', -1, 64)
}

func duration(seconds float64) string {
	for _, unit := range []string{"s", "ms", "µs"} {
		if math.Abs(seconds) >= 1 {
			return figure(seconds) + " " + unit
		}
		seconds *= 1000
	}
	return figure(seconds) + " ns"
}

func mebibytes(bytes float64) string {
	if bytes == 0 {
		return "unknown"
	}
	return figure(bytes/(1<<20)) + " MiB"
}

func met(ok bool) string {
	if ok {
		return "yes"
	}
	return "**no**"
}
