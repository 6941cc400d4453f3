package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

func (p panel) drawBand(c draw.Canvas, s Series) {
	var lower, upper []vg.Point
	flush := func() {
		if !s.Look.Line || len(lower) == 1 {
			for i := range lower {
				bar := []vg.Point{lower[i], upper[i]}
				c.StrokeLines(draw.LineStyle{Color: s.Look.colour(), Width: 0.8}, c.ClipLinesXY(bar)...)
			}
		} else if len(lower) > 1 {
			upper = envelope(upper, 1)
			slices.Reverse(upper)
			c.FillPolygon(bandColour(s.Look), c.ClipPolygonXY(append(envelope(lower, -1), upper...)))
		}
		lower, upper = nil, nil
	}
	for i := range s.Low {
		x, low, high := p.x.unit(s.X[i]), p.y.reach(s.Low[i]), p.y.reach(s.High[i])
		if math.IsNaN(x + low + high + p.y.unit(s.Y[i])) {
			flush()
			continue
		}
		lower, upper = append(lower, at(c, x, min(low, high))), append(upper, at(c, x, max(low, high)))
	}
	flush()
}

// reach is like unit, but lets the end of a band run off the chart.
func (s scale) reach(x float64) float64 {
	if unit := s.unit(x); !math.IsNaN(unit) || math.IsNaN(x) {
		return unit
	}
	if x > s.value(s.low) {
		return 2
	}
	return -1
}

func bandColour(look Look) color.Color {
	colour := look.colour()
	colour.A = 60
	return colour
}

// envelope keeps, of each stretch narrower than a line is thick, the point that
// lies furthest in one direction: 1 for up, −1 for down.
func envelope(edge []vg.Point, direction vg.Length) []vg.Point {
	const stretch = 1.5
	kept := []vg.Point{edge[0], edge[0]}
	start := edge[0].X
	for _, point := range edge {
		if last := &kept[len(kept)-1]; point.X-start >= stretch {
			kept, start = append(kept, point), point.X
		} else if direction*point.Y > direction*last.Y {
			*last = point
		}
	}
	return append(kept, edge[len(edge)-1])
}
