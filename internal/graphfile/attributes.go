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

// parseNumber reads a finite decimal number, and none of Go's other spellings.
func parseNumber(text string) (float64, bool) {
	if text == "" {
		return 0, false
	}
	for _, c := range []byte(text) {
		if (c < '0' || c > '9') && !strings.ContainsRune("+-.eE", rune(c)) {
			return 0, false
		}
	}
	value, err := strconv.ParseFloat(text, 64)
	if err == nil && value == 0 && strings.ContainsAny(text[:strings.IndexAny(text+"e", "eE")], "123456789") {
		return math.Copysign(math.SmallestNonzeroFloat64, value), true // too small, but not zero
	}
	return value, err == nil
}

func parseWeight(text string) (float64, error) {
	if weight, ok := parseNumber(strings.TrimSpace(text)); ok {
		return weight, nil
	}
	return 0, errBadWeight(text)
}

func errBadWeight(text string) error {
	return fmt.Errorf("the weight %s is not a finite number without digit grouping; the option unweighted ignores weights", quote(text))
}

// weightLike are edge attributes that some programs use for weights.
var weightLike = []string{"value", "weights", "capacity", "strength", "cost", "label"}

// An attributeReader picks the weight out of an edge's named attributes.
type attributeReader struct {
	options Options
	passed  string // a numeric attribute that may have been meant as the weight
}

// read sets weight if the attribute is the one that holds it.
func (r *attributeReader) read(name, value string, weight *float64) (err error) {
	switch {
	case r.options.Unweighted:
	case strings.EqualFold(name, cmp.Or(r.options.Weight, "weight")):
		*weight, err = parseWeight(value)
	case r.passed == "" && slices.Contains(weightLike, strings.ToLower(name)):
		if _, numeric := parseNumber(value); numeric {
			r.passed = name
		}
	}
	return err
}

func (r *attributeReader) note(b *builder) {
	if r.passed != "" && !slices.ContainsFunc(b.links, func(l link) bool { return !math.IsNaN(l.weight) }) {
		b.notef("ignored the edges' attribute %q; the option weight:%s reads it as their weights", r.passed, r.passed)
	}
}

// declarations tracks the vertices of a format that declares them, where an
// edge may come before its ends.
type declarations struct {
	lines  map[int]int // of the first edge at each vertex not yet declared
	order  []int32
	labels []string // in the order of declaration
}

func (d *declarations) declare(b *builder, id string) (int, error) {
	known := b.n
	v, err := b.vertex(id)
	if err != nil {
		return 0, err
	}
	if _, awaited := d.lines[v]; v < known && !awaited {
		return 0, fmt.Errorf("the node %s is declared twice", quote(id))
	}
	delete(d.lines, v)
	d.order, d.labels = append(d.order, int32(v)), append(d.labels, "")
	return len(d.order) - 1, nil
}

func (d *declarations) ends(b *builder, source, target string, line int) (ends [2]int, err error) {
	for i, id := range [2]string{source, target} {
		known := b.n
		if ends[i], err = b.vertex(id); err != nil {
			return ends, err
		}
		if b.n > known {
			if d.lines == nil {
				d.lines = map[int]int{}
			}
			d.lines[ends[i]] = line
		}
	}
	return ends, nil
}

// apply numbers the vertices in the order of their declarations, leaving out
// those at the places for which skip holds, and names them.
func (d *declarations) apply(b *builder, skip func(place int) bool) error {
	for v := range b.n {
		if line, awaited := d.lines[v]; awaited {
			return errorAt(line, "an edge ends at %s, which is not declared as a node", quote(b.names[v]))
		}
	}
	target := make([]int32, b.n)
	var ids, labels []string
	for place, v := range d.order {
		if skip == nil || !skip(place) {
			target[v] = int32(len(ids))
			ids, labels = append(ids, b.names[v]), append(labels, d.labels[place])
		}
	}
	b.renumber(target, chooseNames(ids, labels))
	return nil
}

var serialID = &pattern{source: `^(n?\d+(::)?)+$`}

// chooseNames prefers labels to ids that only count, if the labels tell all vertices apart.
func chooseNames(ids, labels []string) []string {
	seen := map[string]bool{"": true}
	for v, id := range ids {
		labels[v] = strings.Clone(norm.NFC.String(labels[v]))
		if seen[labels[v]] || len(labels[v]) > MaxName || !serialID.matches(id) {
			return ids
		}
		seen[labels[v]] = true
	}
	return labels
}

// noteArrowless reports arcs whose drawing hides their direction. yEd saves every graph as directed.
func (b *builder) noteArrowless(arcs int) {
	if arcs > 0 && !b.options.Undirected && !b.options.Directed {
		b.notef("kept the direction of %s drawn without one; the option undirected drops all directions", count(arcs, "arc"))
	}
}
