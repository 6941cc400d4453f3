package figure

import (
	"slices"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/output/bracket"
)

// A layer is one frame's lines or points.
type layer struct {
	df             dataframe.DataFrame
	x              string
	ys             []string
	by             []string
	grouped        bool // by is the user's choice, even if empty
	low, high      string
	label          string
	points, dashed bool
}

// Plot shows the columns ys against the column x, as [Line] draws them. A
// simulated rate, mean square or share of finished runs gets its confidence interval as a band, and so does an estimated gap.
func Plot(df dataframe.DataFrame, x string, ys ...string) {
	f := Line(df, x, ys...)
	if slices.Equal(ys, []string{intervalColumn(df)}) {
		f = f.Band("ci_low", "ci_high")
	} else if slices.Equal(ys, []string{"gap"}) && has(df, bracket.Low) && has(df, bracket.High) {
		f = f.Band(bracket.Low, bracket.High)
	}
	f.Show()
}

func has(df dataframe.DataFrame, name string) bool { return slices.Contains(df.Names(), name) }

// Line starts a figure with a line for each of the columns ys, joined in order
// of x. NaN leaves a gap. If values of x repeat, each graph, protocol and
// vertex in the frame, or else each method, gets a line of its own; [Figure.By] chooses other columns.
func Line(df dataframe.DataFrame, x string, ys ...string) Figure { return Figure{}.Line(df, x, ys...) }

// Scatter starts a figure with a point for each row and each of the columns ys.
// Rows are grouped as by [Line].
func Scatter(df dataframe.DataFrame, x string, ys ...string) Figure {
	return Figure{}.Scatter(df, x, ys...)
}

// Line adds a layer of lines, as the function [Line] draws them.
func (f Figure) Line(df dataframe.DataFrame, x string, ys ...string) Figure {
	return f.add("Line", layer{df: df, x: x, ys: slices.Clone(ys)})
}

// Scatter adds a layer of points, as the function [Scatter] draws them.
func (f Figure) Scatter(df dataframe.DataFrame, x string, ys ...string) Figure {
	return f.add("Scatter", layer{df: df, x: x, ys: slices.Clone(ys), points: true})
}

func (f Figure) add(method string, l layer) Figure {
	f = f.fail(l.df.Err).onAxes(method)
	if len(l.ys) == 0 {
		return f.failf("%s got only the column %q, but needs at least one more to draw against it", method, l.x)
	}
	f.layers = append(slices.Clip(f.layers), l)
	return f
}

// By splits the latest layer into a series for each value of these columns. A
// value has one colour in all layers. With no columns, the layer is one series.
func (f Figure) By(columns ...string) Figure {
	return f.change("By", func(l *layer) { l.by, l.grouped = slices.Clone(columns), true })
}

// Band shades between two columns of the latest layer. On points it draws error bars.
func (f Figure) Band(low, high string) Figure {
	return f.change("Band", func(l *layer) { l.low, l.high = low, high })
}

// Label names the latest layer in the legend.
func (f Figure) Label(text string) Figure {
	return f.change("Label", func(l *layer) { l.label = text })
}

// Dashed draws the latest layer's lines dashed.
func (f Figure) Dashed() Figure {
	return f.change("Dashed", func(l *layer) { l.dashed = true })
}

func (f Figure) change(method string, edit func(*layer)) Figure {
	if len(f.layers) == 0 {
		return f.failf("%s applies to the latest layer, so it must follow Line or Scatter", method)
	}
	f.layers = slices.Clone(f.layers)
	edit(&f.layers[len(f.layers)-1])
	return f
}
