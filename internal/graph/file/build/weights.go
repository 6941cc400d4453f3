package build

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/adjacency"
	"pushsum/internal/graph/file/scan"
)

// settleWeights gives every link a weight. Those of loops do not matter, as loops are dropped.
func (b *Builder) settleWeights() error {
	missing := 0
	for i, l := range b.Links {
		switch {
		case b.Options.Unweighted || math.IsNaN(l.weight):
			b.Links[i].weight = 1
			missing++
		case l.From == l.To:
		case l.weight == 0 && b.Options.Inverse:
			return Ask(scan.ErrorAt(int(l.line), "the distance 0 has no inverse"), Unweighted())
		case l.weight == 0:
		case l.weight < 0:
			return Ask(scan.ErrorAt(int(l.line), "the weight %v is negative, but weights set how often a neighbour is chosen", l.weight), Unweighted())
		case l.weight < minWeight || l.weight > maxWeight:
			return Ask(scan.ErrorAt(int(l.line), "the weight %v is outside the range from %v to %v", l.weight, minWeight, maxWeight), Unweighted())
		case b.Options.Inverse:
			b.Links[i].weight = 1 / l.weight
		}
	}
	switch {
	case missing == 0:
	case missing < len(b.Links):
		b.Notef("gave weight 1 to %s that had none", printable.Count(missing, "edge"))
	case b.Options.Weight != "":
		return fmt.Errorf("no edge has the attribute %s", scan.Quote(b.Options.Weight))
	case b.Options.Inverse:
		return errors.New("the edges have no weights to invert; name their column or attribute, as in inverse:length")
	}
	return nil
}

// dropZeros removes the edges that would never be chosen. Their vertices stay.
func (b *Builder) dropZeros() error {
	given := len(b.Links)
	joins := func(l Link) bool { return l.From != l.To }
	hadEdges := slices.ContainsFunc(b.Links, joins)
	if b.Links = slices.DeleteFunc(b.Links, func(l Link) bool { return l.weight == 0 }); len(b.Links) < given {
		b.Notef("dropped %s of weight 0", printable.Count(given-len(b.Links), "edge"))
	}
	if hadEdges && !slices.ContainsFunc(b.Links, joins) {
		return Ask(errors.New("every weight is 0, which leaves no edge"), Unweighted())
	}
	return nil
}

// settleRepeats adds up repeated edges if asked to, and otherwise checks that
// they agree, so that merging them loses nothing.
func (b *Builder) settleRepeats(directed bool) error {
	unequal := slices.ContainsFunc(b.Links, func(l Link) bool { return l.weight != b.Links[0].weight })
	if len(b.Links) == 0 || !unequal && !b.Options.Sum {
		return nil
	}
	ends := func(l Link) (from, to int) {
		if !directed && l.From > l.To {
			return int(l.To), int(l.From)
		}
		return int(l.From), int(l.To)
	}
	pair := func(l Link) (both [2]int) {
		both[0], both[1] = ends(l)
		return both
	}
	adjacency.SortPairs(b.Links, b.N, ends)
	kept := b.Links[:1]
	for _, l := range b.Links[1:] {
		last := &kept[len(kept)-1]
		switch {
		case pair(l) != pair(*last) || l.From == l.To:
		case b.Options.Sum:
			last.weight += l.weight
			continue
		case l.weight != last.weight:
			return b.conflict(*last, l)
		}
		kept = append(kept, l)
	}
	if summed := len(b.Links) - len(kept); summed > 0 {
		b.Notef("added up the weights of %s", printable.Count(summed, "repeated edge"))
	}
	b.Links = kept
	return nil
}

func (b *Builder) conflict(first, second Link) error {
	choices := []Choice{Offer("add them up", "sum"), Unweighted()}
	if first.From != second.From {
		choices = slices.Insert(choices, 0, Offer("keep both directions", "directed"))
	}
	given, earlier := second.weight, first.weight
	if b.Options.Inverse {
		given, earlier = 1/given, 1/earlier
	}
	return Ask(scan.ErrorAt(int(second.line), "the edge from %s to %s has weight %.15g here but %.15g at line %d",
		b.name(second.From), b.name(second.To), given, earlier, first.line), choices...)
}
