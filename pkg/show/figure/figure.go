package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"pushsum/internal/output/chart"
)

// Limits on a figure's size, in inches.
const minInches, maxInches = 2, 30

const maxPanels = 36

// A Figure describes a picture. Its methods return a changed copy, so one
// figure can be the base of several. The zero Figure is an empty pair of axes,
// ready for layers.
type Figure struct {
	err           error
	title         string
	x, y, colour  chart.Axis
	layers        []layer
	rules         []rule
	heat          *heatmap
	network       *chart.Network
	panels        []Figure
	across        int
	width, height float64
}

type rule struct {
	chart.Rule
	label string
}

// failf records the figure's first mistake.
func (f Figure) failf(format string, values ...any) Figure {
	return f.fail(fmt.Errorf("figure: "+format, values...))
}

func (f Figure) fail(err error) Figure {
	f.err = cmp.Or(f.err, err)
	return f
}

// onAxes returns f, with a mistake if it has no axes for the named method.
func (f Figure) onAxes(method string) Figure {
	if f.network != nil || f.panels != nil {
		return f.failf("%s needs a figure with one pair of axes, not a graph or panels", method)
	}
	return f
}

// Panels sets figures side by side: up to three in a row, and four as a square.
func Panels(figures ...Figure) Figure {
	f := Figure{panels: slices.Clone(figures), across: min(len(figures), 3)}
	if len(figures) == 4 {
		f.across = 2
	}
	if len(figures) == 0 || len(figures) > maxPanels {
		return f.failf("Panels got %d figures, but takes from 1 to %d", len(figures), maxPanels)
	}
	for i, panel := range figures {
		if panel.panels != nil {
			return f.failf("panel %d has panels of its own, but each must be a single figure; Across sets the rows", i+1)
		}
	}
	return f
}

// Across sets the number of panels in a row.
func (f Figure) Across(n int) Figure {
	if n < 1 || n > len(f.panels) {
		return f.failf("Across(%d) needs Panels, and a number from 1 to theirs, %d", n, len(f.panels))
	}
	f.across = n
	return f
}

// Title sets the heading.
func (f Figure) Title(text string) Figure {
	f.title = text
	return f
}

// XLabel names the horizontal axis, in place of the label for its column.
func (f Figure) XLabel(text string) Figure {
	f.x.Label = text
	return f.onAxes("XLabel")
}

// YLabel names the vertical axis, in place of the label for its column.
func (f Figure) YLabel(text string) Figure {
	f.y.Label = text
	return f.onAxes("YLabel")
}

// ColorLabel names the colour bar of a heatmap or a shaded graph.
func (f Figure) ColorLabel(text string) Figure {
	f.colour.Label = text
	return f
}

// LogX makes the horizontal axis logarithmic, as [Figure.LogY] does the vertical.
func (f Figure) LogX() Figure {
	f.x.Log = true
	return f.onAxes("LogX")
}

// LogY makes the vertical axis logarithmic. If most values are negative, as
// rates are, it is logarithmic in their size. Zeros and values of the other
// sign are left out, and the legend counts them.
func (f Figure) LogY() Figure {
	f.y.Log = true
	return f.onAxes("LogY")
}

// LogColor makes the colour bar logarithmic, as [Figure.LogY] does an axis.
func (f Figure) LogColor() Figure {
	f.colour.Log = true
	return f
}

// XRange fixes the ends of the horizontal axis.
func (f Figure) XRange(low, high float64) Figure {
	f.x.Fixed, f.x.Min, f.x.Max = true, low, high
	return f.onAxes("XRange")
}

// YRange fixes the ends of the vertical axis.
func (f Figure) YRange(low, high float64) Figure {
	f.y.Fixed, f.y.Min, f.y.Max = true, low, high
	return f.onAxes("YRange")
}

func checkRange(method string, a chart.Axis) error {
	switch {
	case !a.Fixed:
	case !(a.Min < a.Max) || math.IsInf(a.Min, 0) || math.IsInf(a.Max, 0):
		return fmt.Errorf("figure: %s(%v, %v) needs finite ends, the lower first", method, a.Min, a.Max)
	case a.Log && a.Min <= 0 && a.Max >= 0:
		return fmt.Errorf("figure: %s(%v, %v) includes 0, but a log axis needs ends of one sign", method, a.Min, a.Max)
	}
	return nil
}

// HLine adds a horizontal reference line. An empty label keeps it out of the legend.
func (f Figure) HLine(y float64, label string) Figure {
	f.rules = append(slices.Clip(f.rules), rule{chart.Rule{At: y}, label})
	return f.onAxes("HLine")
}

// VLine adds a vertical reference line. An empty label keeps it out of the legend.
func (f Figure) VLine(x float64, label string) Figure {
	f.rules = append(slices.Clip(f.rules), rule{chart.Rule{At: x, Vertical: true}, label})
	return f.onAxes("VLine")
}

// Size sets the whole figure's size in inches, each from 2 to 30. Text keeps
// its size in points, so a figure made as wide as a journal's column needs no
// scaling. A single figure is 6.4 by 4 by default.
func (f Figure) Size(width, height float64) Figure {
	if !(min(width, height) >= minInches && max(width, height) <= maxInches) {
		return f.failf("the size is %v by %v inches, but each must be from %d to %d", width, height, minInches, maxInches)
	}
	f.width, f.height = width, height
	return f
}
