package protocol

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"pushsum/internal/dev/testkit"
	"pushsum/internal/model"
	"pushsum/internal/model/law"
	"pushsum/pkg/graphs"
)

// Graphs on four vertices, small enough to list every outcome under loss.
var smallGraphs = []string{
	"cycle:4",
	"edges:4:0-1,0-2,1-2,2-3",
	"edges:4:0-1*1,1-2*3,2-3*1,0-3*3",
	"edges:4:0-1*0.5,0-2*2,0-3*7,2-3*1",
	"arcs:4:0-1,1-2,2-3,3-0,0-2,0-3",
}

// smallSpecs returns each protocol's own example, and some edge cases.
func smallSpecs() []string {
	specs := []string{
		"mix:0", "mix:1", "bernoulli:0.03", "bernoulli:1", "subset:1", "subset:4", "wake:1,0.02,0.3,0.45",
		"senders:0,1*0.2/1,2,3*0.4/*0.1/0*0.3", "senders:0*0.1/1*0.2/2*0.3/3*0.4", "senders:0,1*0.5/2,3*0.5", "senders:0,1,2,3*0.6/*0.4",
	}
	for _, name := range slices.Sorted(maps.Keys(forms)) {
		specs = append(specs, forms[name].example)
	}
	return specs
}

func onEachSmallCase(t *testing.T, test func(t *testing.T, g graphs.Graph, p Protocol)) {
	for _, graph := range smallGraphs {
		g := graphs.Parse(graph)
		for _, spec := range smallSpecs() {
			for _, suffix := range []string{"", "+loss:0.3", "+shares:0.5,0.5,0.5,0.5", "+shares:1,0.2,0.7,0.5+loss:0.6"} {
				p := Parse(spec + suffix)
				if g.Err() != nil || p.Err() != nil {
					t.Fatal(g.Err(), p.Err())
				}
				if _, s, err := p.on(g); err == nil && s.CanSample() {
					t.Run(graph+"/"+p.String(), func(t *testing.T) { test(t, g, p) })
				}
			}
		}
	}
}

func TestEveryExampleIsDefinedOnTheCycle(t *testing.T) {
	for _, spec := range smallSpecs() {
		if err := Parse(spec).Check(graphs.Cycle(4)); err != nil {
			t.Error(err)
		}
	}
}

// enumerate returns E c_ji at j·4+i, and the second moments of those entries.
func enumerate(t *testing.T, g graphs.Graph, p Protocol, qTilde float64) (*mat.VecDense, *mat.SymDense) {
	first, second, c, total := mat.NewVecDense(16, nil), mat.NewSymDense(16, nil), mat.NewVecDense(16, nil), 0.0
	err := p.Outcomes(g, qTilde, func(probability float64, a *mat.Dense) {
		copy(c.RawVector().Data, a.RawMatrix().Data)
		for v := range 4 {
			c.SetVec(5*v, 0)
		}
		total += probability
		first.AddScaledVec(first, probability, c)
		second.SymRankOne(second, probability, c)
	})
	if err != nil {
		t.Fatal(err)
	}
	testkit.Close(t, "total probability", total, 1, 1e-12)
	return first, second
}

func TestLawMatchesTheOutcomes(t *testing.T) {
	const qTilde = 0.8
	onEachSmallCase(t, func(t *testing.T, g graphs.Graph, p Protocol) {
		net, s, _ := p.on(g)
		l, err := s.Law(net)
		if err != nil {
			t.Fatal(err)
		}
		checkLaw(t, g, p, qTilde, l)
		if m, ok := s.Homogeneous(net); ok {
			checkLaw(t, g, p, qTilde, law.ByDegree(l.Arcs, func(_, _ int) law.Moments { return m }))
			testkit.Close(t, "Total", m.Total, m.R2+m.Beta/2, 1e-15)
			if err := FromMoments(m.U, m.Alpha, m.Beta, m.R2).Check(g); err != nil {
				t.Errorf("real moments were refused: %v", err)
			}
		}
	})
}

func checkLaw(t *testing.T, g graphs.Graph, p Protocol, qTilde float64, l *law.Law) {
	t.Helper()
	transition, err := g.Transition()
	if err != nil {
		t.Fatal(err)
	}
	first, second := enumerate(t, g, p, qTilde)
	mean := func(j, i int) float64 { return qTilde * l.Factor[i] * l.U[i] * transition.At(j, i) }
	for a := range 16 {
		j, i := a/4, a%4
		testkit.Close(t, fmt.Sprint("E c", j, i), first.AtVec(a), mean(j, i), 1e-12)
		for b := range 16 {
			h, k := b/4, b%4
			want := l.Kappa * mean(j, i) * mean(h, k)
			switch {
			case a == b:
				want = qTilde * l.Factor[i] * l.R2[l.Arcs.Start[i]] * mean(j, i)
			case i == k:
				want = qTilde * l.Factor[i] * l.Beta[i] * transition.At(h, i) * mean(j, i)
			case l.Joint != nil:
				want = l.Joint[i*4+k] * mean(j, i) * mean(h, k)
			case j == k && h == i:
				want += l.Reply * qTilde * l.Factor[j] * mean(j, i)
			}
			testkit.Close(t, fmt.Sprint("E c·c", j, i, h, k), second.At(a, b), want, 1e-12)
		}
	}
}

