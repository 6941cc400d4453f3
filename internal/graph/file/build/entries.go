package build

import (
	"math"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/adjacency"
)

// AddUpEntries leaves one link for each place in a sparse matrix, so that its
// symmetry can be judged. Values add up, as in SciPy. Entries without a value
// only mark their place, unless the option sum counts them.
func (b *Builder) AddUpEntries() {
	if len(b.Links) == 0 {
		return
	}
	adjacency.SortPairs(b.Links, b.N, Link.ends)
	counted := b.Options.Sum && b.Options.Weight == "" && !b.Options.Inverse
	kept := b.Links[:0]
	for _, l := range b.Links {
		if counted && math.IsNaN(l.weight) {
			l.weight = 1
		}
		last := len(kept) - 1
		// The option unweighted will overwrite a count, so those repeats are left for Finish to count.
		if last < 0 || kept[last].From != l.From || kept[last].To != l.To || counted && b.Options.Unweighted {
			kept = append(kept, l)
		} else {
			kept[last].weight += l.weight
		}
	}
	switch repeats := len(b.Links) - len(kept); {
	case repeats == 0:
	case math.IsNaN(kept[0].weight) || b.Options.Unweighted:
		b.Notef("merged %s", printable.Count(repeats, "repeated edge"))
	default:
		b.Notef("added up the weights of %s", printable.Count(repeats, "repeated edge"))
	}
	b.Links = kept
}

// Reweigh gives a link another weight.
func (b *Builder) Reweigh(link int, weight float64) { b.Links[link].weight = weight }
