package moment

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"strings"
	"sync"
	"testing"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"pushsum/internal/dev/testkit"
	"pushsum/internal/graph/adjacency"
	"pushsum/internal/graph/network"
	"pushsum/internal/model"
	"pushsum/internal/model/law"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

var background = context.Background()

// must is for set-up that cannot fail unless the test itself is wrong.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// A subject is a graph with a protocol, and their operator.
type subject struct {
	*Operator
	name  string
	graph *network.Network
	model *model.Model
}

func newModel(g *network.Network, p protocol.Protocol) subject {
	m := must(model.Open(network.Wrap(g, nil), model.Handle(p)))
	return subject{must(New(must(m.Law(context.Background())))), g.Label() + " with " + m.Scheme.Label(), g, m}
}

func parseGraph(spec string) *network.Network { return must(network.Handle(graphs.Parse(spec)).Open()) }

func parseModel(graph, rule string) subject { return newModel(parseGraph(graph), protocol.Parse(rule)) }

func (m subject) String() string { return m.name }

// enumerated returns Φ* as the sum over every outcome of a step.
func (m subject) enumerated(qTilde float64) func(x *mat.Dense) *mat.Dense {
	size := m.n * m.n
	mean := mat.NewDense(size, size, nil)
	var square mat.Dense
	err := m.model.Outcomes(context.Background(), qTilde, func(probability float64, a *mat.Dense) {
		square.Kronecker(a, a)
		square.Scale(probability, &square)
		mean.Add(mean, &square)
	})
	must(0, err)
	return func(x *mat.Dense) *mat.Dense {
		var image mat.VecDense
		image.MulVec(mean, mat.NewVecDense(size, x.RawMatrix().Data))
		return mat.NewDense(m.n, m.n, image.RawVector().Data)
	}
}

// denseGap returns 1 less the spectral radius of phi on all the matrices,
// symmetric or not, whose rows and columns sum to zero.
func denseGap(n int, phi func(x *mat.Dense) *mat.Dense) float64 {
	radius := 0.0
	for _, value := range denseEigenvalues(n, phi) {
		radius = max(radius, cmplx.Abs(value))
	}
	return 1 - radius
}

func denseEigenvalues(n int, phi func(x *mat.Dense) *mat.Dense) []complex128 {
	last := n - 1
	whole := mat.NewDense(last*last, last*last, nil)
	for column := range last * last {
		x := mat.NewDense(n, n, nil)
		x.Set(column/last, column%last, 1)
		x.Set(column/last, last, -1)
		x.Set(last, column%last, -1)
		x.Set(last, last, 1)
		image := phi(x)
		for row := range last * last {
			whole.Set(row, column, image.At(row/last, row%last))
		}
	}
	var eigen mat.Eigen
	if !eigen.Factorize(whole, mat.EigenNone) {
		panic("no eigenvalues")
	}
	return eigen.Values(nil)
}

func (m subject) checkGap(t testkit.T, qTilde, want, absolute float64) {
	t.Helper()
	got, err := m.Gap(background, qTilde)
	if err != nil || !(math.Abs(got-want) <= tolerance*want+absolute && got >= 0 && got <= 1) {
		t.Errorf("%v at q̃ = %v: gap %.14g, error %v; want %.14g", m, qTilde, got, err, want)
	}
}

// drawModel draws a strongly connected graph of any kind, and a protocol that is defined on it.
func drawModel(t *rapid.T, maxVertices, maxChords int) subject {
	n := rapid.IntRange(2, maxVertices).Draw(t, "n")
	directed, weighted := rapid.Bool().Draw(t, "directed"), rapid.Bool().Draw(t, "weighted")
	list := network.EdgeList{N: n, Directed: directed}
	joined := map[[2]int]bool{}
	join := func(from, to int) {
		if from == to || joined[[2]int{from, to}] || !directed && joined[[2]int{to, from}] {
			return
		}
		joined[[2]int{from, to}] = true
		weight := 1.0
		if weighted {
			weight = rapid.Float64Range(0.1, 10).Draw(t, "weight")
		}
		list.Edges = append(list.Edges, network.Edge{From: from, To: to, Weight: weight})
	}
	for v := range n {
		if directed {
			join(v, (v+1)%n)
		} else if v > 0 {
			join(v, rapid.IntRange(0, v-1).Draw(t, "parent"))
		}
	}
	vertex := rapid.IntRange(0, n-1)
	for range rapid.IntRange(0, maxChords).Draw(t, "chords") {
		join(vertex.Draw(t, "from"), vertex.Draw(t, "to"))
	}

	fractions := rapid.SliceOfN(rapid.Float64Range(0.1, 1), n, n)
	var evens, rest []int
	for v := range n {
		if v%2 == 0 {
			evens = append(evens, v)
		}
		if v > 0 {
			rest = append(rest, v)
		}
	}
	rules := []protocol.Protocol{
		protocol.Async(), protocol.Sync(), protocol.Subset(2), protocol.Wake(fractions.Draw(t, "waking")...),
		protocol.Senders([][]int{evens, rest, {}}, []float64{0.5, 0.3, 0.2}),
	}
	if !weighted {
		rules = append(rules, protocol.Mix(0.3), protocol.Bernoulli(0.4))
	}
	if !directed {
		rules = append(rules, protocol.Pairwise())
	}
	p := rapid.SampledFrom(rules).Draw(t, "rule")
	if rapid.Bool().Draw(t, "lossy") {
		p = p.WithLoss(0.25)
	}
	if rapid.Bool().Draw(t, "uneven") {
		p = p.WithShares(fractions.Draw(t, "shares")...)
	}
	return newModel(must(network.FromEdges(list)), p)
}

