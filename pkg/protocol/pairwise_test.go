package protocol_test

import (
	"fmt"
	"reflect"
	"slices"
	"testing"

	"github.com/go-gota/gota/dataframe"
	"gonum.org/v1/gonum/mat"

	"pushsum/internal/dev/testkit"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
	"pushsum/pkg/sim"
	"pushsum/pkg/study"
	"pushsum/pkg/tune"
)

// twins pairs a directed graph whose arcs all have reverses with the undirected one.
var twins = map[string]string{
	"arcs:4:0-1,1-0,1-2,2-1,2-0,0-2,2-3,3-2":                 "edges:4:0-1,1-2,2-0,2-3",
	"arcs:4:0-1*2,1-0*2,1-2*0.3,2-1*0.3,2-0,0-2,2-3*7,3-2*7": "edges:4:0-1*2,1-2*0.3,2-0,2-3*7",
	"arcs:4:0-1,1-0,1-2,2-1,2-3,3-2,3-0,0-3":                 "edges:4:0-1,1-2,2-3,3-0",
	"arcs:4:0-1,1-0,1-2,2-1,2-3+largest":                     "path:3",
	"directed-circulant:7:2,5":                               "circulant:7:2",
	"directed-circulant:8:1,4,-1":                            "circulant:8:1,4",
	"exponential:2":                                          "cycle:2",
	"exponential:3":                                          "cycle:3",
}

// cells returns a frame's values to the last bit, without the graph's spec.
func cells(t *testing.T, df dataframe.DataFrame) string {
	t.Helper()
	if df.Err != nil || df.Nrow() == 0 {
		t.Fatalf("%d rows: %v", df.Nrow(), df.Err)
	}
	if slices.Contains(df.Names(), "graph") {
		df = df.Drop("graph")
	}
	return fmt.Sprint(df.Maps())
}

func TestPairwiseOnArcsWithReversesEqualsTheUndirectedTwin(t *testing.T) {
	short := sim.Settings{Steps: 200, Replicas: 2, Seed: 3}
	for _, p := range []protocol.Protocol{protocol.Pairwise(), protocol.Pairwise().WithLoss(0.3)} {
		for name, call := range map[string]func(graphs.Graph) dataframe.DataFrame{
			"Bound":        func(g graphs.Graph) dataframe.DataFrame { return rate.Bound(g, p, 0.2, 0.5, 1) },
			"SecondMoment": func(g graphs.Graph) dataframe.DataFrame { return rate.SecondMoment(g, p, 0.3) },
			"Enumerated":   func(g graphs.Graph) dataframe.DataFrame { return rate.Enumerated(g, p, 0.3) },
			"MeanSquare":   func(g graphs.Graph) dataframe.DataFrame { return rate.MeanSquare(g, p, 0.3, 5) },
			"Assumptions":  func(g graphs.Graph) dataframe.DataFrame { return rate.Assumptions(g, p) },
			"Optimum":      func(g graphs.Graph) dataframe.DataFrame { return tune.Optimum(g, p) },
			"Moments":      p.Moments,
			"Rate":         func(g graphs.Graph) dataframe.DataFrame { return sim.Rate(g, p, 0.3, short) },
			"study": func(g graphs.Graph) dataframe.DataFrame {
				return study.Run(study.Plan{Graphs: []string{g.String()}, Protocols: []string{p.String()}, QTilde: []float64{0.3}, Best: true})
			},
		} {
			for directed, undirected := range twins {
				if got, want := cells(t, call(graphs.Parse(directed))), cells(t, call(graphs.Parse(undirected))); got != want {
					t.Errorf("%s of %v on %s:\n%s\nwant\n%s", name, p, directed, got, want)
				}
			}
		}
	}
}

func TestPairwiseStepsOnArcsWithReversesAreThoseOfTheTwin(t *testing.T) {
	steps := func(spec string) []any {
		g, p := graphs.Parse(spec), protocol.Pairwise().WithLoss(0.3)
		var outcomes []any
		err := p.Outcomes(g, 0.3, func(probability float64, a *mat.Dense) {
			outcomes = append(outcomes, probability, mat.DenseCopyOf(a))
		})
		if err != nil {
			t.Fatal(err)
		}
		sample, err := p.Sample(g, 0.3, 20, 1)
		if err != nil {
			t.Fatal(err)
		}
		return []any{outcomes, sample}
	}
	for directed, undirected := range twins {
		if !reflect.DeepEqual(steps(directed), steps(undirected)) {
			t.Errorf("the steps on %s are not those on %s", directed, undirected)
		}
	}
}

func TestPairwiseJudgesAHugeFamilyWithoutItsArcs(t *testing.T) {
	const n = 1e15
	bound := func(g graphs.Graph) string { return cells(t, rate.Bound(g, protocol.Pairwise(), 0.5)) }
	if got, want := bound(graphs.DirectedCirculant(n, 1, -1)), bound(graphs.Cycle(n)); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	testkit.Refused(t, protocol.Pairwise().Check(graphs.DirectedCirculant(n, 1, -1, 5)), "the arc from 0 to 5 has no reverse")
}

func TestPairwiseNamesAnArcWithoutAnEqualReverse(t *testing.T) {
	for spec, mention := range map[string]string{
		"arcs:3:0-1,1-0,1-2,2-1,2-0":     "the arc from 2 to 0 has no reverse",
		"arcs:3:0-1,1-0,1-2*2,2-1*2.5":   "the arc from 1 to 2 weighs 2, but its reverse weighs 2.5",
		"arcs:4:0-1,1-2,2-3,3-1+largest": "the arc from 1 to 2 has no reverse",
		"exponential:8":                  "the arc from 0 to 1 has no reverse",
	} {
		testkit.Refused(t, rate.Bound(graphs.Parse(spec), protocol.Pairwise(), 0.5).Err, "directed", mention)
	}
}
