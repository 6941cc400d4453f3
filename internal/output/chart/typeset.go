package chart

import (
	"strings"
	"unicode"

	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"pushsum/internal/base/printable"
)

// The font lacks some raised and lowered letters and spaces others badly, so
// all are set as small copies of plain ones.
const (
	superscripts      = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺ᵀᵗⁿᵏ"
	plainSuperscripts = "0123456789−+Ttnk"
	subscripts        = "₀₁₂₃₄₅₆₇₈₉₋₊ᵢⱼₖₙₜ"
	plainSubscripts   = "0123456789−+ijknt"
	scriptScale       = 0.72
)

var sans = font.Font{Typeface: "Liberation", Variant: "Sans"}

// A typesetter is a [text.Handler] for one line of plain Unicode. Unlike
// gonum/plot's own, it centres the tilde of q̃, and as outlines it gets Greek
// into a PDF, whose canvas knows only a Latin code page.
type typesetter struct{ outlines bool }

// A run is a stretch of text of one size, on one baseline.
type run struct {
	text        string
	scale, rise vg.Length // as parts of the font's size
}

func splitRuns(line string) []run {
	var runs []run
	for _, r := range printable.Line(line) {
		next := run{text: string(r), scale: 1}
		if before, _, found := strings.Cut(superscripts, next.text); found {
			next = run{string([]rune(plainSuperscripts)[len([]rune(before))]), scriptScale, 0.38}
		} else if before, _, found := strings.Cut(subscripts, next.text); found {
			next = run{string([]rune(plainSubscripts)[len([]rune(before))]), scriptScale, -0.18}
		}
		if last := len(runs) - 1; last >= 0 && runs[last].rise == next.rise {
			runs[last].text += next.text
		} else {
			runs = append(runs, next)
		}
	}
	return runs
}

func face(size vg.Length) font.Face { return font.DefaultCache.Lookup(sans, size) }

func width(line string, size vg.Length) (total vg.Length) {
	for _, r := range splitRuns(line) {
		f := face(size * r.scale)
		total += f.Width(r.text)
	}
	return total
}

func (typesetter) Cache() *font.Cache { return font.DefaultCache }

func (typesetter) Lines(line string) []string { return []string{line} }

func (typesetter) Extents(f font.Font) font.Extents {
	face := face(f.Size)
	return face.Extents()
}

func (t typesetter) Box(line string, f font.Font) (w, height, depth vg.Length) {
	extents := t.Extents(f)
	return width(line, f.Size), extents.Ascent, extents.Descent
}

func (t typesetter) Draw(c vg.Canvas, line string, style text.Style, point vg.Point) {
	size := style.Font.Size
	w, height, depth := t.Box(line, style.Font)
	// This is the baseline that gonum/plot's axes expect of a handler.
	pen := vg.Point{X: w * vg.Length(style.XAlign), Y: (height+depth)*vg.Length(style.YAlign) - height + size}
	c.Push()
	defer c.Pop()
	c.Translate(point)
	if style.Rotation != 0 {
		c.Rotate(style.Rotation)
	}
	c.SetColor(style.Color)
	for _, r := range splitRuns(line) {
		f, origin := face(size*r.scale), pen.Add(vg.Point{Y: size * r.rise})
		if !t.outlines {
			c.FillString(f, origin, r.text)
		} else if path := outline(f, origin, r.text); len(path) > 0 {
			c.Fill(path)
		}
		pen.X += f.Width(r.text)
	}
}

// outline returns the shapes of the letters, with each accent over the letter before it.
func outline(f font.Face, origin vg.Point, line string) vg.Path {
	var (
		path           vg.Path
		buffer         sfnt.Buffer
		previous       sfnt.GlyphIndex
		pen, base, top fixed.Int26_6 // base and top are the last letter's centre and height
	)
	em := fixed.Int26_6(f.Face.UnitsPerEm())
	unit := f.Font.Size / vg.Length(em)
	for _, r := range line {
		// The font is embedded and sound. A letter that it lacks is glyph 0, a box.
		glyph, _ := f.Face.GlyphIndex(&buffer, r)
		bounds, advance, _ := f.Face.GlyphBounds(&buffer, glyph, em, xfont.HintingNone)
		kern, _ := f.Face.Kern(&buffer, previous, glyph, em, xfont.HintingNone)
		centre := (bounds.Min.X + bounds.Max.X) / 2
		shift := fixed.Point26_6{X: pen + kern}
		if unicode.Is(unicode.Mn, r) && glyph != 0 {
			shift.X = base - centre
			if bounds.Max.Y < 0 {
				shift.Y = min(0, top-em/20-bounds.Max.Y)
			}
		} else {
			base, top = shift.X+centre, bounds.Min.Y
		}
		pen, previous = pen+kern+advance, glyph
		segments, _ := f.Face.LoadGlyph(&buffer, glyph, em, nil)
		trace(&path, segments, func(p fixed.Point26_6) vg.Point {
			return origin.Add(vg.Point{X: vg.Length(p.X+shift.X) * unit, Y: -vg.Length(p.Y+shift.Y) * unit})
		})
	}
	return path
}

func trace(path *vg.Path, segments sfnt.Segments, place func(fixed.Point26_6) vg.Point) {
	var last vg.Point
	for _, segment := range segments {
		end := place(segment.Args[0])
		switch segment.Op {
		case sfnt.SegmentOpMoveTo:
			path.Move(end)
		case sfnt.SegmentOpQuadTo:
			// The PDF canvas bends quadratic curves wrongly, so they go as cubics.
			control := end.Scale(2.0 / 3)
			end = place(segment.Args[1])
			path.CubeTo(last.Scale(1.0/3).Add(control), end.Scale(1.0/3).Add(control), end)
		default: // TrueType has no cubics
			path.Line(end)
		}
		last = end
	}
}

func (t typesetter) restyle(style *text.Style, size vg.Length) {
	style.Handler, style.Font, style.Color = t, font.From(sans, size), ink
}

func (t typesetter) style(size vg.Length, align text.XAlignment) text.Style {
	style := text.Style{XAlign: align, YAlign: -0.4} // centres the digits, not the line
	t.restyle(&style, size)
	return style
}

// write sets a line with its middle at the height of point.
func (t typesetter) write(c draw.Canvas, line string, size vg.Length, align text.XAlignment, point vg.Point) {
	if line != "" {
		c.FillText(t.style(size, align), point, line)
	}
}

// title writes a heading across the top of c, and returns what is left below.
func (t typesetter) title(c draw.Canvas, line string, size vg.Length) draw.Canvas {
	if line == "" {
		return c
	}
	t.write(c, t.fit(line, size, c.Size().X), size, text.XCenter, vg.Point{X: c.Center().X, Y: c.Max.Y - size/2})
	return draw.Crop(c, 0, 0, 0, -size*titleLeading)
}

// fit shortens a line until it is no wider than room.
func (typesetter) fit(line string, size, room vg.Length) string {
	const mostLetters = 200
	letters := min(len([]rune(line)), mostLetters)
	for letters > 3 && width(printable.ShortenTo(line, letters), size) > room {
		letters--
	}
	return printable.ShortenTo(line, letters)
}
