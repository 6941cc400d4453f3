package chart

import (
	"image"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Heat is a grid of values. X and Y are increasing, and Z[j*len(X)+i] belongs
// to X[i] and Y[j].
type Heat struct{ X, Y, Z []float64 }

const (
	// pixelsPerPoint keeps cells' edges sharp in viewers that smooth images.
	pixelsPerPoint = 3
	barGap         = 10
	barWidth       = 11
)

// drawHeat paints one image, because thousands of rectangles make large files
// with hairlines between them.
func (p panel) drawHeat(c draw.Canvas) {
	columns := nearestCells(p.x, p.Heat.X, int(c.Size().X*pixelsPerPoint))
	rows := nearestCells(p.y, p.Heat.Y, int(c.Size().Y*pixelsPerPoint))
	if len(columns) == 0 || len(rows) == 0 {
		return
	}
	img := image.NewNRGBA(image.Rect(0, 0, len(columns), len(rows)))
	for y, j := range rows {
		colour, last := missing, -1
		for x, i := range columns {
			if i != last {
				colour, last = missing, i
				if i >= 0 && j >= 0 {
					colour = shade(p.colour.unit(p.Heat.Z[j*len(p.Heat.X)+i]))
				}
			}
			img.SetNRGBA(x, len(rows)-1-y, colour)
		}
	}
	c.DrawImage(c.Rectangle, img)
}

// nearestCells returns the cell under each pixel along an axis, or −1 beyond the grid.
func nearestCells(s scale, centres []float64, pixels int) []int {
	unfixed := s.Axis
	unfixed.Fixed = false
	extent := cellScale(unfixed, centres)
	cells := make([]int, max(0, pixels))
	next, nearest := 0, -1
	for pixel := range cells {
		unit := (float64(pixel) + 0.5) / float64(pixels)
		for ; next < len(centres); next++ {
			candidate := s.unit(centres[next])
			if math.IsNaN(candidate) {
				continue
			}
			if nearest >= 0 && math.Abs(candidate-unit) > math.Abs(s.unit(centres[nearest])-unit) {
				break
			}
			nearest = next
		}
		cells[pixel] = nearest
		if t := s.low + unit*(s.high-s.low); t < extent.low || t > extent.high {
			cells[pixel] = -1
		}
	}
	return cells
}

func (p panel) colourTicks() (ticks []plot.Tick, widest vg.Length) {
	ticks = p.colour.ticks(6)
	for _, tick := range ticks {
		widest = max(widest, width(tick.Label, tickSize))
	}
	return ticks, widest
}

func (p panel) colourBarWidth() vg.Length {
	_, widest := p.colourTicks()
	return barGap + barWidth + widest + 2*labelSize
}

// drawColourBar stands the bar at the right edge of c, as tall as the data area.
func (p panel) drawColourBar(c, area draw.Canvas) {
	left := c.Max.X - p.colourBarWidth() + barGap
	right := left + barWidth
	const height = 512
	img := image.NewNRGBA(image.Rect(0, 0, barWidth*pixelsPerPoint, height))
	for y := range height {
		for x := range img.Rect.Dx() {
			img.SetNRGBA(x, y, p.shade(1-float64(y)/(height-1)))
		}
	}
	c.DrawImage(vg.Rectangle{Min: vg.Point{X: left, Y: area.Min.Y}, Max: vg.Point{X: right, Y: area.Max.Y}}, img)
	ticks, _ := p.colourTicks()
	for _, tick := range ticks {
		y := area.Y(tick.Value)
		c.StrokeLine2(axisLine, right, y, right+2.5, y)
		p.t.write(c, tick.Label, tickSize, text.XLeft, vg.Point{X: right + 4.5, Y: y})
	}
	label := p.t.style(labelSize, text.XCenter)
	label.Rotation = math.Pi / 2
	c.FillText(label, vg.Point{X: c.Max.X - labelSize/2, Y: area.Center().Y}, p.t.fit(p.Colour.Label, labelSize, area.Size().Y))
}
