package chart

import (
	"bytes"
	"cmp"
	"image"
	"image/color"
	"image/png"
	"io"
	"maps"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// svgRepairs name fonts with Liberation's metrics for machines that lack it,
// and give images the type that vgsvg really wrote. Text is escaped, so the
// quotes keep it from matching.
var svgRepairs = strings.NewReplacer(
	`"font-family:Liberation Sans;`, `"font-family:Liberation Sans,Arial,Helvetica,sans-serif;white-space:pre;`,
	`"data:image/jpg;`, `"data:image/png;`,
	`<image `, `<image preserveAspectRatio="none" `,
)

// WriteSVG writes the page with its text as text.
func (p Page) WriteSVG(w io.Writer) error {
	canvas := vgsvg.New(p.Width, p.Height)
	p.draw(draw.New(canvas), typesetter{})
	var svg bytes.Buffer
	if _, err := canvas.WriteTo(&svg); err != nil {
		return err
	}
	_, err := svgRepairs.WriteString(w, svg.String())
	return err
}

// WritePDF writes the page with its text as outlines, so no font is needed.
func (p Page) WritePDF(w io.Writer) error {
	canvas := vgpdf.New(p.Width, p.Height)
	p.Draw(draw.New(pdfCanvas{canvas}))
	_, err := canvas.WriteTo(w)
	return err
}

// pdfCanvas undoes two slips of vgpdf. It darkens translucent colours, by taking
// their premultiplied channels for plain ones, and it draws images upside down.
type pdfCanvas struct{ *vgpdf.Canvas }

func (c pdfCanvas) DrawImage(rect vg.Rectangle, img image.Image) {
	c.Push()
	defer c.Pop()
	c.Translate(vg.Point{Y: rect.Min.Y + rect.Max.Y})
	c.Scale(1, -1)
	c.Canvas.DrawImage(rect, img)
}

func (c pdfCanvas) SetColor(colour color.Color) {
	if plain, ok := colour.(color.NRGBA); ok {
		colour = color.RGBA(plain)
	}
	c.Canvas.SetColor(colour)
}

// WritePNG writes the page at so many dots to the inch.
func (p Page) WritePNG(w io.Writer, dpi int) error {
	canvas := vgimg.NewWith(vgimg.UseWH(p.Width, p.Height), vgimg.UseDPI(dpi))
	p.Draw(draw.New(canvas))
	return png.Encode(w, withPalette(canvas.Image().(*image.RGBA)))
}

// withPalette keeps the 256 colours that matter most, which makes the file,
// and so the notebook, about a third of the size.
func withPalette(img *image.RGBA) *image.Paletted {
	counts := map[color.RGBA]int{}
	eachStretch(img, func(colour color.RGBA, _, length int) { counts[colour] += length })
	common := slices.SortedFunc(maps.Keys(counts), func(a, b color.RGBA) int {
		return cmp.Or(counts[b]-counts[a], bytes.Compare([]byte{a.R, a.G, a.B}, []byte{b.R, b.G, b.B}))
	})
	// Each pick is the colour that the palette so far serves worst.
	errs := slices.Repeat([]int{3 * 255 * 255}, len(common))
	index := map[color.RGBA]uint8{}
	var palette color.Palette
	for pick := 0; len(palette) < 256 && errs[pick] > 0; {
		chosen := common[pick]
		for i, colour := range common {
			r, g, b := int(colour.R)-int(chosen.R), int(colour.G)-int(chosen.G), int(colour.B)-int(chosen.B)
			if e := r*r + g*g + b*b; e < errs[i] || palette == nil {
				errs[i], index[colour] = e, uint8(len(palette))
			}
		}
		palette = append(palette, chosen)
		for i, colour := range common {
			if errs[i]*counts[colour] > errs[pick]*counts[common[pick]] {
				pick = i
			}
		}
	}
	out := image.NewPaletted(img.Rect, palette)
	eachStretch(img, func(colour color.RGBA, start, length int) {
		for i, entry := start, index[colour]; i < start+length; i++ {
			out.Pix[i] = entry
		}
	})
	return out
}

// eachStretch visits the stretches of pixels of one colour, in reading order.
func eachStretch(img *image.RGBA, visit func(colour color.RGBA, start, length int)) {
	pixel := func(i int) [4]byte { return [4]byte(img.Pix[4*i:]) }
	for start, end, total := 0, 0, len(img.Pix)/4; start < total; start = end {
		first := pixel(start)
		for end < total && pixel(end) == first {
			end++
		}
		visit(color.RGBA{R: first[0], G: first[1], B: first[2], A: 255}, start, end-start)
	}
}