func drawShare(t *rapid.T) float64 {
	return rapid.SampledFrom([]float64{0.02, 0.3, 0.5, 0.85, 0.99, 1}).Draw(t, "q̃")
}

func TestGapMatchesEveryOutcome(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		m, qTilde := drawModel(t, 5, 1), drawShare(t)
		m.checkGap(t, qTilde, denseGap(m.n, m.enumerated(qTilde)), 1e-13)
	})
}

func TestGapMatchesDenseEigenvalues(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		m, qTilde := drawModel(t, 12, 12), drawShare(t)
		m.checkGap(t, qTilde, denseGap(m.n, func(x *mat.Dense) *mat.Dense { return m.Apply(qTilde, x) }), 1e-13)
	})
}

func TestGapMatchesReference(t *testing.T) {
	for _, row := range testkit.References(t, "general.csv") {
		parseModel(row.Graph, row.Protocol).checkGap(t, row.QTilde, row.Gap, 0)
	}
}

func TestGapAtItsEnds(t *testing.T) {
	for _, c := range []struct {
		graph, rule  string
		qTilde, want float64
	}{
		{"path:2", "sync", 0.5, 1},
		{"complete:4", "bernoulli:1", 0.75, 1},
		{"complete:40", "bernoulli:1", 39.0 / 40, 1},
		{"path:2", "sync", 1, 0},
		{"path:500", "sync", 1, 0},
		{"grid:4x5", "bernoulli:1", 1, 0},
		{"star:9", "pairwise", 1, 0},
		{"path:2", "senders:0,1*0.5/*0.5", 1, 0},
		{"directed-circulant:4:1", "senders:0,2*0.5/1,3*0.5", 1, 0},
		{"star:4", "senders:0,1,2,3*0.3/*0.7", 1, 0},
	} {
		m := parseModel(c.graph, c.rule)
		if got, err := m.Gap(background, c.qTilde); got != c.want || err != nil {
			t.Errorf("%v at q̃ = %v: gap %v, error %v; want exactly %v", m, c.qTilde, got, err, c.want)
		}
	}
}

func TestGapIsTheSameOnEveryGoroutine(t *testing.T) {
	m := parseModel("grid:4x9", "bernoulli:0.3")
	want := must(parseModel("grid:4x9", "bernoulli:0.3").Gap(background, 0.4))
	var group sync.WaitGroup
	for k := range 4 {
		group.Go(func() {
			must(m.Gap(background, 0.2*float64(k+1)))
			if got := must(m.Gap(background, 0.4)); got != want {
				t.Errorf("gap %v after other calls, and %v alone", got, want)
			}
		})
	}
	group.Wait()
}

func TestBadInputIsRefused(t *testing.T) {
	m := parseModel("path:3", "sync")
	on := func(arcs *adjacency.List) *law.Law {
		moved := *m.law
		moved.Arcs = arcs
		return &moved
	}
	unordered := *m.law
	unordered.Pairs = []law.Pair{{A: 1, B: 2}, {A: 0, B: 3}}
	silent := *m.law
	silent.U = []float64{1, 0, 1}
	for want, err := range map[string]error{
		"4001 vertices":        second(New(on(&adjacency.List{N: MaxVertices + 1}))),
		"2 strongly connected": second(New(on(&adjacency.List{N: 3, Start: []int32{0, 2, 3, 4}, Target: []int32{1, 2, 2, 1}}))),
		"leads to 3":           second(New(on(&adjacency.List{N: 3, Start: m.arcs.Start, Target: []int32{1, 0, 3, 1}}))),
		"leads to 2":           second(New(on(&adjacency.List{N: 3, Start: m.arcs.Start, Target: []int32{1, 0, 2, 2}}))),
		"out of order":         second(New(&unordered)),
		"another size":         second(New(on(adjacency.Regular(1, []int32{1, 0})))),
		"vertex 1 sends 0":     second(New(&silent)),
		"q̃ is 0":              second(m.Gap(background, 0)),
		"q̃ is 1.5":            second(m.Gap(background, 1.5)),
		"q̃ is NaN":            second(m.Gap(background, math.NaN())),
	} {
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("error %v; want one with %q", err, want)
		}
	}
}

func second[T any](_ T, err error) error { return err }
