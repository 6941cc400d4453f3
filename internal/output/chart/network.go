package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Network is a graph with a place for each vertex.
type Network struct {
	Places   []r2.Vec
	Names    []string
	Shades   []float64 // nil, or a number for each vertex
	Links    []Link
	Directed bool
	LaidOut  bool // the places are from Layout, which keeps vertices apart
}

// A Link is an edge or an arc.
type Link struct {
	From, To int
	Weight   float64
}

// maxNamed is the most vertices that have room for their names.
const maxNamed = 40

// maxNameWidth is where a name is cut short.
const maxNameWidth = 80

func (p panel) drawNetwork(c draw.Canvas) {
	net := p.Network
	n := len(net.Places)
	radius := min(9, max(1.5, min(c.Size().X, c.Size().Y)/vg.Length(8*math.Sqrt(float64(n)))))
	var widest vg.Length
	names := make([]string, n)
	for v := 0; v < n && n <= maxNamed; v++ {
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
	points := fit(net.Places, draw.Crop(c, side, -side, radius+1, -top))
	stroke := min(1, radius/6)
	crowded := !net.LaidOut && isCrowded(points, names, radius)
	if crowded {
		const ring = 4 + 1.3*tickSize // a small disc and a name beside it
		points = fit(net.Places, draw.Crop(c, side, -side, ring, -ring))
		radius = max(1.5, min(radius, 4, 0.3*usualSpacing(points)))
		stroke = min(stroke, 0.6)
	}

	heaviest := 0.0
	for _, link := range net.Links {
		heaviest = max(heaviest, link.Weight)
	}
	for _, link := range net.Links {
		style := draw.LineStyle{Color: rgb(0x999999), Width: vg.Length(0.3+link.Weight/heaviest) * stroke}
		c.StrokeLines(style, []vg.Point{points[link.From], points[link.To]})
		if net.Directed {
			drawArrowhead(c, points[link.From], points[link.To], radius)
		}
	}
	for v, point := range points {
		var fill color.Color = rgb(0xcfe6f5)
		if net.Shades != nil {
			fill = shade(p.colour.unit(net.Shades[v]))
		}
		c.DrawGlyphNoClip(draw.GlyphStyle{Color: colours[0], Radius: radius, Shape: draw.CircleGlyph{}}, point)
		c.DrawGlyphNoClip(draw.GlyphStyle{Color: fill, Radius: radius - 0.7, Shape: draw.CircleGlyph{}}, point)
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
		} else if net.Shades != nil && p.colour.unit(net.Shades[v]) < 0.55 {
			style.Color = color.White
		}
		c.FillText(style, point, names[v])
	}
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

func drawArrowhead(c draw.Canvas, from, to vg.Point, radius vg.Length) {
	back := from.Sub(to)
	length := vg.Length(math.Hypot(float64(back.X), float64(back.Y)))
	if length <= 2*radius {
		return
	}
	back = back.Scale(1 / length)
	size := max(3, 0.8*radius)
	base, wing := to.Add(back.Scale(radius+size)), vg.Point{X: -back.Y, Y: back.X}.Scale(0.35*size)
	c.FillPolygon(rgb(0x666666), []vg.Point{to.Add(back.Scale(radius)), base.Add(wing), base.Sub(wing)})
}
