package figure

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"pushsum/internal/output/chart"
	"pushsum/pkg/show"
)

func TestUnsettledRatesAreFlagged(t *testing.T) {
	df := show.Columns("q_tilde", []float64{0.1, 0.5}, "n", []int{200, 200}, "rate", []float64{-1e-6, -0.5},
		"sim_rate", []float64{-2e-5, -0.75}, "settled", []bool{false, true}, "steps", []int{20000, 20000})
	const advice = "not settled: try 50000000 steps or more"
	for _, c := range []struct {
		f    Figure
		want []chart.Flag
	}{
		{Line(df, "q_tilde", "rate", "sim_rate"), []chart.Flag{{X: 0.1, Y: -2e-5}}},
		{Scatter(df, "sim_rate", "rate"), []chart.Flag{{X: -2e-5, Y: -1e-6}}},
		{Heatmap(df, "q_tilde", "n", "sim_rate"), []chart.Flag{{X: 0.1, Y: 200}}},
		{Line(df, "q_tilde", "rate"), nil},
		{Line(df.Subset(1), "q_tilde", "sim_rate"), nil},
	} {
		var picture bytes.Buffer
		if err := c.f.Write(&picture, "svg"); err != nil {
			t.Fatal(err)
		}
		page, _ := c.f.page()
		if got := page.Charts[0].Flags; !slices.Equal(got, c.want) {
			t.Errorf("got the flags %v, want %v", got, c.want)
		}
		for _, text := range []string{picture.String(), describe(page)} {
			if strings.Contains(text, advice) != (c.want != nil) {
				t.Errorf("with the flags %v, got %.200s", c.want, text)
			}
		}
	}
}
