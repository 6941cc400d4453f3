package solve_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pushsum/internal/dev/testkit"
	"pushsum/internal/solve"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

// onlyScanned hides that a solver can climb.
type onlyScanned struct{ solve.Sweeper }

var uneven = protocol.EachVertex("uneven", func(s *protocol.Step, v int) {
	s.Send(v, s.Neighbour(v), 0.7)
	s.Send(v, s.Neighbour(v), 0.3)
})

var links = protocol.EachEdge("links", func(s *protocol.Step, a, b int) {
	if s.Flip(0.6) {
		s.Send(a, b, 1/float64(len(s.Neighbours(a))))
		s.Send(b, a, 1/float64(len(s.Neighbours(b))))
	}
})

var climbedProtocols = []string{
	"sync", "async", "pairwise", "bernoulli:0.5", "bernoulli:0.99", "mix:0.3", "wake:0.5", "subset:5", "fanout:2",
	"sync+loss:0.3", "async+loss:0.05", "pairwise+loss:0.2", "ratio", "laplacian", "metropolis", "ratio+loss:0.1",
	"mixture:(laplacian)*0.9/(async)*0.1", "mixture:(pairwise)*0.5/(sync)*0.5", uneven.String(), links.String(),
}

// randomGraph returns the spec of a connected graph of 16 to 40 vertices.
func randomGraph(random *rand.Rand) string {
	n, seed := 16+random.IntN(25), random.IntN(1000)
	kind := random.IntN(8)
	switch kind {
	case 0:
		return fmt.Sprintf("regular:%d:%d:%d", n/2*2, 4+random.IntN(2), seed)
	case 1:
		return fmt.Sprintf("geometric:%d:0.35:%d+largest", n+8, seed)
	case 2:
		return fmt.Sprintf("grid:%dx%d", 1+n/16, 16)
	}
	// A tree with chords. Few parents make hubs, and no chords make it bipartite.
	parents, chords, orders := []int{2, 4, n}[random.IntN(3)], []int{0, 2, n}[random.IntN(3)], []float64{0, 0, 1, 3}[random.IntN(4)]
	var edges []string
	joined := map[[2]int]bool{}
	join := func(a, b int) {
		if key := [2]int{min(a, b), max(a, b)}; a != b && !joined[key] {
			joined[key] = true
			edges = append(edges, fmt.Sprintf("%d-%d*%.3g", a, b, math.Pow(10, orders*random.Float64())))
		}
	}
	for v := 1; v < n; v++ {
		join(random.IntN(min(v, parents)), v)
	}
	for range chords {
		join(random.IntN(n), random.IntN(n))
	}
	return fmt.Sprintf("edges:%d:%s", n, strings.Join(edges, ","))
}

func TestTheClimbFindsWhatTheScanFinds(t *testing.T) {
	ctx, random := t.Context(), rand.New(rand.NewPCG(1, 2))
	tried, climbed := 0, 0
	for _, rule := range slices.Repeat(climbedProtocols, 3) {
		graph := randomGraph(random)
		if protocol.Parse(rule).Check(graphs.Parse(graph)) != nil {
			continue
		}
		m, name := parse(graph, rule), graph+" "+rule
		op := must(solve.NewOperator(ctx, m))
		got, want := must(solve.Best(ctx, m, op)), must(solve.Best(ctx, m, onlyScanned{op}))
		testkit.Close(t, name, got.Gap, want.Gap, 1e-9)
		if got.AtBoundary() != want.AtBoundary() {
			t.Errorf("%s: the best q̃ is %v, and the scan's is %v", name, got.QTilde, want.QTilde)
		}
		if tried++; len(got.Path) == 1 {
			climbed++
			testkit.Close(t, name+", against the bound there", got.Gap, must(op.At(ctx, got.QTilde)).Gap, 0)
		}
	}
	if climbed < tried*3/4 {
		t.Errorf("only %d of %d searches did without the scan", climbed, tried)
	}
}
