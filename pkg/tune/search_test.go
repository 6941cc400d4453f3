package tune

import (
	"slices"
	"testing"

	"pushsum/internal/dev/testkit"
	"pushsum/internal/graph/network"
	"pushsum/internal/model"
	"pushsum/internal/solve"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

func TestOperatorScanAgreesWithTheConvexSearch(t *testing.T) {
	for _, spec := range []string{"cycle:8", "petersen", "torus:4x4", "exponential:7", "complete:2"} {
		for _, rule := range []string{"async", "sync", "bernoulli:0.3", "bernoulli:1", "mix:0", "sync+loss:0.7", "pairwise"} {
			g, p := graphs.Parse(spec), protocol.Parse(rule)
			if g.Directed() && rule == "pairwise" {
				continue
			}
			convex, err := Search(g, p)
			if err != nil {
				t.Fatal(err)
			}
			pair, _ := solve.Open(network.Handle(g), model.Handle(p))
			general, _ := pair.General()
			best, path, err := scan(general)
			if err != nil {
				t.Fatal(err)
			}
			top := path[slices.IndexFunc(path, func(e evaluation) bool { return e.QTilde == best })]
			testkit.Close(t, spec+" "+rule, top.Gap, convex.Gap, 2e-9)
			if (best == 1) != convex.AtBoundary || len(path) > 70 {
				t.Errorf("%s %s: got %v in %d evaluations, beside %+v", spec, rule, best, len(path), convex)
			}
		}
	}
}

func TestSearchSaysWhereConvexityIsNotProved(t *testing.T) {
	best, err := Search(graphs.Path(7), protocol.Sync())
	if err != nil || best.Convex || best.Method != "operator" {
		t.Errorf("got %+v, %v", best, err)
	}
}
