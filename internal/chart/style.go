package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Sizes of text, in points.
const (
	titleSize    = 11.5
	labelSize    = 11
	tickSize     = 9.5
	titleLeading = 1.6
)

var (
	ink     = rgb(0x222222)
	missing = rgb(0xdddddd)

	axisLine = draw.LineStyle{Color: ink, Width: 0.6}
	gridLine = draw.LineStyle{Color: rgb(0xe8e8e8), Width: 0.5}

	// Okabe and Ito's colours, which stay apart under each common colour
	// blindness. Their yellow is too faint on white.
	colours = []color.NRGBA{rgb(0x0072b2), rgb(0xd55e00), rgb(0x009e73), rgb(0xe69f00), rgb(0xcc79a7), rgb(0x56b4e9), rgb(0x000000)}

	// Stops of the viridis colour map, whose lightness rises evenly.
	viridis = []color.NRGBA{rgb(0x440154), rgb(0x472d7b), rgb(0x3b528b), rgb(0x2c728e), rgb(0x21918c), rgb(0x28ae80), rgb(0x5ec962), rgb(0xaddc30), rgb(0xfde725)}

	dashes = [][]vg.Length{nil, {5, 2.5}, {1.5, 2}, {6, 2, 1.5, 2}}

	markers = []draw.GlyphDrawer{draw.CircleGlyph{}, draw.SquareGlyph{}, draw.PyramidGlyph{}, draw.CrossGlyph{}, draw.RingGlyph{}, draw.BoxGlyph{}, draw.PlusGlyph{}}
)

// Grey is the Colour of a look that belongs to no one series.
const Grey = -1

// A Look is how a series is drawn. Its numbers pick from fixed lists, and wrap round.
type Look struct {
	Colour, Dash, Marker int
	Line, Points         bool
}

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 255}
}

func (l Look) colour() color.NRGBA {
	if l.Colour == Grey {
		return rgb(0x555555)
	}
	return colours[l.Colour%len(colours)]
}

// laps counts the times that the colours have run out, which other marks make up for.
func (l Look) laps() int { return max(0, l.Colour) / len(colours) }

func (l Look) line() draw.LineStyle {
	return draw.LineStyle{Color: l.colour(), Width: 1.4, Dashes: dashes[(l.Dash+l.laps())%len(dashes)]}
}

func (l Look) glyph(radius vg.Length) draw.GlyphStyle {
	shape := markers[(l.Marker+l.laps())%len(markers)]
	if _, solid := shape.(draw.CircleGlyph); !solid {
		radius *= 1.4
	}
	return draw.GlyphStyle{Color: l.colour(), Radius: radius, Shape: boldGlyph{shape}}
}

// boldGlyph thickens the hairlines of gonum/plot's open markers.
type boldGlyph struct{ draw.GlyphDrawer }

func (g boldGlyph) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, point vg.Point) {
	g.GlyphDrawer.DrawGlyph(&draw.Canvas{Canvas: boldCanvas{c.Canvas}, Rectangle: c.Rectangle}, style, point)
}

type boldCanvas struct{ vg.Canvas }

func (c boldCanvas) SetLineWidth(width vg.Length) { c.Canvas.SetLineWidth(2 * width) }

// shade returns the colour at a position in [0, 1]. Its levels are few enough
// to fit a PNG's palette beside the greys of text.
func shade(unit float64) color.NRGBA {
	if math.IsNaN(unit) {
		return missing
	}
	const levels = 160
	position := math.Round(max(0, min(1, unit))*levels) / levels * float64(len(viridis)-1)
	i := min(int(position), len(viridis)-2)
	mix := func(a, b uint8) uint8 { return uint8(float64(a) + (float64(b)-float64(a))*(position-float64(i)) + 0.5) }
	a, b := viridis[i], viridis[i+1]
	return color.NRGBA{R: mix(a.R, b.R), G: mix(a.G, b.G), B: mix(a.B, b.B), A: 255}
}
