package operator_test

import (
	"testing"

	"pushsum/internal/testkit"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/tune"
)

// On a star, ν is 1 or 2, so with no noise the best q̃ is ⅔ and its gap is 1 − ⅑.
func TestOptimiserPassesANearlyPeriodicEnd(t *testing.T) {
	best, err := tune.Search(graphs.Star(5), protocol.Bernoulli(0.9999999))
	if err != nil {
		t.Fatal(err)
	}
	testkit.Near(t, "q̃", best.QTilde, 2.0/3, 1e-3)
	testkit.Near(t, "gap", best.Gap, 8.0/9, 1e-3)
}
