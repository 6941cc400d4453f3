package estimate_test

import (
	"flag"
	"fmt"
	"math"
	"testing"

	"pushsum/internal/dev/shapes"
	"pushsum/internal/dev/testkit"
	"pushsum/internal/graph/network"
	"pushsum/internal/model"
	"pushsum/internal/solve/estimate"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
	"pushsum/pkg/tune"
)

var manyGraphs = flag.Bool("many-graphs", false, "hold the estimate against the exact route on 260 graphs of up to 1,000 vertices")

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func systemOf(t *testing.T, g graphs.Graph, p protocol.Protocol) *estimate.System {
	m := must(model.Open(network.Handle(g), model.Handle(p)))
	return must(estimate.New(t.Context(), must(m.Law(t.Context()))))
}

func exactGap(t *testing.T, g graphs.Graph, p protocol.Protocol, qTilde float64) float64 {
	return testkit.Cell(t, rate.SecondMoment(g, p, qTilde), "gap")
}

func holds(r estimate.Result, gap float64) bool { return r.Low <= gap && gap <= r.High }

func check(t *testing.T, name string, got estimate.Result, want, accuracy float64) {
	t.Helper()
	if !holds(got, want) || !got.Within(accuracy) {
		t.Errorf("%s: got %+v, and the gap is %v", name, got, want)
	}
}

func TestManyShapesAgainstTheExactRoute(t *testing.T) {
	count, size := 39, func(seed int) int { return 80 + seed }
	if testing.Short() {
		count = 13
	}
	if *manyGraphs {
		count, size = 260, func(seed int) int { return 200 + 100*(seed%9) }
	}
	held, worst := 0, 0.0
	for i := range count {
		c := shapes.Draw(1000+i, size(i))
		got, want := must(systemOf(t, c.Graph, c.Protocol).Gap(t.Context(), c.QTilde, estimate.Settings{})), exactGap(t, c.Graph, c.Protocol, c.QTilde)
		testkit.Close(t, c.Name, got.Gap, want, 0.01)
		if !got.Within(0.01) {
			t.Errorf("%s: the interval of %+v is too wide", c.Name, got)
		}
		if worst = max(worst, math.Abs(got.Gap/want-1)); holds(got, want) {
			held++
		}
	}
	t.Logf("%d of %d intervals hold the gap, and the worst error is %.2f%%", held, count, 100*worst)
	if 100*held < 95*count {
		t.Errorf("only %d of %d intervals hold the gap", held, count)
	}
}

// These have eigenvalues that are repeated far more often than a panel has modes, or little or no noise.
func TestDegenerateGraphsAndProtocols(t *testing.T) {
	for _, c := range []struct {
		graph, protocol string
		qTilde          float64
	}{
		{"star:90", "sync", 0.5}, {"star:90", "sync", 0.9}, {"star:90", "pairwise+loss:0.2", 0.7}, {"star:90", "ratio", 1},
		{"complete:48", "sync", 0.5}, {"complete:48", "ratio", 1}, {"complete:48", "laplacian+loss:0.01", 0.97},
		{"hypercube:6", "mix:0", 0.8}, {"cycle:61", "bernoulli:0.9", 1}, {"grid:8x9", "metropolis+loss:0.1", 1},
		{"grid:8x9", "mixture:(sync)*0.5/(async)*0.5", 0.5}, {"grid:8x9", "bernoulli:1e-9", 1e-9}, {"grid:8x9", "sync", 1},
	} {
		g, p := graphs.Parse(c.graph), protocol.Parse(c.protocol)
		check(t, c.graph+" "+c.protocol, must(systemOf(t, g, p).Gap(t.Context(), c.qTilde, estimate.Settings{})), exactGap(t, g, p, c.qTilde), 0.01)
	}
}

func TestATrapBehindThirtySlowerModesIsFound(t *testing.T) {
	if testing.Short() {
		t.Skip("the exact gap takes seconds")
	}
	g, p := shapes.Traps(400, 30, 8, 0.002, 1.1), protocol.Async()
	want := exactGap(t, g, p, 0.8)
	if without := exactGap(t, shapes.Traps(400, 30, 8, 0.002, 3), p, 0.8); !(want < 0.95*without) {
		t.Fatalf("the trap does not decide the gap: %v with it, and %v without", want, without)
	}
	check(t, "the trap", must(systemOf(t, g, p).Gap(t.Context(), 0.8, estimate.Settings{})), want, 0.01)
}

func TestAGapBelowRoundingGetsAnIntervalThatHoldsIt(t *testing.T) {
	const n, light = 120, 1e-30
	spec := fmt.Sprintf("edges:%d:0-1*%v", n, light)
	for v := 2; v < n; v++ {
		spec += fmt.Sprintf(",%d-%d*1", v-2, v)
	}
	// Two paths of the volume n − 2 each, so ν₂ is 2·light/(n − 2), and the gap a little less at q̃ = ½.
	got := must(systemOf(t, graphs.Parse(spec), protocol.Sync()).Gap(t.Context(), 0.5, estimate.Settings{Effort: 0.1}))
	if nu2 := 2 * light / (n - 2); !(got.Low <= 0.9*nu2 && nu2 <= got.High && got.High < 1e-13) {
		t.Errorf("got %+v", got)
	}
}

func TestAFinerAccuracyAndTheSlope(t *testing.T) {
	for _, spec := range []string{"sync", "pairwise+loss:0.3"} {
		g, p := shapes.Draw(5, 90).Graph, protocol.Parse(spec)
		got := must(systemOf(t, g, p).Gap(t.Context(), 0.6, estimate.Settings{Accuracy: 0.001}))
		check(t, spec, got, exactGap(t, g, p, 0.6), 0.001)
		testkit.Close(t, "the slope", got.Slope, (exactGap(t, g, p, 0.601)-exactGap(t, g, p, 0.599))/0.002, 0.02)
	}
}

func TestTheBestShareAgainstTheExactSearch(t *testing.T) {
	seeds := []int{0, 5, 9, 14, 22, 25}
	if testing.Short() {
		seeds = seeds[:2]
	}
	for _, seed := range seeds {
		c := shapes.Draw(seed, 100)
		path, want := must(systemOf(t, c.Graph, c.Protocol).Best(t.Context(), estimate.Settings{})), must(tune.Search(c.Graph, c.Protocol))
		best := path[len(path)-1]
		own := exactGap(t, c.Graph, c.Protocol, best.QTilde)
		check(t, c.Name, best, own, 0.01)
		check(t, c.Name+", the peak", best, want.Gap, 0.01)
		testkit.Close(t, c.Name, own, want.Gap, 0.01)
	}
}

// Just past the best share, the bulk of this graph takes over from its slowest mode, which lives on a few vertices.
func TestTheBulkIsNotHiddenByATrap(t *testing.T) {
	if testing.Short() {
		t.Skip("the graph is large")
	}
	s := systemOf(t, graphs.Parse("erdos-renyi:8000:0.001:1+largest"), protocol.Sync())
	path := must(s.Best(t.Context(), estimate.Settings{}))
	best := path[len(path)-1]
	if !best.Within(0.01) {
		t.Errorf("the search ended at %+v", best)
	}
	for _, step := range []float64{-0.03, 0.03} {
		if beside := must(s.Gap(t.Context(), best.QTilde+step, estimate.Settings{})); !(beside.Low <= best.High) {
			t.Errorf("%+v is better than %+v", beside, best)
		}
	}
}
