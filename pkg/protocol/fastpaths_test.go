package protocol

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"pushsum/internal/dev/testkit"
	"pushsum/internal/model/law"
	"pushsum/pkg/graphs"
)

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
	onEachSmallCase(t, func(t *testing.T, g graphs.Graph, p Protocol) {
		opened := must(p.on(g))
		checkLaw(t, g, p, must(opened.Law(t.Context())))
		m, ok, err := opened.Homogeneous(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		if ok {
			checkLaw(t, g, p, law.ByDegree(must(opened.Network.Adjacency()), func(_, _ int) law.Moments { return m }))
			testkit.Close(t, "Total", m.Total, m.R2+m.Beta/2, 1e-15)
			if err := FromMoments(m.U, m.Alpha, m.Beta, m.R2).Check(g); err != nil {
				t.Errorf("real moments were refused: %v", err)
			}
		}
	})
}

// checkLaw spells out what the documentation of a Law says.
func checkLaw(t *testing.T, g graphs.Graph, p Protocol, l *law.Law) {
	t.Helper()
	var from, entry []int
	var mean []float64
	for v := range 4 {
		for arc := l.Arcs.Start[v]; arc < l.Arcs.Start[v+1]; arc++ {
			from, entry = append(from, v), append(entry, 4*int(l.Arcs.Target[arc])+v)
			mean = append(mean, l.Factor[v]*l.U[v]*l.Arcs.ArcWeight(arc)/l.Arcs.Strength(v))
		}
	}
	own := law.Product{Mean: mean, Self: floats.DivTo(make([]float64, 4), l.Beta, l.U), Coupling: l.Coupling}
	wantFirst, wantSecond := make([]float64, 16), mat.NewDense(16, 16, nil)
	add := func(a, b int, value float64) {
		wantSecond.Set(entry[a], entry[b], wantSecond.At(entry[a], entry[b])+value)
	}
	for a, i := range from {
		wantFirst[entry[a]] = mean[a]
		add(a, a, l.Factor[i]*l.R2[a]*mean[a])
		for b, k := range from {
			for _, product := range append([]law.Product{own}, l.Products...) {
				if i != k {
					add(a, b, product.Between(i, k, 4)*product.Mean[a]*product.Mean[b])
				} else if a != b {
					add(a, b, product.Self[i]*product.Mean[a]*product.Mean[b])
				}
			}
		}
	}
	for _, pair := range l.Pairs {
		add(int(pair.A), int(pair.B), pair.Value)
		add(int(pair.B), int(pair.A), pair.Value)
	}
	const qTilde = 0.8
	first, second := enumerate(t, g, p, qTilde)
	for a := range 16 {
		testkit.Close(t, fmt.Sprint("E c ", a), first.AtVec(a), qTilde*wantFirst[a], 1e-12)
		for b := range 16 {
			// A pair may cancel a product, which leaves rounding of the product's size.
			want := qTilde * qTilde * wantSecond.At(a, b)
			testkit.Near(t, fmt.Sprint("E c·c ", a, b), second.At(a, b), want, 1e-12*math.Abs(want)+1e-15*wantFirst[a]*wantFirst[b])
		}
	}
}

func TestMessagesMatchTheOutcomes(t *testing.T) {
	onEachSmallCase(t, func(t *testing.T, g graphs.Graph, p Protocol) {
		if strings.Contains(p.String(), "+loss") || strings.Contains(p.String(), "rule:") {
			return // a matrix shows neither a lost message, nor two on one arc
		}
		arrived := -4.0 // the diagonal holds no message
		err := p.Outcomes(g, 0.5, func(probability float64, a *mat.Dense) {
			for _, entry := range a.RawMatrix().Data {
				arrived += probability * math.Ceil(entry)
			}
		})
		if err != nil {
			t.Fatal(err)
		}
		testkit.Close(t, "messages", must(must(p.on(g)).Messages(t.Context())), arrived, 1e-11)
	})
}

func TestOnlyAProtocolThatEmptiesAVertexIsKeptFromOne(t *testing.T) {
	onEachSmallCase(t, func(t *testing.T, g graphs.Graph, p Protocol) {
		least := 1.0
		err := p.Outcomes(g, 1, func(_ float64, a *mat.Dense) {
			least = min(least, a.At(0, 0), a.At(1, 1), a.At(2, 2), a.At(3, 3))
		})
		if err != nil {
			t.Fatal(err)
		}
		if refusal := must(p.on(g)).CheckKeepsSome(t.Context()); math.IsNaN(least) || (refusal == nil) != (least > 1e-12) {
			t.Errorf("a vertex can keep as little as %v, and the refusal is %v", least, refusal)
		}
	})
}
