package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	// calloutMargin is kept free above and below a drawing, for the names of its outermost vertices.
	calloutMargin = 1.5 * tickSize
	// maxCalloutWidth is where a chosen name is cut short.
	maxCalloutWidth = 130
)

// A callout is a name in a box, with a line to its vertex.
type callout struct {
	nameTag
	vertex vg.Point
}

// drawCallouts rings the chosen vertices, and names each at the end of a line.
func (p panel) drawCallouts(c draw.Canvas, points []vg.Point, radius vg.Length) {
	net := p.Network
	ring := max(radius+0.6, 3.6)
	callouts := p.t.placeCallouts(points, net.Names, net.Chosen, ring, c.Rectangle)
	for _, out := range callouts {
		line := []vg.Point{out.vertex, out.centre}
		c.StrokeLines(draw.LineStyle{Color: color.White, Width: 2}, line) // sets it apart from the edges
		c.StrokeLines(draw.LineStyle{Color: ink, Width: 0.8}, line)
	}
	disc := func(colour color.Color, radius vg.Length, v int) {
		c.DrawGlyphNoClip(draw.GlyphStyle{Color: colour, Radius: radius, Shape: draw.CircleGlyph{}}, points[v])
	}
	for _, v := range net.Chosen {
		disc(color.White, ring+0.8, v)
	}
	for _, v := range net.Chosen {
		fill, _ := p.disc(v)
		disc(ink, ring, v)
		disc(fill, ring-1.2, v)
	}
	for _, out := range callouts {
		low, high := out.centre.Sub(out.half), out.centre.Add(out.half)
		box := []vg.Point{low, {X: high.X, Y: low.Y}, high, {X: low.X, Y: high.Y}, low}
		c.FillPolygon(color.White, box)
		c.StrokeLines(draw.LineStyle{Color: ink, Width: 0.4}, box)
		c.FillText(p.t.style(tickSize, text.XCenter), out.centre, out.text)
	}
}

// placeCallouts gives each chosen vertex in turn the place around it that is least in the way. None is left out.
func (t typesetter) placeCallouts(points []vg.Point, names []string, chosen []int, ring vg.Length, room vg.Rectangle) []callout {
	const bearings = 24
	rings := make([]nameTag, len(chosen))
	for i, v := range chosen {
		rings[i] = nameTag{centre: points[v], half: vg.Point{X: ring, Y: ring}}
	}
	var placed []callout
	for _, v := range chosen {
		next := callout{newNameTag(t.fit(names[v], tickSize, min(maxCalloutWidth, room.Size().X/2)), points[v]), points[v]}
		next.half = next.half.Add(vg.Point{X: 1.2, Y: 1.2})
		best, least := next, math.Inf(1)
		for length := vg.Length(7); length < 200; length *= 1.4 {
			for bearing := range bearings {
				x, y := math.Sincos(2 * math.Pi * float64(bearing) / bearings)
				toSide := min(next.half.X/vg.Length(math.Abs(x)), next.half.Y/vg.Length(math.Abs(y)))
				next.centre = next.vertex.Add(vg.Point{X: vg.Length(x), Y: vg.Length(y)}.Scale(ring + length + toSide))
				if cost := float64(length) + next.nuisance(points, rings, placed, room); cost < least {
					best, least = next, cost
				}
			}
		}
		placed = append(placed, best)
	}
	return placed
}

// nuisance weighs what a callout would hide or confuse, in points of line that are worth avoiding it.
func (a callout) nuisance(points []vg.Point, rings []nameTag, others []callout, room vg.Rectangle) (cost float64) {
	const offPage, hidesName, hidesRing, cutsLine, grazesRing, crossesLine, hidesVertex = 1e6, 1e4, 3e3, 300, 60, 30, 5
	add := func(weight float64, happens bool) {
		if happens {
			cost += weight
		}
	}
	spaced := nameTag{centre: a.centre, half: a.half.Add(vg.Point{X: 2, Y: 2})}
	add(offPage, !a.inside(room))
	for _, point := range points {
		add(hidesVertex, spaced.overlaps(nameTag{centre: point}))
	}
	for _, ring := range rings {
		add(hidesRing, spaced.overlaps(ring))
		add(grazesRing, ring.centre != a.vertex && a.passes(ring))
	}
	for _, b := range others {
		add(hidesName, spaced.overlaps(b.nameTag))
		add(cutsLine, a.passes(b.nameTag) || b.passes(spaced))
		add(crossesLine, a.parts(b.vertex, b.centre) && b.parts(a.vertex, a.centre))
	}
	return cost
}

// passes reports whether the callout's line runs through a box.
func (a callout) passes(box nameTag) bool {
	along := a.centre.Sub(a.vertex)
	half := vg.Point{X: max(along.X, -along.X) / 2, Y: max(along.Y, -along.Y) / 2}
	rising, falling := box.half, vg.Point{X: box.half.X, Y: -box.half.Y}
	return box.overlaps(nameTag{centre: a.vertex.Add(along.Scale(0.5)), half: half}) &&
		(a.parts(box.centre.Sub(rising), box.centre.Add(rising)) || a.parts(box.centre.Sub(falling), box.centre.Add(falling)))
}

// parts reports whether the callout's line, if it went on, would have p and q on opposite sides.
func (a callout) parts(p, q vg.Point) bool {
	across := vg.Point{X: a.vertex.Y - a.centre.Y, Y: a.centre.X - a.vertex.X}
	return across.Dot(p.Sub(a.vertex))*across.Dot(q.Sub(a.vertex)) < 0
}
