package figure

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/output/chart"
	"pushsum/pkg/show"
)

func legend(c chart.Chart) (labels []string) {
	for _, entry := range c.Legend {
		labels = append(labels, entry.Label)
	}
	return labels
}

func TestOneCallGroupsSortsAndLabels(t *testing.T) {
	c := chartOf(t, Line(bounds, "q_tilde", "rate"))
	got := fmt.Sprintf("%s | %s | %v | %v %v", c.X.Label, c.Y.Label, legend(c), c.Series[0].X, c.Series[0].Y)
	if want := "share sent q̃ | bound γ/2 per step | [a b] | [0.1 0.9] [-2 -4]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if c := chartOf(t, Line(bounds, "xi1", "rate")); len(c.Series) != 1 {
		t.Errorf("a frame whose x never repeats is split into %d", len(c.Series))
	}
}

func TestTinyValuesMakeGroupsOfTheirOwn(t *testing.T) {
	df := show.Columns("rho", []float64{1e-9, 2e-9}, "x", []int{1, 1})
	if got := legend(chartOf(t, Scatter(df, "x", "x").By("rho"))); !slices.Equal(got, []string{"ρ = 1e-09", "ρ = 2e-09"}) {
		t.Errorf("got %v", got)
	}
}

func TestAGroupKeepsItsColour(t *testing.T) {
	onlyB := show.Where(bounds, func(r show.Row) bool { return r.Text("graph") == "b" })
	both := Line(bounds, "q_tilde", "rate").Scatter(onlyB, "q_tilde", "rate").By("graph").Line(onlyB, "q_tilde", "xi1")
	page, err := Panels(both, Line(onlyB, "q_tilde", "rate").By("graph")).page()
	if err != nil {
		t.Fatal(err)
	}
	var colours []int
	for _, s := range append(page.Charts[0].Series, page.Charts[1].Series...) {
		colours = append(colours, s.Look.Colour)
	}
	if !slices.Equal(colours, []int{0, 1, 1, 2, 1}) {
		t.Errorf("got %v", colours)
	}
}

func TestManyGroupsShareOneEntry(t *testing.T) {
	df := show.Columns("vertex", show.Linspace(0, 59, 60), "step", make([]int, 60))
	if got := legend(chartOf(t, Line(df, "step", "step"))); !slices.Equal(got, []string{"t, for each vertex (60)"}) {
		t.Errorf("got %v", got)
	}
}

func TestHeatmapSortsItsGridAndLeavesGaps(t *testing.T) {
	df := show.Columns("x", []float64{2, 1, 1, math.NaN()}, "y", []int{5, 5, 7, 7}, "z", []int{10, 20, 30, 40})
	if got := fmt.Sprint(*chartOf(t, Heatmap(df, "x", "y", "z")).Heat); got != "{[1 2] [5 7] [20 10 30 NaN]}" {
		t.Errorf("got %s", got)
	}
}

func TestMarkersJoinTheirLine(t *testing.T) {
	c := chartOf(t, Line(bounds, "xi1", "rate").Scatter(bounds, "xi1", "rate"))
	if c.Legend != nil || c.Series[0].Look.Colour != c.Series[1].Look.Colour {
		t.Errorf("got %+v", c)
	}
}

func TestRatesAreNamedByTheirFrame(t *testing.T) {
	adding := func(names ...string) dataframe.DataFrame {
		df := bounds
		for _, name := range names {
			df = show.With(df, name, func(show.Row) string { return "operator" })
		}
		return df
	}
	for want, df := range map[string]dataframe.DataFrame{
		"bound γ/2":      adding("ci_low", "ci_high", "sim_rate"),
		"simulated rate": adding("ci_low", "ci_high"),
		"bound η₂/2":     adding("method"),
		"rate":           bounds.Drop("xi1"),
	} {
		if got := rateLabel(df); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
