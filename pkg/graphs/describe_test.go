package graphs_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"pushsum/internal/dev/testkit"
	"pushsum/pkg/graphs"
)

func TestALargeGraphsSummaryHasItsSpectralGap(t *testing.T) {
	for spec, want := range map[string]float64{"path:3001": 2 * math.Pow(math.Sin(math.Pi/6000), 2), "star:20000": 1} {
		summary := graphs.Parse(spec).Summary()
		testkit.Close(t, spec, testkit.Cell(t, summary, "nu2"), want, 1e-8)
		testkit.Close(t, spec+", nu_max", testkit.Cell(t, summary, "nu_max"), 2, 1e-8)
	}
	g := graphs.Parse("geometric:1050:0.07:1+largest")
	summary, nu := g.Summary(), testkit.Column(t, g.DenseSpectrum(), "nu")
	testkit.Close(t, "nu2", testkit.Cell(t, summary, "nu2"), nu[1], 1e-8)
	testkit.Close(t, "nu_max", testkit.Cell(t, summary, "nu_max"), nu[len(nu)-1], 1e-8)
}

func TestASpectralGapBelowRoundingIsNotGiven(t *testing.T) {
	var edges strings.Builder
	for v := 2; v < 1200; v++ {
		fmt.Fprintf(&edges, ",%d-%d*1", v%2, v)
	}
	summary := graphs.Parse("edges:1200:0-1*1e-14" + edges.String()).Summary()
	if notes := summary.Col("notes").Records()[0]; !math.IsNaN(summary.Col("nu2").Float()[0]) || !strings.Contains(notes, "nu2 is at most") {
		t.Errorf("got %v and %q", summary.Col("nu2"), notes)
	}
}
