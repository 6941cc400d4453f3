package rate_test

import (
	"fmt"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"pushsum/internal/dev/testkit"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
)

func mustPolynomial(t *testing.T, graph, rule string, qTilde float64) *rate.Polynomial {
	t.Helper()
	f, err := rate.NewPolynomial(graphs.Parse(graph), protocol.Parse(rule), qTilde)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// recursion returns Δ + (q²/N)·b·1ᵀ, whose characteristic polynomial is f.
func recursion(f *rate.Polynomial) *mat.Dense {
	var poles []rate.Pole
	for _, pole := range f.Poles() {
		poles = append(poles, slices.Repeat([]rate.Pole{pole}, pole.Multiplicity)...)
	}
	m := mat.NewDense(len(poles), len(poles), nil)
	m.Apply(func(i, _ int, _ float64) float64 { return f.Q() * f.Q() * poles[i].B / float64(len(poles)+1) }, m)
	for i, pole := range poles {
		m.Set(i, i, m.At(i, i)+pole.Delta)
	}
	return m
}

func TestRootsAndValuesAreThoseOfTheRecursion(t *testing.T) {
	for _, graph := range []string{"petersen", "cycle:8", "torus:3x4", "exponential:9", "cayley:1,0,2,3/1,2,3,0"} {
		for _, rule := range []string{"async", "sync", "bernoulli:0.3", "bernoulli:1"} {
			for _, qTilde := range []float64{0.2, 0.9, 1} {
				f, what := mustPolynomial(t, graph, rule, qTilde), fmt.Sprint(graph, " ", rule, " ", qTilde)
				m := recursion(f)
				var eigen mat.Eigen
				roots, err := f.Roots()
				if !eigen.Factorize(m, mat.EigenNone) || err != nil || len(roots) != m.RawMatrix().Rows {
					t.Fatal(what, roots, err)
				}
				var want []float64
				for _, value := range eigen.Values(nil) {
					want = append(want, real(value))
				}
				slices.Sort(want)
				for i, root := range roots {
					testkit.Near(t, what, root, want[len(want)-1-i], 1e-11)
				}
				testkit.Near(t, what+" ξ₁", f.Xi1(), roots[0], 1e-14)
				const xi = 1.1
				m.Scale(-1, m)
				for i := range roots {
					m.Set(i, i, m.At(i, i)+xi)
				}
				testkit.Close(t, what+" value", f.Value(xi), mat.Det(m), 1e-11)
			}
		}
	}
}

// These figures were computed independently of this project, and hold to the digits given.
func TestPolynomialAtTheCorrectedStatements(t *testing.T) {
	deterministic := mustPolynomial(t, "complete:4", "bernoulli:1", 0.5)
	testkit.Close(t, "K₄", deterministic.Gap(), 8.0/9, 1e-15)
	testkit.Near(t, "K₄ as printed", deterministic.AsPrinted().Gap(), 0.8056, 5e-5)
	testkit.Near(t, "q = 1", mustPolynomial(t, "petersen", "async", 3.1622776601683795).Xi1(), 2.2, 5e-2)
	testkit.Near(t, "slope at 0", mustPolynomial(t, "petersen", "async", 1e-12).GradientQ(), -0.42164, 5e-6)
	sync := mustPolynomial(t, "petersen", "sync", 1)
	testkit.Near(t, "ξ₁(1)", sync.Xi1(), 0.93025, 5e-6)
	testkit.Near(t, "slope at 1", sync.GradientQ(), 2.3679, 5e-5)
	testkit.Near(t, "secular", sync.Secular(sync.Xi1()), 0, 1e-14)
}

func TestRootsHaveLimits(t *testing.T) {
	huge := mustPolynomial(t, "hypercube:57", "async", 0.5)
	_, err := huge.Roots()
	testkit.Refused(t, err, "SecularRoots")
	if roots, err := huge.SecularRoots(); len(roots) != 57 || err != nil {
		t.Errorf("%d secular roots: %v", len(roots), err)
	}
	_, err = mustPolynomial(t, "exponential:20000", "sync", 0.5).SecularRoots()
	testkit.Refused(t, err, "5000")
}
