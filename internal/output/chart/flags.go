package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Flag marks the value at a place as doubtful, on a line, a point or a heatmap alike.
type Flag struct{ X, Y float64 }

const flagRadius = 4.6

func (p panel) drawFlags(c draw.Canvas) {
	radius := vg.Length(flagRadius)
	if len(p.Flags) > 50 {
		radius = 2.6
	}
	// Flags nearer than this are drawn as one, or they would blot out a fine heatmap.
	spacing := radius * 0.7
	if p.Heat != nil {
		spacing = 2.5 * radius
	}
	var centres []vg.Point
	for _, flag := range p.Flags {
		if x, y := p.x.unit(flag.X), p.y.unit(flag.Y); !math.IsNaN(x + y) {
			centres = append(centres, at(c, x, y))
		}
	}
	for _, centre := range visible(c, centres, spacing) {
		if p.Heat != nil {
			drawFlag(c, centre, radius, draw.LineStyle{Color: color.White, Width: 2.2})
		}
		drawFlag(c, centre, radius, flagLine)
	}
}

// drawFlag draws a struck-out ring, which is like no marker.
func drawFlag(c draw.Canvas, centre vg.Point, radius vg.Length, style draw.LineStyle) {
	var path vg.Path
	path.Move(centre.Add(vg.Point{X: radius}))
	path.Arc(centre, radius, 0, 2*math.Pi)
	path.Close()
	path.Move(centre.Sub(vg.Point{X: radius, Y: radius}))
	path.Line(centre.Add(vg.Point{X: radius, Y: radius}))
	c.SetLineStyle(style)
	c.Stroke(path)
}
