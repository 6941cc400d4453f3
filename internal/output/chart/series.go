package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Series is a line or a set of points, in order of X.
type Series struct {
	X, Y      []float64
	Low, High []float64 // nil, or a band round a line and bars on points
	Look      Look
}

// A Rule is a reference line across the whole chart.
type Rule struct {
	At       float64
	Vertical bool
	Look     Look
}

func (s Series) heights(i int) []float64 {
	if s.Low == nil {
		return s.Y[i : i+1]
	}
	return []float64{s.Y[i], s.Low[i], s.High[i]}
}

// resolution is the distance below which points cannot be told apart in print.
const resolution = 0.2

func at(c draw.Canvas, x, y float64) vg.Point { return vg.Point{X: c.X(x), Y: c.Y(y)} }

func (p panel) drawSeries(c draw.Canvas, s Series) {
	var dots []vg.Point
	for _, run := range p.runs(c, s) {
		if !s.Look.Line || len(run) == 1 {
			dots = append(dots, run...)
			continue
		}
		lines := c.ClipLinesXY(thin(run))
		if p.Heat != nil {
			stroke(c, draw.LineStyle{Color: color.White, Width: 3.4}, lines)
		}
		stroke(c, s.Look.line(), lines)
	}
	radius := vg.Length(2.6)
	if len(dots) > 50 {
		radius = 1.8
	}
	for _, dot := range visible(c, dots, 2*resolution) {
		if p.Heat != nil {
			c.DrawGlyphNoClip(draw.GlyphStyle{Color: color.White, Radius: 1.4*radius + 1, Shape: draw.CircleGlyph{}}, dot)
		}
		c.DrawGlyphNoClip(s.Look.glyph(radius), dot)
	}
}

// visible keeps the points on the chart, and only the first in each square of this side.
func visible(c draw.Canvas, points []vg.Point, side vg.Length) (kept []vg.Point) {
	taken := map[[2]int]bool{}
	for _, point := range points {
		if square := [2]int{int(point.X / side), int(point.Y / side)}; !taken[square] && inside(c, point) {
			taken[square], kept = true, append(kept, point)
		}
	}
	return kept
}

// stroke draws lines in short pieces, because the rasteriser's time grows with
// the square of the number of times that one path crosses a row of pixels.
func stroke(c draw.Canvas, style draw.LineStyle, lines [][]vg.Point) {
	const piece = 16
	for _, line := range lines {
		if crossings(line, c.Size().Y) < piece {
			c.StrokeLines(style, line)
			continue
		}
		for start := 0; start < len(line)-1; start += piece {
			c.StrokeLines(style, line[start:min(len(line), start+piece+1)])
		}
	}
}

// crossings returns how often the line crosses a row of the chart, on average.
func crossings(line []vg.Point, height vg.Length) (count float64) {
	for i := 1; i < len(line); i++ {
		count += math.Abs(float64((line[i].Y - line[i-1].Y) / height))
	}
	return count
}

func inside(c draw.Canvas, point vg.Point) bool { return c.ContainsX(point.X) && c.ContainsY(point.Y) }

// runs splits a series where a point has no place, and where it jumps from one
// side of the chart to beyond the other, as at a pole.
func (p panel) runs(c draw.Canvas, s Series) [][]vg.Point {
	var runs [][]vg.Point
	previous := math.NaN()
	for i := range s.X {
		x, y := p.x.unit(s.X[i]), p.y.unit(s.Y[i])
		if math.IsNaN(x + y) {
			previous = math.NaN()
			continue
		}
		if math.IsNaN(previous) || min(previous, y) < 0 && max(previous, y) > 1 && len(s.X) > 20 {
			runs = append(runs, nil)
		}
		runs[len(runs)-1] = append(runs[len(runs)-1], at(c, x, y))
		previous = y
	}
	return runs
}

// thin keeps the two ends and the two extremes of each stretch that is too
// narrow to see, so that a million steps draw as fast as a few thousand.
func thin(line []vg.Point) []vg.Point {
	var kept []vg.Point
	for start, end := 0, 0; start < len(line); start = end {
		lowest, highest := start, start
		for ; end < len(line) && math.Abs(float64(line[end].X-line[start].X)) < resolution; end++ {
			if line[end].Y < line[lowest].Y {
				lowest = end
			}
			if line[end].Y > line[highest].Y {
				highest = end
			}
		}
		for _, i := range slices.Compact([]int{start, min(lowest, highest), max(lowest, highest), end - 1}) {
			kept = append(kept, line[i])
		}
	}
	return kept
}

func (p panel) drawRule(c draw.Canvas, r Rule) {
	unit := p.y.unit(r.At)
	line := []vg.Point{at(c, 0, unit), at(c, 1, unit)}
	if r.Vertical {
		unit = p.x.unit(r.At)
		line = []vg.Point{at(c, unit, 0), at(c, unit, 1)}
	}
	if unit >= 0 && unit <= 1 {
		if p.Heat != nil {
			c.StrokeLines(draw.LineStyle{Color: color.White, Width: 2}, line)
		}
		style := r.Look.line()
		style.Width = 0.9
		c.StrokeLines(style, line)
	}
}