func TestCountAndMessagesMatchTheOutcomes(t *testing.T) {
	onEachSmallCase(t, func(t *testing.T, g graphs.Graph, p Protocol) {
		count, arrived := 0.0, -4.0 // the diagonal holds no message
		err := p.Outcomes(g, 0.5, func(probability float64, a *mat.Dense) {
			count++
			for _, entry := range a.RawMatrix().Data {
				arrived += probability * math.Ceil(entry)
			}
		})
		if err != nil {
			t.Fatal(err)
		}
		net, s, _ := p.on(g)
		promised, _ := s.CountOutcomes(net)
		testkit.Close(t, "outcomes", promised, count, 0)
		if messages, _ := s.Messages(net); !strings.Contains(p.String(), "+loss") {
			testkit.Close(t, "messages", messages, arrived, 1e-11)
		}
	})
}

func TestWhereTheModelHolds(t *testing.T) {
	for spec, want := range map[string]bool{
		"wake:0.3,0.3,0.3,0.3": true, "wake:0.3,0.3,0.3,0.4": false, "pairwise": false, "sync+shares:1,1,1,0.5": false,
		"senders:0*0.25/1*0.25/2*0.25/3*0.25": true, "senders:0,1*0.5/2,3*0.5": false,
		"senders:0,1,2*0.25/0,1,3*0.25/0,2,3*0.25/1,2,3*0.25": true,
	} {
		net, s, err := Parse(spec).on(graphs.Cycle(4))
		if _, got := s.Homogeneous(net); err != nil || got != want {
			t.Errorf("%s: got %v, %v, want %v", spec, got, err, want)
		}
	}
	for spec, want := range map[string]float64{"pairwise": 1, "pairwise+loss:0.25": 0.75, "pairwise+shares:1,0.5": 0, "async": 0} {
		s, _ := model.Handle(Parse(spec)).Open()
		if reply, ok := s.Exchange(); reply != want || ok != (want > 0) {
			t.Errorf("%s: the reply is %v, %v, want %v", spec, reply, ok, want)
		}
	}
}

func TestCheck(t *testing.T) {
	weighted, cycle := graphs.Parse(smallGraphs[2]), graphs.Cycle(4)
	for _, c := range []struct {
		g       graphs.Graph
		p       Protocol
		mention string
	}{
		{cycle, Protocol{}, "empty"},
		{cycle, Protocol{}.WithLoss(0.1).WithShares(1), "empty"},
		{graphs.Graph{}, Async(), "graphs:"},
		{graphs.Parse("edges:4:0-1,2-3"), Async(), "disconnected"},
		{cycle, Subset(5), "vertices, 4"},
		{weighted, Mix(0.5), "weighted"},
		{weighted, Bernoulli(0.5), "weighted"},
		{graphs.Exponential(8), Pairwise(), "directed"},
		{cycle, Wake(0.1, 0.2), "2 probabilities"},
		{cycle, Sync().WithShares(1, 1), "2 shares"},
		{cycle, Sync().WithShares(1, 1).WithShares(1), "already has 2"},
		{cycle, Parse("senders:0,1,2,3,4*1"), "vertex 4"},
		{cycle, Parse("senders:0,1,3*1/2*0"), "vertex 2 never sends"},
		{graphs.Hypercube(57), Parse("senders:0*1"), "vertex 1 never sends"},
		{cycle, Senders([][]int{{0}}, nil), "0 probabilities"},
		{cycle, Wake(), "no probabilities"},
		{cycle, Sync().WithShares(), "empty"},
	} {
		testkit.Refused(t, c.p.Check(c.g), c.mention)
	}
}

func TestConstructorsCopyTheirInput(t *testing.T) {
	values, set := []float64{0.5, 0.5}, []int{1, 0}
	p := Senders([][]int{set, {}}, values).WithShares(values...)
	w := Wake(values...)
	values[0], set[0] = 1, 7
	testkit.Close(t, "u of senders", testkit.Cell(t, p.Moments(graphs.Complete(2)), "u"), 0.25, 0)
	testkit.Close(t, "u of wake", testkit.Cell(t, w.Moments(graphs.Complete(2)), "u"), 0.5, 0)
}
