package chart

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// dataMargin is the part of an axis left empty beyond each end of the data.
const dataMargin = 0.04

// A panel is a chart with its scales settled.
type panel struct {
	Chart
	t            typesetter
	x, y, colour scale
	shades       []float64
}

func newPanel(chart Chart, t typesetter) panel {
	p := panel{Chart: chart, t: t}
	switch {
	case chart.Network != nil:
		if values := chart.Network.values(); slices.ContainsFunc(values, finite) { // or a colour bar would have no scale
			p.shades = values
		}
	case chart.Heat != nil:
		p.shades = chart.Heat.Z
		p.x, p.y = cellScale(chart.X, chart.Heat.X), cellScale(chart.Y, chart.Heat.Y)
	default:
		var xs, ys []float64
		for _, s := range chart.Series {
			xs = append(xs, s.X...)
			for i, x := range s.X {
				if !chart.X.Fixed || chart.X.Min <= x && x <= chart.X.Max {
					ys = append(ys, s.heights(i)...)
				}
			}
		}
		for _, r := range chart.Rules {
			if r.Vertical {
				xs = append(xs, r.At)
			} else {
				ys = append(ys, r.At)
			}
		}
		p.x, p.y = newScale(chart.X, xs, dataMargin), newScale(chart.Y, ys, dataMargin)
	}
	p.colour = newScale(chart.Colour, p.shades, 0)
	if note := p.leftOut(); note != "" {
		p.Legend = append(slices.Clip(p.Legend), Entry{Label: note})
	}
	return p
}

// leftOut says how many points have no place on the axes, so that none vanishes unseen.
func (p panel) leftOut() string {
	count := 0
	if p.Network != nil {
		for _, value := range p.Network.values() {
			if math.IsInf(value, 0) {
				count++
			}
		}
		if count > 0 {
			return fmt.Sprintf("(%d in grey: infinite)", count)
		}
	}
	for _, s := range p.Series {
		for i := range s.X {
			// A missing value is a gap that the user meant.
			if !math.IsNaN(s.X[i]) && !math.IsNaN(s.Y[i]) && math.IsNaN(p.x.unit(s.X[i])+p.y.unit(s.Y[i])) {
				count++
			}
		}
	}
	if count == 0 {
		return ""
	}
	reason := "infinite"
	if p.X.Log || p.Y.Log {
		reason = "no place on a log scale"
	}
	return fmt.Sprintf("(%d not drawn: %s)", count, reason)
}

func (p panel) headingHeight(width vg.Length) vg.Length {
	height := vg.Length(len(p.legendRows(width))) * legendRowHeight
	if p.Title != "" {
		height += titleSize * titleLeading
	}
	return height
}

func (p panel) draw(c draw.Canvas, heading vg.Length) {
	below := p.t.title(c, p.Title, titleSize)
	p.drawLegend(draw.Crop(below, 0, 0, 0, p.headingHeight(c.Size().X)-heading))
	c = draw.Crop(c, 0, 0, 0, -heading)
	whole := c
	if p.shades != nil {
		c = draw.Crop(c, 0, -p.colourBarWidth(), 0, 0)
	}
	// In less room than this, gonum/plot's layout turns inside out.
	const smallestArea = 40
	if c.Size().X < smallestArea || c.Size().Y < smallestArea {
		p.t.write(whole, "no room: set a larger Size", tickSize, draw.XCenter, vg.Point{X: whole.Center().X, Y: whole.Min.Y + tickSize})
		return
	}
	area := c
	if p.Network != nil {
		p.drawNetwork(c)
	} else {
		plt := p.axes(c)
		plt.Add(p)
		plt.Draw(c)
		area = plt.DataCanvas(c)
	}
	if p.shades != nil {
		p.drawColourBar(whole, area)
	}
}

func (p panel) axes(c draw.Canvas) *plot.Plot {
	plt := plot.New()
	plt.BackgroundColor = nil
	size := c.Size()
	p.setAxis(&plt.X, p.x, size.X-50, true)
	p.setAxis(&plt.Y, p.y, size.Y-30, false)
	if p.Heat == nil {
		grid := plotter.NewGrid()
		grid.Vertical, grid.Horizontal = gridLine, gridLine
		plt.Add(grid)
	}
	return plt
}

func (p panel) setAxis(a *plot.Axis, s scale, length vg.Length, horizontal bool) {
	a.Min, a.Max, a.Padding = 0, 1, 0
	a.LineStyle, a.Tick.LineStyle, a.Tick.Length = axisLine, axisLine, 4
	a.Label.Text, a.Label.Padding = p.t.fit(s.Label, labelSize, length+20), 4
	p.t.restyle(&a.Label.TextStyle, labelSize)
	p.t.restyle(&a.Tick.Label, tickSize)
	a.Tick.Marker = plot.ConstantTicks(p.fitTicks(s, length, horizontal))
}

// fitTicks returns as many ticks as have room for their labels.
func (p panel) fitTicks(s scale, length vg.Length, horizontal bool) []plot.Tick {
	widest := vg.Length(110)
	if horizontal && s.Categories != nil {
		widest = max(30, length/vg.Length(len(s.Categories))-10)
	}
	for wanted := max(7, min(len(s.Categories), 60)); ; wanted-- {
		ticks := s.ticks(wanted)
		labelled, room := 0, vg.Length(2.4*tickSize)
		if s.Categories != nil {
			room = 1.2 * tickSize
		}
		for i, tick := range ticks {
			if tick.Label != "" {
				labelled++
				ticks[i].Label = p.t.fit(tick.Label, tickSize, widest)
				if horizontal {
					room = max(room, width(ticks[i].Label, tickSize)+8)
				}
			}
		}
		if wanted == 1 || vg.Length(labelled)*room <= length {
			return ticks
		}
	}
}

// Plot draws the data. It makes a panel a [plot.Plotter].
func (p panel) Plot(c draw.Canvas, _ *plot.Plot) {
	if p.Heat != nil {
		p.drawHeat(c)
	}
	for _, s := range p.Series {
		p.drawBand(c, s)
	}
	for _, r := range p.Rules {
		p.drawRule(c, r)
	}
	for _, s := range p.Series {
		p.drawSeries(c, s)
	}
	p.drawFlags(c)
}

// shade returns the colour at a position on the panel's colour bar.
func (p panel) shade(unit float64) color.NRGBA {
	if p.Network != nil && p.Network.LinkShades != nil {
		return shadeOn(embers, unit)
	}
	return shade(unit)
}
