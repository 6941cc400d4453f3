package moment

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"pushsum/internal/dev/testkit"
)

// drawListed draws a protocol as lists of outcomes, and one of the ways to write its law.
func drawListed(t *rapid.T, least, most int) (listed, subject) {
	n := rapid.IntRange(least, most).Draw(t, "n")
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 1))
	kinds := make([]string, rapid.SampledFrom([]int{1, 1, 2, 3}).Draw(t, "protocols"))
	for i := range kinds {
		kinds[i] = rapid.SampledFrom(listedKinds).Draw(t, "kind")
	}
	l := randomListed(random, n, kinds, rapid.Bool().Draw(t, "whole"), rapid.Bool().Draw(t, "both ways"))
	if rapid.IntRange(0, 3).Draw(t, "uneven") == 0 {
		for v := range l.factor {
			l.factor[v] = 1 - 0.8*random.Float64()
		}
	}
	form := rapid.SampledFrom([]lawForm{byPairs, byProducts, byJoints}).Draw(t, "form")
	return l, l.subject(fmt.Sprint(kinds, " on ", n, " vertices"), random, form)
}

func TestApplyOfAnyLaw(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		l, m := drawListed(t, 2, 36)
		qTilde, x := drawShare(t), mat.NewDense(l.n, l.n, nil)
		x.Apply(func(i, k int, _ float64) float64 { return math.Sin(float64(i*i + 3*k)) }, x)
		if got, want := m.Apply(qTilde, x), l.phi(qTilde)(x); !mat.EqualApprox(got, want, 1e-12) {
			t.Errorf("%v: got\n%v\nwant\n%v", m, mat.Formatted(got), mat.Formatted(want))
		}
	})
}

func TestListedOutcomesAgreeWithTheKroneckerSquare(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		l, m := drawListed(t, 2, 4)
		x := mat.NewDense(l.n, l.n, rapid.SliceOfN(rapid.Float64Range(-1, 1), l.n*l.n, l.n*l.n).Draw(t, "x"))
		var want mat.VecDense
		want.MulVec(l.kroneckerSquare(0.7), mat.NewVecDense(l.n*l.n, x.RawMatrix().Data))
		if !mat.EqualApprox(l.phi(0.7)(x), mat.NewDense(l.n, l.n, want.RawVector().Data), 1e-12) {
			t.Errorf("%v: the sum over actors differs from E[A⊗A]", m)
		}
	})
}

func TestGapOfAnyLaw(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		l, m := drawListed(t, 2, 9)
		qTilde := drawShare(t)
		m.checkAgainst(t, l.phi(qTilde), qTilde, must(m.Gap(background, qTilde)))
	})
}

func TestPreciseGapOfAnyLaw(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		l, m := drawListed(t, 2, 4)
		if qTilde := drawShare(t); !must(m.neverMixes(background, qTilde)) {
			gap, _ := m.preciseGap(background, qTilde)
			m.checkAgainst(t, l.phi(qTilde), qTilde, gap)
		}
	})
}

// Dense eigenvalues are too slow here, so the gap is held against the slope that the trace ends with.
func TestGapAndCurveOfAnyLawOnSeveralPanels(t *testing.T) {
	if testing.Short() {
		t.Skip("takes some seconds")
	}
	random, settled := rand.New(rand.NewPCG(1, 2)), 0
	for trial := range 2 * len(listedKinds) {
		kinds := []string{listedKinds[trial/2]}
		if trial%2 == 1 {
			kinds = append(kinds, listedKinds[random.IntN(len(listedKinds))])
		}
		l := randomListed(random, []int{17, 33, 20}[trial%3], kinds, trial%4 == 0, trial%3 > 0)
		m := l.subject(fmt.Sprint(kinds, " on ", l.n, " vertices"), random, lawForm(trial%5%3))
		const qTilde, last = 0.8, 1000
		logs := stepped(l.n, l.phi(qTilde), last)
		m.checkCurveAgainst(t, qTilde, logs, last, 1, 2, 9, 150)
		early, late := logs[last/2]-logs[last/2-1], logs[last]-logs[last-1]
		if !(math.Abs(early/late-1) <= 1e-6) {
			continue
		}
		testkit.Close(t, m.String(), must(m.Gap(background, qTilde)), -math.Expm1(late), 1e-9)
		settled++
	}
	if settled < len(listedKinds) {
		t.Errorf("only %d curves settled", settled)
	}
}

func TestCurveOfAnyLaw(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		l, m := drawListed(t, 3, 10)
		qTilde := drawShare(t)
		logs := stepped(l.n, l.phi(qTilde), 400)
		for step := range 400 {
			if !(logs[step+1]-logs[step] > -10) {
				t.Skip("the vertices agree after a few steps, and the reference has only rounding left")
			}
		}
		m.checkCurveAgainst(t, qTilde, logs, 400, 0, 1, 7, 30, 101, 399)
	})
}

