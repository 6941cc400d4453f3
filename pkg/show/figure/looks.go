package figure

import (
	"fmt"
	"slices"

	"pushsum/internal/output/chart"
)

// nextLook tells a layer's i-th column from the others by more than colour,
// which may be taken by the groups, or lost in print.
func (b *builder) nextLook(l layer, i int, grouped bool) chart.Look {
	if l.points {
		b.scatter++
		return chart.Look{Points: true, Marker: b.scatter - 1}
	}
	look := chart.Look{Line: true, Dash: i}
	if grouped {
		look.Dash = b.lines
		b.lines++
	}
	if l.dashed {
		look.Dash = max(look.Dash, i+1)
	}
	return look
}

// ownColour gives a look the named group's colour, or else the first that is free.
// When none is left the series goes unnamed, rather than pass for another.
func (b *builder) ownColour(look chart.Look, group string) chart.Look {
	colour, known := b.groupColours[group]
	if owner, taken := b.taken[colour]; !known || taken && owner != group {
		for colour = b.firstFree; ; colour++ {
			if _, taken := b.taken[colour]; !taken {
				break
			}
		}
		b.firstFree = colour + 1
	}
	if colour >= chart.Colours {
		b.unnamed++
		look.Colour, look.Faint = chart.Grey, true
		return look
	}
	b.taken[colour] = group
	if group != "" {
		b.groupColours[group] = colour
	}
	look.Colour = colour
	return look
}

// crowdColour colours one of too many groups to name, without using a colour up.
func (b *builder) crowdColour(look chart.Look, group string) chart.Look {
	if _, known := b.crowdColours[group]; !known {
		b.crowdColours[group] = len(b.crowdColours) % chart.SafeColours
	}
	look.Colour, look.Faint = b.crowdColours[group], true
	return look
}

// addEntry names each colour once.
func (b *builder) addEntry(entry chart.Entry) {
	if !slices.ContainsFunc(b.Legend, func(e chart.Entry) bool { return e.Label == entry.Label && e.Look.Colour == entry.Look.Colour }) {
		b.Legend = append(b.Legend, entry)
	}
}

// finishLooks gives each further round of colours dashes and markers of its own,
// unless those already tell the layers apart, and counts the series with no name.
func (b *builder) finishLooks() {
	dashes, markers := map[int]bool{}, map[int]bool{}
	var looks []*chart.Look
	for i := range b.Series {
		look := &b.Series[i].Look
		if looks = append(looks, look); look.Line {
			dashes[look.Dash] = true
		} else {
			markers[look.Marker] = true
		}
	}
	for i := range b.Legend {
		looks = append(looks, &b.Legend[i].Look)
	}
	for _, look := range looks {
		round := max(0, look.Colour) / chart.SafeColours
		if len(dashes) == 1 {
			look.Dash += round
		}
		if len(markers) == 1 {
			look.Marker += round
		}
	}
	if b.unnamed > 0 {
		b.addEntry(chart.Entry{Label: fmt.Sprintf("(%d more in pale grey: too many to name)", b.unnamed)})
	}
}
