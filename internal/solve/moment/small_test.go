package moment

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"

	"pushsum/internal/dev/testkit"
	"pushsum/internal/numeric/optimise"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

var everySmallGraph = flag.Bool("every-small-graph", false, "try all small graphs, in place of a sample")

// smallGraphs returns one spec for each shape of connected graph on n vertices.
func smallGraphs(n int, directed bool) (specs []string) {
	links, family := combin.Combinations(n, 2), "edges"
	if directed {
		links, family = combin.Permutations(n, 2), "arcs"
	}
	place := map[[2]int]int{}
	for bit, link := range links {
		if place[[2]int(link)] = bit; !directed {
			place[[2]int{link[1], link[0]}] = bit
		}
	}
	renamings, seen := combin.Permutations(n, n), make([]bool, 1<<len(links))
	for set := 1; set < len(seen); set++ {
		if seen[set] {
			continue
		}
		var words []string
		renamed := make([]int, len(renamings))
		for bit, link := range links {
			if set>>bit&1 == 1 {
				words = append(words, fmt.Sprint(link[0], "-", link[1]))
				for i, name := range renamings {
					renamed[i] |= 1 << place[[2]int{name[link[0]], name[link[1]]}]
				}
			}
		}
		for _, other := range renamed {
			seen[other] = true
		}
		if spec := fmt.Sprintf("%s:%d:%s", family, n, strings.Join(words, ",")); protocol.Sync().Check(graphs.Parse(spec)) == nil {
			specs = append(specs, spec)
		}
	}
	return specs
}

// checkAgainstDense holds a gap against a dense eigensolver. Rounding splits a
// defective eigenvalue into a ring, of which only the mean keeps its digits.
func (m subject) checkAgainstDense(t *testing.T, qTilde, gap float64) {
	t.Helper()
	m.checkAgainst(t, func(x *mat.Dense) *mat.Dense { return m.Apply(qTilde, x) }, qTilde, gap)
}

func (m subject) checkAgainst(t testkit.T, phi func(x *mat.Dense) *mat.Dense, qTilde, gap float64) {
	t.Helper()
	values := denseEigenvalues(m.n, phi)
	xi := complex(1-gap, 0)
	slices.SortFunc(values, func(a, b complex128) int { return cmp.Compare(cmplx.Abs(a-xi), cmplx.Abs(b-xi)) })
	radius := cmplx.Abs(slices.MaxFunc(values, func(a, b complex128) int { return cmp.Compare(cmplx.Abs(a), cmplx.Abs(b)) }))
	var sum complex128
	for i, value := range values {
		sum += value
		parts := float64(i + 1)
		ring := max(leastTolerance, math.Pow(1e-14, 1/parts))
		if cmplx.Abs(sum/complex(parts, 0)-xi) <= leastTolerance && cmplx.Abs(value-xi) <= ring && radius <= real(xi)+ring {
			return
		}
	}
	t.Errorf("%v at q̃ = %v: ξ₁ is %v, and the nearest eigenvalues are %v", m, qTilde, real(xi), values[:min(4, len(values))])
}

func TestEverySmallGraphHasABoundAndAnOptimum(t *testing.T) {
	var specs []string
	for n := 2; n <= 6; n++ {
		if specs = append(specs, smallGraphs(n, false)...); n <= 4 {
			specs = append(specs, smallGraphs(n, true)...)
		}
	}
	// The counts of connected graphs and of strongly connected digraphs.
	if want := (1 + 2 + 6 + 21 + 112) + (1 + 5 + 83); len(specs) != want {
		t.Fatalf("got %d graphs, want %d", len(specs), want)
	}
	random, tried := rand.New(rand.NewPCG(1, 2)), 0
	for _, spec := range specs {
		g := graphs.Parse(spec)
		rules := []string{
			"sync", "bernoulli:1", "async", "mix:0", "mix:0.3", "bernoulli:0.5", "subset:2", fmt.Sprint("subset:", g.N()), "wake:0.5", "pairwise",
			"senders:0*0.5/" + "1,2,3,4,5"[:2*g.N()-3] + "*0.5", "sync+loss:0.5", "bernoulli:1+loss:0.1", "pairwise+loss:0.2",
			"sync+shares:" + "1,0.5,1,0.5,1,0.5"[:[]int{0, 1, 5, 7, 11, 13, 17}[g.N()]],
			"ratio", "laplacian", "metropolis", "fanout:2", "ratio+loss:0.1", "mixture:(laplacian)*0.9/(async)*0.1",
		}
		for i, rule := range rules {
			// Protocols with little noise are the hard ones, so the sample favours them.
			sampled := random.IntN(40) == 0 || i < 2 && random.IntN(4) == 0
			if protocol.Parse(rule).Check(g) != nil || !sampled && !*everySmallGraph {
				continue
			}
			parseModel(spec, rule).checkEverywhere(t)
			tried++
		}
	}
	t.Logf("tried %d pairs of a graph and a protocol", tried)
}

// checkEverywhere checks the optimum, as the optimiser finds it, and some round shares.
func (m subject) checkEverywhere(t *testing.T) {
	t.Helper()
	gaps := map[float64]float64{}
	scan := func(gapAt func(context.Context, float64) (float64, error)) float64 {
		best, err := optimise.Scan(func(qTilde float64) (gap float64, err error) {
			gaps[qTilde], err = gapAt(background, qTilde)
			return gaps[qTilde], err
		})
		if err != nil {
			t.Fatalf("%v: %v", m, err)
		}
		return best
	}
	best := scan(m.Sweep().Gap)
	if fresh := must(m.Gap(background, best)); !(gaps[best] <= fresh*(1+1e-9)) {
		best = scan(m.Gap)
	}
	m.checkAgainstDense(t, best, gaps[best])
	exact, _ := m.preciseGap(background, best)
	testkit.Close(t, fmt.Sprintf("%v at its best q̃, %v", m, best), gaps[best], exact, leastTolerance)
	for _, qTilde := range []float64{0.1, 0.5, 2.0 / 3, 0.75, 1} {
		gap, err := m.Gap(background, qTilde)
		if err != nil || !(gap <= gaps[best]*(1+leastTolerance)) {
			t.Errorf("%v at q̃ = %v: gap %v, error %v; the best gap is %v", m, qTilde, gap, err, gaps[best])
		}
		m.checkAgainstDense(t, qTilde, gap)
	}
}