func TestNeverMixesUnderAnyLaw(t *testing.T) {
	seen := map[bool]int{}
	testkit.Check(t, func(t *rapid.T) {
		for range 20 {
			l, m := drawListed(t, 2, 7)
			want := denseGap(l.n, l.phi(1)) < 1e-9
			if seen[want]++; must(m.neverMixes(background, 1)) != want {
				t.Errorf("%v: never mixing should be %v", m, want)
			}
		}
	})
	if seen[true] < 10 || seen[false] < 10 {
		t.Errorf("the cases are one-sided: %v", seen)
	}
}

func TestCeilingOfAnyLaw(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		l, m := drawListed(t, 2, 7)
		g := must(newAdjoint(background, m.Operator))
		g.setShare(drawShare(t))
		for _, value := range denseEigenvalues(l.n, l.phi(g.qTilde)) {
			if own := (1 - real(value)) / g.unit; !(own <= g.ceiling()*(1+1e-12)) {
				t.Errorf("%v: G has the eigenvalue %v, above the ceiling %v", m, own, g.ceiling())
			}
		}
	})
}

// rotations is the protocol on a ring in which all vertices send by the same jump, drawn evenly.
func rotations(n int, jumps ...int) listed {
	var all actor
	for _, jump := range jumps {
		o := outcome{chance: 1 / float64(len(jumps))}
		for v := range n {
			if jump != 0 {
				o.sends = append(o.sends, send{v, (v + jump + n) % n, 1})
			}
		}
		all = append(all, o)
	}
	return listed{n, slices.Repeat([]float64{1}, n), []alternative{{1, []actor{all}}}}
}

// Each Fourier mode keeps to itself, so the slowest can change with q̃ unannounced.
func TestGapWhenAllVerticesTurnTogether(t *testing.T) {
	for _, c := range []struct {
		n     int
		jumps []int
	}{{40, []int{1, -1}}, {25, []int{1, -1, 7, -7}}, {32, []int{1, 2, 4, 8, 16}}, {14, []int{0, 1}}} {
		for _, form := range []lawForm{byPairs, byProducts} {
			l := rotations(c.n, c.jumps...)
			if form == byProducts {
				l = l.asMixture()
			}
			m := l.subject(fmt.Sprint(c), rand.New(rand.NewPCG(1, 2)), form)
			sweep, largest := m.Sweep(), 0.0
			for _, qTilde := range []float64{0.01, 0.5, 0.9, 0.999, 1} {
				want := math.Inf(1)
				for mode := 1; mode < c.n; mode++ {
					own := 0.0
					for _, jump := range c.jumps {
						own += 4 * qTilde * (1 - qTilde) * math.Pow(math.Sin(math.Pi*float64(mode*jump)/float64(c.n)), 2)
					}
					want = min(want, own/float64(len(c.jumps)))
				}
				m.checkGap(t, qTilde, want, 0)
				largest = max(largest, want)
				testkit.Near(t, m.String()+", in a sweep", must(sweep.Gap(background, qTilde)), want, tolerance*largest)
			}
			m.checkCurveAgainst(t, 0.9, stepped(c.n, l.phi(0.9), 150), 150, 1, 40)
		}
	}
}

// Each vertex sends 1/(d + 1) to each neighbour, so an arc and its reverse differ in weight.
func TestRatioConsensusIsReversibleAndDeterministic(t *testing.T) {
	arcs := must(parseGraph("grid:4x5").Adjacency())
	all := outcome{chance: 1}
	for v := range arcs.N {
		for _, w := range arcs.Out(v) {
			all.sends = append(all.sends, send{v, int(w), 1 / float64(arcs.OutDegree(v)+1)})
		}
	}
	l := listed{arcs.N, slices.Repeat([]float64{1}, arcs.N), []alternative{{1, []actor{{all}}}}}
	m := l.subject("ratio", rand.New(rand.NewPCG(1, 2)), byPairs)
	if b := must(m.rest(background)); !b.reversible || b.undirected || !m.law.IsCertain() {
		t.Errorf("reversible %v, undirected %v, deterministic %v", b.reversible, b.undirected, m.law.IsCertain())
	}
	dense, _ := m.deterministicGap(background, 1)
	logs := stepped(l.n, l.phi(1), 500)
	testkit.Close(t, "the dense gap", dense, -math.Expm1(logs[500]-logs[499]), tolerance)
	m.checkGap(t, 1, dense, 0)
}
