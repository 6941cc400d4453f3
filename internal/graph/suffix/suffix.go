// Package suffix knows the endings that any graph's spec may have. It knows no
// graphs, so a cell that only shows a table links none.
package suffix

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"pushsum/internal/base/printable"
)

// These say that a graph is another's largest component, or transitive on the user's word.
const Largest, Transitive = "+largest", "+transitive"

// These change a graph's edges. A list follows each.
const Weights, Add, Remove = "+weights:", "+add:", "+remove:"

// Cut splits off the last suffix of a spec, if it is one that any graph may have.
func Cut(spec string) (rest, suffix string, found bool) {
	for plus := len(spec); ; {
		if plus = strings.LastIndexByte(spec[:plus], '+'); plus < 0 {
			return spec, "", false
		}
		suffix = spec[plus:]
		if len(suffix) > 1 && suffix[1] >= '0' && suffix[1] <= '9' { // a number's own sign, as in 1e+06
			continue
		}
		if suffix == Largest || suffix == Transitive || isEdit(suffix) {
			return spec[:plus], suffix, true
		}
		return spec, "", false
	}
}

// Trim returns a spec without the suffixes that any graph may have.
func Trim(spec string) string {
	for found := true; found; {
		spec, _, found = Cut(spec)
	}
	return spec
}

func isEdit(suffix string) bool {
	for _, start := range [...]string{Weights, Add, Remove} {
		if strings.HasPrefix(suffix, start) {
			return !strings.ContainsAny(suffix, `#/\`) // with these it is a part of a file's path
		}
	}
	return false
}

// AppendNumber writes x exactly, and with no plus sign, which in a spec begins a suffix.
func AppendNumber(text []byte, x float64) []byte {
	switch size := math.Abs(x); {
	case size < 1:
		return strconv.AppendFloat(text, x, 'g', -1, 64)
	case size < 1e21:
		return strconv.AppendFloat(text, x, 'f', -1, 64)
	}
	return append(text, strings.Replace(strconv.FormatFloat(x, 'g', -1, 64), "+", "", 1)...)
}

// Shorten cuts a text to limit characters. In an edited graph's spec it cuts
// each long part, as one cut in the middle would hide what was done to the graph.
func Shorten(spec string, limit int) string {
	const leastRoom = 16
	var parts []string // last first
	base, edited := spec, false
	for len(spec) > limit && len(parts) < limit/leastRoom {
		rest, suffix, found := Cut(base)
		if !found {
			break
		}
		base, parts, edited = rest, append(parts, suffix), edited || isEdit(suffix)
	}
	if !edited || utf8.RuneCountInString(spec) <= limit {
		return printable.ShortenTo(spec, limit)
	}
	parts = append(parts, base)
	slices.Reverse(parts)
	// Short parts stay whole, and the long ones share the room that is left.
	share, room, long := limit/len(parts), limit, 0
	for _, part := range parts {
		if letters := utf8.RuneCountInString(part); letters <= share {
			room -= letters
		} else {
			long++
		}
	}
	for i, part := range parts {
		parts[i] = printable.ShortenTo(part, room/long)
	}
	return strings.Join(parts, "")
}
