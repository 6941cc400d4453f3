package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Network is a graph with a place for each vertex.
type Network struct {
	Places     []r2.Vec
	Names      []string
	Chosen     []int     // nil, or the only vertices to name
	Shades     []float64 // nil, or a number for each vertex
	Links      []Link
	LinkShades []float64 // nil, or a number for each link
	Directed   bool
	LaidOut    bool // the places are from Layout, which keeps vertices apart
}

// values returns all that the colour bar must span.
func (net *Network) values() []float64 { return slices.Concat(net.Shades, net.LinkShades) }

// A Link is an edge or an arc.
type Link struct {
	From, To int
	Weight   float64
}

// MaxNamed is the most vertices that have room for their names.
const MaxNamed = 40

// maxNameWidth is where a name is cut short.
const maxNameWidth = 80

func (p panel) drawNetwork(c draw.Canvas) {
	net := p.Network
	n := len(net.Places)
	radius := min(9, max(1.5, min(c.Size().X, c.Size().Y)/vg.Length(8*math.Sqrt(float64(n)))))
	var widest vg.Length
	names := make([]string, n)
	for v := 0; v < n && n <= MaxNamed && net.Chosen == nil; v++ {
		names[v] = p.t.fit(net.Names[v], tickSize, maxNameWidth)
		widest = max(widest, width(names[v], tickSize))
	}
	// Short names go inside their discs, and long ones above.
	within := widest > 0 && widest < 12
	if within {
		radius = 8.5
	}
	side, top := max(radius, widest/2)+1, radius+1
	if widest > 0 && !within {
		top += 1.3 * tickSize
	}
	area := c
	if len(net.Chosen) > 0 {
		area = draw.Crop(c, 3, -3, calloutMargin, -calloutMargin)
	}
	points := fit(net.Places, draw.Crop(area, side, -side, radius+1, -top))
	stroke := min(1, radius/6)
	crowded := !net.LaidOut && isCrowded(points, names, radius)
	if crowded {
		const ring = 4 + 1.3*tickSize // a small disc and a name beside it
		points = fit(net.Places, draw.Crop(area, side, -side, ring, -ring))
		radius = max(1.5, min(radius, 4, 0.3*usualSpacing(points)))
		stroke = min(stroke, 0.6)
	}

	rim := colours[0]
	if net.LinkShades != nil {
		rim = rgb(0x555555)
		p.drawShadedLinks(c, points, radius, stroke)
	} else {
		net.drawPlainLinks(c, points, radius, stroke)
	}
	for v, point := range points {
		fill, _ := p.disc(v)
		c.DrawGlyphNoClip(draw.GlyphStyle{Color: rim, Radius: radius, Shape: draw.CircleGlyph{}}, point)
		c.DrawGlyphNoClip(draw.GlyphStyle{Color: fill, Radius: radius - 0.7, Shape: draw.CircleGlyph{}}, point)
	}
	if net.Chosen != nil {
		p.drawCallouts(c, points, radius)
		return
	}
	if crowded {
		for _, tag := range p.t.nameTags(points, names, radius, c.Rectangle) {
			c.FillText(p.t.style(tickSize, text.XCenter), tag.centre, tag.text)
		}
		return
	}
	for v, point := range points {
		style := p.t.style(tickSize, text.XCenter)
		if !within {
			point.Y += radius + 0.7*tickSize
		} else if _, dark := p.disc(v); dark {
			style.Color = color.White
		}
		c.FillText(style, point, names[v])
	}
}

// disc returns a vertex's colour, and whether a name on it must be white.
func (p panel) disc(v int) (fill color.NRGBA, dark bool) {
	net := p.Network
	switch {
	case net.LinkShades != nil && (net.Shades == nil || math.IsNaN(net.Shades[v])):
		return rgb(0xffffff), false // blue or grey would pass for a low value
	case net.Shades == nil:
		return rgb(0xcfe6f5), false
	}
	unit := p.colour.unit(net.Shades[v])
	if net.LinkShades != nil {
		return p.shade(unit), unit > 0.55
	}
	return p.shade(unit), unit < 0.55
}

// fit centres the places in c, as large as they go without distortion.
func fit(places []r2.Vec, c draw.Canvas) []vg.Point {
	low, high := places[0], places[0]
	for _, place := range places {
		low, high = r2.Vec{X: min(low.X, place.X), Y: min(low.Y, place.Y)}, r2.Vec{X: max(high.X, place.X), Y: max(high.Y, place.Y)}
	}
	zoom := min(float64(c.Size().X)/(high.X-low.X), float64(c.Size().Y)/(high.Y-low.Y))
	if !finite(zoom) {
		zoom = 0
	}
	middle := r2.Add(r2.Scale(0.5, low), r2.Scale(0.5, high))
	points := make([]vg.Point, len(places))
	for v, place := range places {
		offset := r2.Scale(zoom, r2.Sub(place, middle))
		points[v] = c.Center().Add(vg.Point{X: vg.Length(offset.X), Y: vg.Length(offset.Y)})
	}
	return points
}
