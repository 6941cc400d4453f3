package chart

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// drawPlainLinks draws links in grey, the heaviest 1.3 strokes wide.
func (net *Network) drawPlainLinks(c draw.Canvas, points []vg.Point, radius, stroke vg.Length) {
	heaviest := 0.0
	for _, link := range net.Links {
		heaviest = max(heaviest, link.Weight)
	}
	for _, link := range net.Links {
		style := draw.LineStyle{Color: rgb(0x999999), Width: vg.Length(0.3+link.Weight/heaviest) * stroke}
		c.StrokeLines(style, []vg.Point{points[link.From], points[link.To]})
		if net.Directed {
			size := max(3, 0.8*radius)
			c.FillPolygon(rgb(0x666666), arrowhead(points[link.From], points[link.To], radius, size, 0.35*size))
		}
	}
}

// A shadedLink is a link as it is drawn.
type shadedLink struct {
	from, to    vg.Point
	unit        float64 // its place on the colour bar, or NaN
	width, halo vg.Length
}

func (p panel) drawShadedLinks(c draw.Canvas, points []vg.Point, radius, stroke vg.Length) {
	links := p.shadedLinks(points, stroke)
	for _, link := range links {
		if link.halo > 0 {
			link.drawHalo(c, p.shade(link.unit))
		}
	}
	for _, link := range links {
		style := draw.LineStyle{Color: p.shade(link.unit), Width: link.width}
		if math.IsNaN(link.unit) {
			style.Color, style.Dashes = rgb(0x999999), []vg.Length{2, 2}
		}
		if p.Network.Directed {
			size := max(3, 0.6*radius) + 1.2*link.width
			if head := arrowhead(link.from, link.to, radius, size, 0.25*size+link.width/2); head != nil {
				c.FillPolygon(style.Color, head)
				link.to = head[0].Add(head[1]).Add(head[2]).Scale(1.0 / 3) // a wide line would blunt the tip
			}
		}
		c.StrokeLines(style, []vg.Point{link.from, link.to})
	}
}

// drawHalo has round ends, which show even if the discs hide a short link.
func (l shadedLink) drawHalo(c draw.Canvas, colour color.NRGBA) {
	pale := func(channel uint8) uint8 { return 255 - (255-channel)/4 }
	colour.R, colour.G, colour.B = pale(colour.R), pale(colour.G), pale(colour.B)
	reach := l.width/2 + l.halo
	c.StrokeLines(draw.LineStyle{Color: colour, Width: 2 * reach}, []vg.Point{l.from, l.to})
	for _, end := range []vg.Point{l.from, l.to} {
		c.DrawGlyphNoClip(draw.GlyphStyle{Color: colour, Radius: reach, Shape: draw.CircleGlyph{}}, end)
	}
}

// shadedLinks returns the links with the highest last, so that nothing covers a bottleneck.
func (p panel) shadedLinks(points []vg.Point, stroke vg.Length) []shadedLink {
	net := p.Network
	stroke = max(stroke, 0.6) // a thinner line shows no colour
	widths := linkWidths(net.Links)
	exists := map[[2]int]bool{}
	for _, link := range net.Links {
		exists[[2]int{link.From, link.To}] = true
	}
	links := make([]shadedLink, len(net.Links))
	for i, link := range net.Links {
		l := shadedLink{from: points[link.From], to: points[link.To], unit: p.colour.unit(net.LinkShades[i]), width: widths[i] * stroke}
		if exists[[2]int{link.To, link.From}] { // opposite arcs each keep to their right
			along, _ := direction(l.from, l.to)
			aside := vg.Point{X: along.Y, Y: -along.X}.Scale(l.width/2 + 1.5*stroke)
			l.from, l.to = l.from.Add(aside), l.to.Add(aside)
		}
		links[i] = l
	}
	slices.SortStableFunc(links, func(a, b shadedLink) int { return cmp.Compare(a.unit, b.unit) })

	// Width shows weight, and a bottleneck is often light, so a halo marks what stands out.
	if first := slices.IndexFunc(links, func(l shadedLink) bool { return !math.IsNaN(l.unit) }); first >= 0 {
		const standsOut, widestHalo = 0.4, 5.5
		median := links[(first+len(links)-1)/2].unit
		for i, l := range links {
			if above := l.unit - median; above > standsOut {
				links[i].halo = vg.Length(widestHalo * above)
			}
		}
	}
	return links
}

// linkWidths are in strokes. They follow the logarithm of the weight, so that any ratio fits between two readable widths.
func linkWidths(links []Link) []vg.Length {
	const thinnest, usual, widest = 1, 1.7, 3.6
	low, high := math.Inf(1), math.Inf(-1)
	for _, link := range links {
		low, high = min(low, math.Log10(link.Weight)), max(high, math.Log10(link.Weight))
	}
	// Weights within a factor of ten use only a part of the range, around the usual width.
	span := max(1, high-low)
	start := (1 - (high-low)/span) * (usual - thinnest) / (widest - thinnest)
	widths := make([]vg.Length, len(links))
	for i, link := range links {
		widths[i] = vg.Length(thinnest + (widest-thinnest)*(start+(math.Log10(link.Weight)-low)/span))
	}
	return widths
}

// direction returns the unit vector between two points, or 0 if they coincide, and their distance.
func direction(from, to vg.Point) (vg.Point, vg.Length) {
	along := to.Sub(from)
	length := vg.Length(math.Hypot(float64(along.X), float64(along.Y)))
	if length == 0 {
		return along, 0
	}
	return along.Scale(1 / length), length
}

// arrowhead returns the triangle whose tip touches the disc at to, or nil if the discs overlap.
func arrowhead(from, to vg.Point, radius, size, halfWidth vg.Length) []vg.Point {
	back, length := direction(to, from)
	if length <= 2*radius {
		return nil
	}
	base, wing := to.Add(back.Scale(radius+size)), vg.Point{X: -back.Y, Y: back.X}.Scale(halfWidth)
	return []vg.Point{to.Add(back.Scale(radius)), base.Add(wing), base.Sub(wing)}
}
