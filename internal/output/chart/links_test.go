package chart

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/plot/vg"
)

func TestWidthsAreReadableAtAnyRatio(t *testing.T) {
	for _, ratio := range []float64{1.01, 100, 1e6, 1e150} {
		widths := linkWidths([]Link{{Weight: 1}, {Weight: math.Sqrt(ratio)}, {Weight: ratio}})
		if !(widths[0] >= 1 && widths[0] < widths[1] && widths[1] < widths[2] && widths[2] <= 4) {
			t.Errorf("the ratio %v gives the widths %v", ratio, widths)
		}
	}
}

func TestEveryShadeOfALinkShowsOnWhite(t *testing.T) {
	for unit := 0.0; unit <= 1; unit += 1.0 / 64 {
		c := shadeOn(embers, unit)
		if luma := 0.299*float64(c.R) + 0.587*float64(c.G) + 0.114*float64(c.B); !(luma <= 180) {
			t.Errorf("the colour at %v is %v", unit, c)
		}
	}
}

func TestOppositeArcsLieApartAndTheHighestOnTop(t *testing.T) {
	net := &Network{Directed: true, Links: []Link{{0, 1, 1e6}, {1, 0, 1}, {1, 2, 1}, {2, 0, 1}}, LinkShades: []float64{0.9, 0, math.NaN(), -0.1}}
	links := newPanel(Chart{Network: net}, typesetter{}).shadedLinks([]vg.Point{{}, {X: 100}, {Y: 100}}, 1)
	back, top := links[2], links[3]
	if apart := back.to.Y - top.from.Y; !(apart > (back.width+top.width)/2) {
		t.Errorf("the arcs %v and %v overlap", back, top)
	}
	if haloed := slices.IndexFunc(links, func(l shadedLink) bool { return l.halo > 0 }); haloed != 3 || top.unit != 1 {
		t.Errorf("the highest alone should have a halo, and come last: %v", links)
	}
}
