package figure

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/output/chart"
	"pushsum/pkg/show"
)

// levels has a level line for each of some graphs, at the height that is its name.
func levels(count int) dataframe.DataFrame {
	rows := show.NewRows("graph", "x", "y", "z")
	for level := range count {
		for x := range 2 {
			rows.Add(fmt.Sprint(level), x, level, level)
		}
	}
	return rows.Frame()
}

func TestEachNameInTheLegendLeadsToItsOwnSeries(t *testing.T) {
	for count := 2; count <= chart.Colours+3; count++ {
		var layered Figure
		for level := range count {
			layered = layered.Line(show.Columns("x", []int{0, 1}, "y", []int{level, level}), "x", "y").Label(fmt.Sprint(level))
		}
		figures := map[string]Figure{"layers": layered}
		if df := levels(count); count <= chart.Colours {
			figures["lines"], figures["points"], figures["two columns"] = Line(df, "x", "y"), Scatter(df, "x", "y"), Line(df, "x", "y", "z")
		}
		for kind, f := range figures {
			c, named := chartOf(t, f), 0
			for _, entry := range c.Legend {
				if entry.Look == (chart.Look{}) || entry.Look.Colour == chart.Grey {
					continue
				}
				named++
				for _, s := range c.Series {
					if (s.Look.Colour == entry.Look.Colour) != (fmt.Sprint(s.Y[0]) == entry.Label) {
						t.Errorf("%d %s: %q looks like %+v, and the series at %v like %+v", count, kind, entry.Label, entry.Look, s.Y[0], s.Look)
					}
				}
			}
			if named != min(count, chart.Colours) || count > chart.Colours && !strings.Contains(c.Legend[named].Label, fmt.Sprint(count-named, " more")) {
				t.Errorf("%d %s: the legend is %q", count, kind, legend(c))
			}
		}
	}
}

// In the picture itself, each style of line is used twice: on the chart and in the legend.
func TestTheLegendDrawsLinesAsTheChartDoes(t *testing.T) {
	const count = 20
	var picture bytes.Buffer
	if err := Line(levels(count), "x", "y").Write(&picture, "svg"); err != nil {
		t.Fatal(err)
	}
	uses := map[string]int{}
	for line := range strings.Lines(picture.String()) {
		if _, style, _ := strings.Cut(line, "style="); strings.Contains(style, "stroke-width:1.4") {
			uses[style]++
		}
	}
	for style, times := range uses {
		if times != 2 {
			t.Errorf("%s is used %d times", style, times)
		}
	}
	if len(uses) != count {
		t.Errorf("got %d styles, want %d", len(uses), count)
	}
}

func TestDashesThatNameAColumnStayWithIt(t *testing.T) {
	c := chartOf(t, Line(levels(10), "x", "y", "z"))
	for i, s := range c.Series {
		if s.Look.Dash != i/10 {
			t.Errorf("series %d has the dashes %d", i, s.Look.Dash)
		}
	}
}

func TestANamedLineStandsOutFromACrowd(t *testing.T) {
	c := chartOf(t, Line(levels(60), "x", "y").Line(levels(1), "x", "z").Label("bound"))
	if named := slices.IndexFunc(c.Series, func(s chart.Series) bool { return !s.Look.Faint }); named != 60 || c.Legend[1].Look != c.Series[60].Look {
		t.Errorf("the first bold series is %d, and the legend is %+v", named, c.Legend)
	}
}
