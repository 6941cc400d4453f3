package rate_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"pushsum/internal/dev/testkit"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
)

func TestEnumerationAgreesWithBoundAndOperator(t *testing.T) {
	rules := []string{"async", "sync", "subset:2", "mix:0.3", "bernoulli:0.4", "bernoulli:1", "wake:0.6", "pairwise", "pairwise+loss:0.3", "mix:0.5+loss:0.2", "sync+loss:0.4"}
	for _, spec := range []string{"complete:2", "complete:4", "cycle:5", "cycle:6", "directed-circulant:5:1,2", "star:4", "cayley:1,0,2/0,2,1"} {
		for _, rule := range rules {
			g, p := graphs.Parse(spec), protocol.Parse(rule)
			if g.Directed() && rule[0] == 'p' {
				continue
			}
			shares := []float64{0.15, 0.6, 0.97, 1}
			bound, general := testkit.Column(t, rate.Bound(g, p, shares...), "gap"), testkit.Column(t, rate.SecondMoment(g, p, shares...), "gap")
			for i, want := range testkit.Column(t, rate.Enumerated(g, p, shares...), "gap") {
				what := fmt.Sprint(spec, " ", rule, " ", shares[i])
				testkit.Near(t, "bound "+what, bound[i], want, 1e-10)
				testkit.Near(t, "operator "+what, general[i], want, 1e-10)
			}
		}
	}
}

// On the complete graph there is one pole, and async's gap is 2q̃·(1 − q̃ + q̃/N)/(N − 1).
func TestTinyGapsKeepTheirDigits(t *testing.T) {
	for _, n := range []int{3, 1e9, 1e18} {
		for _, q := range []float64{1e-200, 1e-9, 0.5, 1 - 1e-12, 1} {
			size := float64(n)
			testkit.Close(t, fmt.Sprint(n, q), gapOf(t, graphs.Complete(n), protocol.Async(), q), 2*q*(1-q+q/size)/(size-1), 1e-13)
		}
	}
	// On a long cycle the root all but sits on its pole, 2·q̃·u·ν₂.
	const n = 1e15
	testkit.Close(t, "cycle", gapOf(t, graphs.Cycle(n), protocol.Async(), 0.5), 2*math.Pi*math.Pi/(n*n*n), 1e-13)
}

func TestRateKeepsItsDigitsWhenTheGapIsNearlyOne(t *testing.T) {
	testkit.Close(t, "K₁₀₀₁", testkit.Cell(t, rate.Bound(graphs.Complete(1001), protocol.Bernoulli(1), 1), "rate"), math.Log(1e-3), 1e-12)
	testkit.Close(t, "exact consensus", testkit.Cell(t, rate.Bound(graphs.Complete(2), protocol.Sync(), 0.5), "rate"), math.Inf(-1), 0)
	testkit.Close(t, "one hand-over", testkit.Cell(t, rate.Bound(graphs.Complete(2), protocol.Async(), 1), "rate"), math.Inf(-1), 0)
	testkit.Close(t, "bipartite", testkit.Cell(t, rate.Bound(graphs.Parse("cayley:1,0,2,3/1,2,3,0"), protocol.Sync(), 1), "rate"), 0, 0)
}

// Each of these steps is the matrix J, though 1/N and the spectrum are rounded.
func TestAveragingInOneStepHasNoFiniteRate(t *testing.T) {
	toAll := protocol.EachVertex("to all", func(s *protocol.Step, v int) {
		for to := range s.N() {
			s.Send(v, to, 1/float64(s.N()))
		}
	})
	for _, n := range []int{3, 4, 5, 7, 10, 49, 103} {
		for _, g := range []graphs.Graph{graphs.Complete(n), graphs.ErdosRenyi(n, 1, 1)} {
			for p, qTilde := range map[protocol.Protocol]float64{protocol.Ratio(): 1, toAll: 1, protocol.Bernoulli(1): 1 - 1/float64(n)} {
				what := fmt.Sprint(g, " ", p)
				testkit.Close(t, what, testkit.Cell(t, rate.Bound(g, p, qTilde), "rate"), math.Inf(-1), 0)
				testkit.Close(t, "the operator for "+what, testkit.Cell(t, rate.SecondMoment(g, p, qTilde), "rate"), math.Inf(-1), 0)
				testkit.Close(t, "the mean square for "+what, testkit.Cell(t, rate.MeanSquare(g, p, qTilde, 1), "mean_square"), 0, 0)
			}
		}
	}
	// Just short of that, the error shrinks by 1 − q̃ in each step.
	testkit.Close(t, "nearly", testkit.Cell(t, rate.Bound(graphs.Complete(5), protocol.Ratio(), 1-0x1p-40), "rate"), -40*math.Ln2, 1e-5)
}

// ringWithChords is a circulant that the toolkit sees only as a list of edges.
func ringWithChords(t *testing.T, n int) (family, plain graphs.Graph) {
	family = graphs.Circulant(n, 1, 17, 290)
	return family, spelledOut(t, family, upTo(n))
}

