package rule

import (
	"bytes"
	"maps"
	"slices"
	"sync"
	"testing"

	"pushsum/internal/dev/testkit"
	"pushsum/internal/graph/network"
	"pushsum/internal/numeric/random"
)

// The protocols' tests in pkg/protocol cover the rest of this package.

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// onPaw puts a user's rule on a weighted triangle with a tail.
func onPaw(cast Cast, act func(s *Step, a, b int)) *Stage {
	edges := []network.Edge{{From: 0, To: 1, Weight: 1}, {From: 1, To: 2, Weight: 3}, {From: 0, To: 2, Weight: 2}, {From: 2, To: 3, Weight: 1}}
	g := must(network.FromEdges(network.EdgeList{N: 4, Edges: edges}))
	return Rule{Name: "test", Cast: cast, Act: act, Guard: new(sync.Mutex)}.On(g, must(g.Adjacency()))
}

func uneven(s *Step, a, b int) {
	if s.Send(a, b, 0.01); s.Flip(1) && s.Flip(0.25) && !s.Flip(0) {
		s.Send(s.Choose(3), s.Neighbour(2), 0.02)
		s.Send(b, s.Neighbour(3), 0.03)
	}
}

func TestListWalksAnUnevenTree(t *testing.T) {
	got := map[int32]float64{}
	err := onPaw(OneVertex, uneven).NewStep().List(t.Context(), 1, func(o Outcome) error {
		got[o.Messages[min(1, len(o.Messages)-1)].To+10*int32(len(o.Messages))] += o.Chance
		return nil
	})
	want := map[int32]float64{10: 0.75, 30: 0.25 * 2 / 6, 31: 0.25 * 3 / 6, 33: 0.25 / 6}
	if err != nil || !slices.Equal(slices.Sorted(maps.Keys(got)), slices.Sorted(maps.Keys(want))) {
		t.Fatalf("got %v, error %v; want %v", got, err, want)
	}
	for key, chance := range want {
		testkit.Close(t, "a chance", got[key], chance, 1e-15)
	}
}

func TestARecordingIsTheRule(t *testing.T) {
	for _, cast := range []Cast{EachVertex, OneVertex, EachEdge, OneEdge} {
		live := onPaw(cast, uneven)
		recorded := must(live.Record(t.Context())).Rule().On(live.Network, live.Arcs)
		one, other := live.NewStep(), recorded.NewStep()
		source, twin := random.New("test", 1, 0), random.New("test", 1, 0)
		for range 500 {
			if got, want := must(other.Draw(twin)), must(one.Draw(source)); !slices.Equal(got, want) {
				t.Fatalf("cast %d: the recording drew %v, and the rule %v", cast, got, want)
			}
		}
		rehearsal := must(live.Rehearse(t.Context()))
		if !bytes.Equal(must(live.Fingerprint(t.Context(), rehearsal)), must(recorded.Fingerprint(t.Context(), rehearsal))) {
			t.Errorf("cast %d: the fingerprints differ", cast)
		}
	}
}

func TestAContextStopsTheListingOfOneActor(t *testing.T) {
	plays := 0
	st := onPaw(EachVertex, func(s *Step, _, _ int) {
		plays++
		s.Choose(1 << 20)
	})
	err := st.NewStep().Skim(testkit.StopAfter(100), 0, func(Outcome) error { return nil })
	if err == nil || plays > 101 {
		t.Errorf("error %v after %d plays", err, plays)
	}
}
