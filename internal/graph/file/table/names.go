package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"pushsum/internal/base/spreadsheet"
	"pushsum/internal/graph/adjacency"
	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/file/scan"
)

var (
	// notAName matches what is left of other notations when they are split into cells.
	notAName      = &scan.Pattern{Source: `^(<?[-=]+>?|[→↔–]|\[\d+|\d+[:;,\]]|\{\}|\{'.*:.*\})$`}
	missingValues = []string{"nan", "na", "n/a", "null", "none", "inf", "-inf", "infinity", "-infinity", "?", "<na>", `\n`}
)

// A vertexReader turns cells into vertices.
type vertexReader struct {
	*build.Builder
	separator byte
	lines     []int32 // where each vertex first appears
}

func (vr *vertexReader) read(name string, r scan.Row) (int, error) {
	if vr.separator != scan.Blanks && strings.HasPrefix(name, "'") && spreadsheet.Guard(name[1:]) == name {
		name = name[1:] // the apostrophe only kept it text in a spreadsheet
	}
	v, err := vr.Vertex(name)
	if err != nil || v < len(vr.lines) {
		return v, err
	}
	vr.lines = append(vr.lines, int32(r.Line))
	if err := checkName(name); err != nil {
		return 0, fmt.Errorf("in %s, %w", scan.Quote(r.Text), err)
	}
	return v, nil
}

// checkName refuses a cell that is the trace of a fault, not a vertex.
func checkName(name string) error {
	switch {
	case scan.StartsWithSheetError(name):
		return fmt.Errorf("%s is a spreadsheet's error, not a vertex", scan.Quote(name))
	case strings.ContainsFunc(name, func(r rune) bool { return r < ' ' || r == 0x7f }):
		return fmt.Errorf("the name %s holds a line break, a tab or another control character", scan.Quote(name))
	case !scan.IsDigits(name) && notAName.Matches(name):
		return fmt.Errorf("%s is not a vertex; write each edge as two names and an optional weight, with one kind of separator", scan.Quote(name))
	}
	return nil
}

// wholeNumber returns the id that a name such as 12, 12.0 or 1.2e+01 spells.
func wholeNumber(name string) (int64, bool) {
	if id, err := strconv.ParseInt(name, 10, 64); err == nil {
		return id, true
	}
	value, ok := scan.ParseNumber(name)
	// Without a point or a signed exponent, 12e3 is more likely a hexadecimal address.
	return int64(value), ok && value == math.Trunc(value) && math.Abs(value) < 1<<53 && strings.ContainsAny(name, ".+")
}

// orderNames sorts the vertices of an edge list by id if all have one, and
// otherwise leaves them in order of appearance. lines holds where each first appears.
func orderNames(b *build.Builder, lines []int32) error {
	ids := make([]int64, b.N)
	var words []int
	for v, name := range b.Names {
		var ok bool
		if ids[v], ok = wholeNumber(name); !ok {
			words = append(words, v)
		}
	}
	if len(words) > 0 {
		noteLookalikes(b, lines)
		return checkStrayWords(b, words, lines)
	}
	order := orderOf(ids)
	target, names := make([]int32, b.N), make([]string, 0, b.N)
	for i, v := range order {
		name := b.Names[v]
		if i == 0 || ids[order[i-1]] != ids[v] {
			if !scan.IsDigits(name) && !mayBeDistinct(name) {
				name = strconv.FormatInt(ids[v], 10)
			}
			names = append(names, name)
		} else if earlier := order[i-1]; mayBeDistinct(name) || mayBeDistinct(b.Names[earlier]) {
			return scan.ErrorAt(int(lines[v]), "%s here and %s on line %d may be one vertex or two; spell each id one way",
				scan.Quote(name), scan.Quote(b.Names[earlier]), lines[earlier])
		}
		target[v] = int32(len(names) - 1)
	}
	b.Renumber(target, names)
	return nil
}

// orderOf returns the vertices by increasing id, and those of one id as they came.
func orderOf(ids []int64) []int32 {
	order := make([]int32, len(ids))
	for v := range order {
		order[v] = int32(v)
	}
	if len(ids) > 0 && slices.Min(ids) >= 0 && slices.Max(ids) < 8*int64(len(ids)) {
		adjacency.SortPairs(order, int(slices.Max(ids))+1, func(v int32) (int, int) { return int(ids[v]), 0 })
	} else {
		slices.SortFunc(order, func(v, w int32) int { return cmp.Or(cmp.Compare(ids[v], ids[w]), int(v-w)) })
	}
	return order
}

// mayBeDistinct holds for 01, which may be a code, and 1.000, which may be a thousand.
func mayBeDistinct(name string) bool {
	return scan.IsDigits(name) && len(name) > 1 && name[0] == '0' || maybeThousands.Matches(name)
}

// checkStrayWords looks at the names that are not ids, if they are few among many that are.
func checkStrayWords(b *build.Builder, words []int, lines []int32) error {
	if 2*len(words) > b.N {
		return nil
	}
	for _, v := range words {
		if slices.Contains(missingValues, strings.ToLower(b.Names[v])) {
			return scan.ErrorAt(int(lines[v]), "%s stands for a missing value, where the other vertices are numbers", scan.Quote(b.Names[v]))
		}
	}
	if v := int32(words[0]); len(words) == 1 && b.N > 3 && !b.Options.NoHeader && !scan.IsNumeric(b.Names[v]) {
		first := slices.IndexFunc(b.Links, func(l build.Link) bool { return l.From == v || l.To == v })
		once := !slices.ContainsFunc(b.Links[first+1:], func(l build.Link) bool { return l.From == v || l.To == v })
		if first >= 0 && once && b.Links[first].From == v && (first == 0 || first == len(b.Links)-1) {
			return build.Ask(scan.ErrorAt(int(lines[v]), "%s is the only vertex that is not a number, so this line may be a title or a total that should be removed",
				scan.Quote(b.Names[v])), build.Offer("read it as an edge", "noheader"))
		}
	}
	b.Notef("most vertices are whole numbers, but %s on line %d is not", scan.Quote(b.Names[words[0]]), lines[words[0]])
	return nil
}

// noteLookalikes reports the first two names that may be one name typed in two ways.
func noteLookalikes(b *build.Builder, lines []int32) {
	variants := map[string]int{} // only names that folding changes, which are few or all
	for v, name := range b.Names {
		folded, _, _ := strings.Cut(norm.NFKC.String(name), " # ")
		folded = strings.ToLower(strings.TrimRight(folded, "."))
		if folded == name {
			continue
		}
		other, found := b.Find(folded)
		if !found {
			other, found = variants[folded]
		}
		if found {
			b.Notef("kept %s on line %d and %s on line %d as two vertices, though they look alike",
				scan.Quote(b.Names[other]), lines[other], scan.Quote(name), lines[v])
			return
		}
		variants[folded] = v
	}
}
