package sweep

import (
	"context"
	"errors"
	"testing"

	"pushsum/internal/dev/testkit"
	"pushsum/internal/study/plan"
	"pushsum/internal/study/store"
)

func TestAPointThatIsStoppedAnywhereHasNoResult(t *testing.T) {
	for _, graph := range []string{"grid:3x4", "cayley:4,0,2,1,5,3/2,3,5,4,0,1", "circulant:9001:1,70", "edges:5:0-1,1-2,2-3,3-4,4-0"} {
		for index := range 2 {
			evaluate := func(ctx context.Context) (string, bool) {
				s, err := Check(t.Context(), parsers, plan.Plan{Graphs: []string{graph}, Protocols: []string{"sync"}, QTilde: []float64{0.5}, Best: true})
				if err != nil {
					t.Fatal(err)
				}
				result, complete := s.evaluate(ctx, task{index, s.newPair(ctx, s.opened[0], 0), 1})
				return string(store.Encode(nil, s.Key(index), result)), complete
			}
			want, _ := evaluate(t.Context())
			for looks := 0; ; looks += 1 + looks/2 {
				got, complete := evaluate(testkit.StopAfter(looks))
				if !complete {
					continue
				}
				if got != want || looks == 0 {
					t.Errorf("%s, stopped after %d looks, kept %q, want %q", graph, looks, got, want)
				}
				break
			}
		}
	}
}

func TestCheckStopsInTheTestOfAClaimOfTransitivity(t *testing.T) {
	p := plan.Plan{Graphs: []string{"edges:5:0-1,1-2,2-3,3-4,4-0+transitive"}, Protocols: []string{"sync"}, Best: true}
	if _, err := Check(testkit.StopAfter(3), parsers, p); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
