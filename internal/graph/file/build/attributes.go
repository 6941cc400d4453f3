package build

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/file/scan"
)

// ParseWeight reads a weight with a decimal point.
func ParseWeight(text string) (float64, error) {
	if weight, ok := scan.ParseNumber(strings.TrimSpace(text)); ok {
		return weight, nil
	}
	return 0, ErrBadWeight(text)
}

// ErrBadWeight is the error for a weight that is no number.
func ErrBadWeight(text string) error {
	return Ask(fmt.Errorf("the weight %s is not a finite number without digit grouping", scan.Quote(text)), Unweighted())
}

// weightLike are edge attributes that some programs use for weights.
var weightLike = []string{"value", "weights", "capacity", "strength", "label"}

// An AttributeReader picks the weight out of an edge's named attributes.
type AttributeReader struct {
	Options Options
	passed  string // a numeric attribute that may have been meant as the weight
}

// Read sets weight if the attribute is the one that holds it.
func (r *AttributeReader) Read(name, value string, weight *float64) (err error) {
	switch {
	case r.Options.Unweighted:
	case strings.EqualFold(name, cmp.Or(r.Options.Weight, "weight")):
		if *weight = NoWeight; !isMissing(value) {
			*weight, err = ParseWeight(value)
		}
	case r.passed == "" && (slices.Contains(weightLike, strings.ToLower(name)) || IsDistance(name)):
		if _, numeric := scan.ParseNumber(value); numeric {
			r.passed = name
		}
	}
	return err
}

// isMissing recognises the NaN that igraph and pandas write for an attribute that an edge lacks.
func isMissing(value string) bool {
	return strings.EqualFold(strings.TrimLeft(strings.TrimSpace(value), "+-"), "nan")
}

// Note reports an attribute that was passed over, if the edges have no weights.
func (r *AttributeReader) Note(b *Builder) {
	switch {
	case r.passed == "" || slices.ContainsFunc(b.Links, func(l Link) bool { return !math.IsNaN(l.weight) }):
	case IsDistance(r.passed):
		b.Notef("ignored the edges' attribute %s, as a distance is no strength; the option inverse:%s favours the short edges, and weight:%[2]s the long ones",
			scan.Quote(r.passed), r.passed)
	default:
		b.Notef("ignored the edges' attribute %q; the option weight:%s reads it as their weights", r.passed, r.passed)
	}
}

// NoteArrowless reports arcs whose drawing hides their direction. yEd saves every graph as directed.
func (b *Builder) NoteArrowless(arcs int) {
	if arcs > 0 && !b.Options.Undirected && !b.Options.Directed {
		b.Notef("kept the direction of %s drawn without one; the option undirected drops all directions", printable.Count(arcs, "arc"))
	}
}
