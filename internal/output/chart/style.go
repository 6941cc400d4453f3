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
	flagLine = draw.LineStyle{Color: ink, Width: 0.8}

	// First come Okabe and Ito's colours, less their yellow, which is too faint on white.
	colours = [Colours]color.NRGBA{
		rgb(0x0072b2), rgb(0xd55e00), rgb(0x009e73), rgb(0xe69f00), rgb(0xcc79a7), rgb(0x56b4e9), rgb(0x000000),
		rgb(0x332288), rgb(0x882255), rgb(0x116622), rgb(0x999933), rgb(0xaa22cc), rgb(0x44ccaa), rgb(0x8c510a),
		rgb(0x6f5cff), rgb(0xe8112d), rgb(0x66cc22), rgb(0xd4c400), rgb(0xff55cc), rgb(0x00d0e8), rgb(0x8a8a8a),
		rgb(0x004455), rgb(0xff9980), rgb(0x99c794), rgb(0x4d4000), rgb(0xb39ddb), rgb(0x5f8795), rgb(0xc4a080),
	}

	// Stops of the viridis colour map, whose lightness rises evenly.
	viridis = []color.NRGBA{rgb(0x440154), rgb(0x472d7b), rgb(0x3b528b), rgb(0x2c728e), rgb(0x21918c), rgb(0x28ae80), rgb(0x5ec962), rgb(0xaddc30), rgb(0xfde725)}

	// Stops for lines, as the yellow end of viridis is lost on white. These darken as they rise.
	embers = []color.NRGBA{rgb(0x9fb4c7), rgb(0xd49a3a), rgb(0xe0621b), rgb(0xc81e1e), rgb(0x85001f)}

	dashes = [][]vg.Length{nil, {5, 2.5}, {1.5, 2}, {6, 2, 1.5, 2}}

	markers = []draw.GlyphDrawer{draw.CircleGlyph{}, draw.SquareGlyph{}, draw.PyramidGlyph{}, draw.CrossGlyph{}, draw.RingGlyph{}, draw.BoxGlyph{}, draw.PlusGlyph{}}
)

const (
	// Colours is how many there are. The first SafeColours stay apart under each
	// common colour blindness.
	Colours, SafeColours = 28, 7
	// Grey is the Colour of a look that belongs to no one series.
	Grey = -1
)

// A Look is how a series is drawn, on the chart and in the legend alike. Its
// numbers pick from fixed lists. Dashes and markers wrap round.
type Look struct {
	Colour, Dash, Marker int
	Line, Points         bool
	Faint                bool // for a series that the legend does not name
}

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 255}
}

func (l Look) colour() color.NRGBA {
	switch {
	case l.Colour != Grey:
		return colours[l.Colour]
	case l.Faint:
		return rgb(0xb4b4b4)
	}
	return rgb(0x555555)
}

func (l Look) line() draw.LineStyle {
	style := draw.LineStyle{Color: l.colour(), Width: 1.4, Dashes: dashes[l.Dash%len(dashes)]}
	if l.Faint {
		style.Width /= 2
	}
	return style
}

func (l Look) glyph(radius vg.Length) draw.GlyphStyle {
	shape := markers[l.Marker%len(markers)]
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

func shade(unit float64) color.NRGBA { return shadeOn(viridis, unit) }

// shadeOn returns the colour at a position in [0, 1]. Its levels are few enough
// to fit a PNG's palette beside the greys of text.
func shadeOn(stops []color.NRGBA, unit float64) color.NRGBA {
	if math.IsNaN(unit) {
		return missing
	}
	const levels = 160
	position := math.Round(max(0, min(1, unit))*levels) / levels * float64(len(stops)-1)
	i := min(int(position), len(stops)-2)
	mix := func(a, b uint8) uint8 { return uint8(float64(a) + (float64(b)-float64(a))*(position-float64(i)) + 0.5) }
	a, b := stops[i], stops[i+1]
	return color.NRGBA{R: mix(a.R, b.R), G: mix(a.G, b.G), B: mix(a.B, b.B), A: 255}
}
