package solve_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"pushsum/internal/dev/testkit"
	"pushsum/internal/graph/network"
	"pushsum/internal/model"
	"pushsum/internal/solve"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func open(g graphs.Graph, p protocol.Protocol) *model.Model {
	return must(model.Open(network.Handle(g), model.Handle(p)))
}

func parse(graph, rule string) *model.Model { return open(graphs.Parse(graph), protocol.Parse(rule)) }

func TestOperatorScanAgreesWithTheConvexSearch(t *testing.T) {
	ctx := t.Context()
	for _, spec := range []string{"cycle:8", "petersen", "torus:4x4", "exponential:7", "complete:2"} {
		for _, rule := range []string{"async", "sync", "bernoulli:0.3", "bernoulli:1", "mix:0", "sync+loss:0.7", "pairwise"} {
			if graphs.Parse(spec).Directed() && rule == "pairwise" {
				continue
			}
			m := parse(spec, rule)
			convex := must(solve.Best(ctx, m, must(solve.Fastest(ctx, m))))
			scanned := must(solve.Best(ctx, m, must(solve.NewOperator(ctx, m))))
			testkit.Close(t, spec+" "+rule, scanned.Gap, convex.Gap, 2e-9)
			if scanned.AtBoundary() != convex.AtBoundary() || len(scanned.Path) > 70 {
				t.Errorf("%s %s: got %+v in %d evaluations, beside %+v", spec, rule, scanned.Result, len(scanned.Path), convex.Result)
			}
		}
	}
}

func TestAResultSaysHowItWasFound(t *testing.T) {
	ctx := t.Context()
	for want, solver := range map[solve.Status]solve.Solver{
		{Method: "polynomial/closed-form", Convex: true}: must(solve.Fastest(ctx, parse("cycle:5", "sync"))),
		{Method: "operator"}:                             must(solve.Fastest(ctx, parse("cycle:3", "sync+shares:1,0.5,1"))),
		{Method: "enumeration"}:                          must(solve.Enumeration(ctx, parse("cycle:3", "sync"))),
		{Method: "as-if-symmetric"}:                      must(solve.AsIfSymmetric(ctx, parse("path:3", "sync"))),
	} {
		if got := must(solver.At(ctx, 0.5)).Status; got != want || solver.Status() != want {
			t.Errorf("got %+v and %+v, want %+v", got, solver.Status(), want)
		}
	}
}

func TestTheSlopeAtZeroIsTheLimitOfTheSlope(t *testing.T) {
	sloper := must(solve.Fastest(t.Context(), parse("petersen", "async"))).(solve.Sloper)
	_, slope, err := sloper.WithSlope(t.Context(), 1e-9)
	if err != nil {
		t.Fatal(err)
	}
	testkit.Close(t, "the slope", sloper.SlopeAtZero(), slope, 1e-8)
}

func TestAContextStopsEverySolver(t *testing.T) {
	for _, graph := range []string{"cycle:40", "grid:5x8"} {
		m := parse(graph, "sync")
		solver := must(solve.ForCurves(t.Context(), m))
		for name, job := range map[string]func(context.Context) (float64, error){
			"points": func(ctx context.Context) (float64, error) {
				results, err := solve.AtEach(ctx, solver, []float64{0.2, 0.4, 0.6})
				if err != nil {
					return math.NaN(), err
				}
				return results[2].Gap, nil
			},
			"search": func(ctx context.Context) (float64, error) {
				best, err := solve.Best(ctx, m, solver)
				return best.Gap, err
			},
			"early curve": func(ctx context.Context) (float64, error) { return must(solver.Curve(0.5)).LogTrace(ctx, 50) },
			"late curve":  func(ctx context.Context) (float64, error) { return must(solver.Curve(0.5)).LogTrace(ctx, 500) },
		} {
			want := must(job(t.Context()))
			if _, err := job(testkit.StopAfter(2)); !errors.Is(err, context.Canceled) {
				t.Errorf("%s of %s: got %v", name, graph, err)
			}
			testkit.Close(t, name+" afterwards", must(job(t.Context())), want, 0)
		}
	}
}

func TestTheExactRouteRefusesALargeGraphBeforeARuleIsPlayed(t *testing.T) {
	unplayed := protocol.EachVertex("unplayed", func(*protocol.Step, int) { t.Error("the rule was played") })
	for graph, reason := range map[string]string{"grid:70x70": "degrees differ", "regular:5000:3:1": "closed walks"} {
		_, err := solve.Exact(t.Context(), open(graphs.Parse(graph), unplayed))
		testkit.Refused(t, err, "the limit for the general operator is 4000", reason)
	}
}

func TestTheModelsErrorComesThroughAsItIs(t *testing.T) {
	broken := protocol.EachVertex("broken", func(s *protocol.Step, v int) { s.Send(v, s.Neighbour(v), 2) })
	for _, graph := range []string{"cycle:5", "path:5", "cycle:5000"} {
		m := open(graphs.Parse(graph), broken)
		_, want := m.Law(t.Context())
		if _, got := solve.Fastest(t.Context(), m); got == nil || fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("%s: got %v, want %v", graph, got, want)
		}
	}
}

func TestARuleThatFavoursANeighbourIsNotSaidToDifferBetweenVertices(t *testing.T) {
	clockwise := protocol.EachVertex("clockwise", func(s *protocol.Step, v int) { s.Send(v, (v+1)%s.N(), 1) })
	_, obstacle, err := solve.Coefficients(t.Context(), open(graphs.Cycle(5), clockwise))
	if err != nil || !strings.Contains(obstacle, "the paper's form") {
		t.Errorf("got %q, %v", obstacle, err)
	}
}
