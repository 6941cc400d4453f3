package graphfile

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

var (
	// notAName matches what is left of other notations when they are split into cells.
	notAName      = &pattern{source: `^(<?[-=]+>?|[→↔–]|\[\d+|\d+[:;,\]]|\{\}|\{'.*:.*\})$`}
	missingValues = []string{"nan", "na", "n/a", "null", "none", "inf", "-inf", "infinity", "-infinity", "?", "<na>", `\n`}
)

// checkName refuses a cell that is the trace of a fault, not a vertex.
func checkName(name string) error {
	switch {
	case startsWithSheetError(name):
		return fmt.Errorf("%s is a spreadsheet's error, not a vertex", quote(name))
	case strings.ContainsFunc(name, func(r rune) bool { return r < ' ' || r == 0x7f }):
		return fmt.Errorf("the name %s holds a line break, a tab or another control character", quote(name))
	case !isDigits(name) && notAName.matches(name):
		return fmt.Errorf("%s is not a vertex; write each edge as two names and an optional weight, with one kind of separator", quote(name))
	}
	return nil
}

func isDigits(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}

// wholeNumber returns the id that a name such as 12, 12.0 or 1.2e+01 spells.
func wholeNumber(name string) (int64, bool) {
	if id, err := strconv.ParseInt(name, 10, 64); err == nil {
		return id, true
	}
	value, ok := parseNumber(name)
	// Without a point or a signed exponent, 12e3 is more likely a hexadecimal address.
	return int64(value), ok && value == math.Trunc(value) && math.Abs(value) < 1<<53 && strings.ContainsAny(name, ".+")
}

// orderNames sorts the vertices of an edge list by id if all have one, and
// otherwise leaves them in order of appearance. lines holds where each first appears.
func orderNames(b *builder, lines []int32) error {
	ids := make([]int64, b.n)
	var words []int
	for v, name := range b.names {
		var ok bool
		if ids[v], ok = wholeNumber(name); !ok {
			words = append(words, v)
		}
	}
	if len(words) > 0 {
		noteLookalikes(b, lines)
		return checkStrayWords(b, words, lines)
	}
	order := make([]int32, b.n)
	for v := range order {
		order[v] = int32(v)
	}
	slices.SortFunc(order, func(v, w int32) int { return cmp.Or(cmp.Compare(ids[v], ids[w]), int(v-w)) })
	target, names := make([]int32, b.n), make([]string, 0, b.n)
	for i, v := range order {
		name := b.names[v]
		if i == 0 || ids[order[i-1]] != ids[v] {
			if !mayBeDistinct(name) {
				name = strconv.FormatInt(ids[v], 10)
			}
			names = append(names, name)
		} else if earlier := order[i-1]; mayBeDistinct(name) || mayBeDistinct(b.names[earlier]) {
			return errorAt(int(lines[v]), "%s here and %s on line %d may be one vertex or two; spell each id one way",
				quote(name), quote(b.names[earlier]), lines[earlier])
		}
		target[v] = int32(len(names) - 1)
	}
	b.renumber(target, names)
	return nil
}

// mayBeDistinct holds for 01, which may be a code, and 1.000, which may be a thousand.
func mayBeDistinct(name string) bool {
	return isDigits(name) && len(name) > 1 && name[0] == '0' || maybeThousands.matches(name)
}

// checkStrayWords looks at the names that are not ids, if they are few among many that are.
func checkStrayWords(b *builder, words []int, lines []int32) error {
	if 2*len(words) > b.n {
		return nil
	}
	for _, v := range words {
		if slices.Contains(missingValues, strings.ToLower(b.names[v])) {
			return errorAt(int(lines[v]), "%s stands for a missing value, where the other vertices are numbers", quote(b.names[v]))
		}
	}
	if v := int32(words[0]); len(words) == 1 && b.n > 3 && !b.options.NoHeader && !isNumeric(b.names[v]) {
		first := slices.IndexFunc(b.links, func(l link) bool { return l.from == v || l.to == v })
		once := !slices.ContainsFunc(b.links[first+1:], func(l link) bool { return l.from == v || l.to == v })
		if once && b.links[first].from == v && (first == 0 || first == len(b.links)-1) {
			return errorAt(int(lines[v]), "%s is the only vertex that is not a number, so this may be a title or a total; "+
				"remove the line, or give the option noheader to read it as an edge", quote(b.names[v]))
		}
	}
	b.notef("most vertices are whole numbers, but %s on line %d is not", quote(b.names[words[0]]), lines[words[0]])
	return nil
}

// noteLookalikes reports the first two names that may be one name typed in two ways.
func noteLookalikes(b *builder, lines []int32) {
	variants := map[string]int{} // only names that folding changes, which are few or all
	for v, name := range b.names {
		folded, _, _ := strings.Cut(norm.NFKC.String(name), " # ")
		folded = strings.ToLower(strings.TrimRight(folded, "."))
		if folded == name {
			continue
		}
		other, found := b.index[folded]
		if !found {
			other, found = variants[folded]
		}
		if found {
			b.notef("kept %s on line %d and %s on line %d as two vertices, though they look alike",
				quote(b.names[other]), lines[other], quote(name), lines[v])
			return
		}
		variants[folded] = v
	}
}
