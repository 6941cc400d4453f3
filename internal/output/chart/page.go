// Package chart draws plots, heatmaps and networks with gonum/plot.
//
// Data reaches gonum/plot already scaled to the unit square, so its axes never
// meet a zero on a log scale, an empty range or an overflow.
package chart

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// margin surrounds each chart.
const margin = 7

// A Page is a grid of charts, filled row by row.
type Page struct {
	Title         string
	Charts        []Chart
	Columns       int
	Width, Height vg.Length
}

// A Chart is one panel: a network, or else series and rules over an optional heatmap.
type Chart struct {
	Title   string
	X, Y    Axis
	Series  []Series
	Rules   []Rule
	Flags   []Flag
	Legend  []Entry
	Heat    *Heat
	Network *Network
	Colour  Axis // of the heatmap or the network's shades
}

// Draw draws the page on c, with text as outlines, which every canvas can show.
func (p Page) Draw(c draw.Canvas) { p.draw(c, typesetter{outlines: true}) }

// LongLegends returns the height that the page's legends take beyond a few rows each.
func (p Page) LongLegends() vg.Length {
	const usualRows = 3
	room := p.Width/vg.Length(p.Columns) - 2*margin
	rows := usualRows
	for _, chart := range p.Charts {
		rows = max(rows, len(panel{Chart: chart}.legendRows(room)))
	}
	return vg.Length(p.rows()*(rows-usualRows)) * legendRowHeight
}

func (p Page) rows() int { return (len(p.Charts) + p.Columns - 1) / p.Columns }

func (p Page) draw(c draw.Canvas, t typesetter) {
	// A white page keeps a figure readable in a dark theme too.
	c.SetColor(color.White)
	c.Fill(c.Path())
	c = t.title(draw.Crop(c, margin, -margin, margin, -margin), p.Title, titleSize+1)
	tiles := draw.Tiles{Cols: p.Columns, Rows: p.rows(), PadX: 2 * margin, PadY: 2 * margin}
	// Each panel leaves room for the tallest heading in its row, so that their axes line up.
	headings := make([]vg.Length, tiles.Rows)
	panels := make([]panel, len(p.Charts))
	for i, chart := range p.Charts {
		panels[i] = newPanel(chart, t)
		headings[i/p.Columns] = max(headings[i/p.Columns], panels[i].headingHeight(tiles.At(c, 0, 0).Size().X))
	}
	for i, panel := range panels {
		panel.draw(tiles.At(c, i%p.Columns, i/p.Columns), headings[i/p.Columns])
	}
}
