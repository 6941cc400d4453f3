package figure

import (
	"slices"
	"testing"

	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
	"pushsum/pkg/show"
)

func TestAnEstimateGetsALineApartFromTheExactGap(t *testing.T) {
	g, p := graphs.Grid(7, 8), protocol.Sync()
	both := show.Stack(rate.Bound(g, p, 0.3, 0.6), rate.Estimate(g, p, rate.Settings{}, 0.3, 0.6))
	f := Line(both, "q_tilde", "gap").Band("gap_low", "gap_high")
	if by := f.layers[0].naturalGroups(show.Values(both, "q_tilde")); !slices.Equal(by, []string{"method"}) {
		t.Errorf("the rows are grouped by %v", by)
	}
	if _, err := f.page(); err != nil {
		t.Error(err)
	}
}