func TestTransitivityIsAssumedOnlyAboveTheLimit(t *testing.T) {
	family, plain := ringWithChords(t, 4001)
	_, err := rate.NewSolver(plain, protocol.Sync())
	testkit.Refused(t, err, "4001", "4000", "AssumeTransitive")
	assumed := rate.Bound(graphs.Parse(plain.AssumeTransitive().String()), protocol.Sync(), 0.5)
	testkit.Close(t, "gap", testkit.Cell(t, assumed, "gap"), gapOf(t, family, protocol.Sync(), 0.5), 1e-11)
	_, small := ringWithChords(t, 601)
	tested := rate.Bound(small.AssumeTransitive(), protocol.Sync(), 0.5)
	if got := assumed.RBind(tested).Col("method").Records(); !slices.Equal(got, []string{"polynomial/assumed-transitive", "polynomial/walk-regular"}) {
		t.Errorf("the methods are %v", got)
	}
	frucht := graphs.Parse("file:" + testkit.ReferenceFolder + "/networks/frucht.edges+transitive")
	testkit.Refused(t, rate.Bound(frucht, protocol.Sync(), 0.5).Err, "closed walks")
	testkit.Refused(t, graphs.RandomRegular(5000, 3, 1).AssumeTransitive().Err(), "closed walks")
}

func TestWeightedWalkRegularGraphGetsThePolynomial(t *testing.T) {
	g := graphs.Parse("edges:6:0-1*0.1,1-2*3,2-3*0.1,3-4*3,4-5*0.1,5-0*3")
	solver, err := rate.NewSolver(g, protocol.Sync())
	if err != nil || solver.Method() != "polynomial/walk-regular" {
		t.Fatal(solver, err)
	}
	testkit.Close(t, "gap", gapOf(t, g, protocol.Sync(), 0.6), testkit.Cell(t, rate.Enumerated(g, protocol.Sync(), 0.6), "gap"), 1e-11)
}

func TestAPointAllocatesNothing(t *testing.T) {
	solver, err := rate.NewSolver(graphs.Torus(5, 6, 7), protocol.Bernoulli(0.01))
	if err != nil {
		t.Fatal(err)
	}
	if count := testing.AllocsPerRun(10, func() { _, err = solver.At(0.3) }); count != 0 || err != nil {
		t.Errorf("%v allocations, error %v", count, err)
	}
}

func TestBadInputIsNamed(t *testing.T) {
	g, p := graphs.Petersen(), protocol.Sync()
	op, _ := rate.NewOperator(g, p, 0.5)
	_, wrongSize := op.Apply(mat.NewDense(2, 3, nil))
	_, noMatrix := op.Apply(nil)
	_, irregular := rate.NewPolynomial(graphs.Star(5), p, 0.5)
	_, pastOne := rate.NewPolynomial(g, protocol.Async(), 3.2)
	for mention, err := range map[string]error{
		"no q̃":            rate.Bound(g, p).Err,
		"q̃ is NaN":        rate.Bound(g, p, 0.5, math.NaN()).Err,
		"q̃ is 0;":         rate.SecondMoment(g, p, 0).Err,
		"q̃ is 1.5":        rate.MeanSquare(g, p, 1.5, 1).Err,
		"graph is empty":   rate.Bound(graphs.Graph{}, p, 0.5).Err,
		"protocol":         rate.Bound(g, protocol.Protocol{}, 0.5).Err,
		"2 components":     rate.Bound(graphs.Parse("edges:4:0-1,2-3"), p, 0.5).Err,
		"degrees differ":   irregular,
		"operator is 4000": rate.SecondMoment(graphs.Hypercube(57), p, 0.5).Err,
		"4001 vertices":    rate.MeanSquare(graphs.Path(4001), p, 0.5, 1).Err,
		"33 vertices":      rate.Enumerated(graphs.Cycle(33), protocol.Async(), 0.5).Err,
		"2×3":              wrongSize,
		"nil":              noMatrix,
		"(0, 3.16":         pastOne,
		"a step is -1":     rate.MeanSquare(g, p, 0.5, -1).Err,
		"no step":          rate.MeanSquare(g, p, 0.5).Err,
		"ε is 1;":          rate.StepsTo(g, p, 0.5, 1).Err,
		"subset:11":        rate.Assumptions(g, protocol.Subset(11)).Err,
	} {
		testkit.Refused(t, err, mention)
	}
}

func TestAssumptionsNameWhatFails(t *testing.T) {
	networks := "file:" + testkit.ReferenceFolder + "/networks/"
	for _, c := range []struct{ graph, rule, failing string }{
		{"petersen", "bernoulli:0.3", "[]"},
		{"hypercube:57", "async", "[]"},
		{networks + "folkman.edges", "sync", "[]"},
		{networks + "frucht.edges", "sync", "[2.3]"},
		{"exponential:12", "sync", "[2.1]"},
		{"exponential:3", "sync", "[]"},
		{"star:5", "sync", "[2.1 2.3]"},
		{"star:5", "bernoulli:0.5", "[1.2 2.1 2.3]"},
		{"cycle:3", "wake:0.1,0.2,0.3", "[1.2]"},
		{"cycle:5", "pairwise", "[1.2]"},
		{"edges:4:0-1,2-3", "sync", "[1.2 2.2 2.3]"},
	} {
		report := rate.Assumptions(graphs.Parse(c.graph), protocol.Parse(c.rule))
		var failing []string
		for i, holds := range testkit.Column(t, report, "holds") {
			if holds != 1 {
				failing = append(failing, report.Col("assumption").Elem(i).String())
			}
		}
		if fmt.Sprint(failing) != c.failing {
			t.Errorf("%v: got %v", c, failing)
		}
	}
}
