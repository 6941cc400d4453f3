package tune

import (
	"testing"

	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

func TestSearchSaysWhereConvexityIsNotProved(t *testing.T) {
	best, err := Search(graphs.Path(7), protocol.Sync())
	if err != nil || best.Convex || best.Method != "operator" {
		t.Errorf("got %+v, %v", best, err)
	}
}
