package moment

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"pushsum/internal/dev/testkit"
)

// stepped returns log Tr X_t up to a last step, by Apply.
func (m subject) stepped(qTilde float64, last int) []float64 {
	return stepped(m.n, func(x *mat.Dense) *mat.Dense { return m.Apply(qTilde, x) }, last)
}

func stepped(n int, phi func(x *mat.Dense) *mat.Dense, last int) []float64 {
	x := identity(n)
	logs, total := make([]float64, last+1), 0.0
	for t := range logs {
		for range 2 {
			for v := range n {
				floats.AddConst(-floats.Sum(x.RawRowView(v))/float64(n), x.RawRowView(v))
			}
			x = mat.DenseCopyOf(x.T())
		}
		total += math.Log(mat.Trace(x))
		logs[t] = total
		x.Scale(1/mat.Trace(x), x)
		x = phi(x)
	}
	return logs
}

func (m subject) checkCurve(t testkit.T, qTilde float64, steps ...int) {
	t.Helper()
	m.checkCurveAgainst(t, qTilde, m.stepped(qTilde, steps[0]), steps...)
}

func (m subject) checkCurveAgainst(t testkit.T, qTilde float64, want []float64, steps ...int) {
	t.Helper()
	curve := must(m.Curve(qTilde))
	for _, step := range steps {
		got, err := curve.LogTrace(background, float64(step))
		if err != nil || !(math.Abs(got-want[step]) <= curveTolerance*max(1, math.Abs(got))) {
			t.Errorf("%v at q̃ = %v: log Tr X_%d is %v, error %v; want %v", m, qTilde, step, got, err, want[step])
		}
	}
}

// These graphs span several panels, so this holds the adjoint to Apply as well.
func TestEarlyCurveMatchesApply(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		m, qTilde := drawModel(t, 50, 40), drawShare(t)
		if m.n > 2 { // two vertices can agree at once
			m.checkCurve(t, qTilde, 6, 0, 1, 2, 5)
		}
	})
}

func TestLateCurveMatchesApply(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		m, qTilde := drawModel(t, 12, 6), drawShare(t)
		if m.n > 2 {
			m.checkCurve(t, qTilde, 600, 0, 1, 7, 30, 101, 599)
		}
	})
	parseModel("path:20", "async").checkCurve(t, 0.9, 30000, 3, 500, 9000)
	parseModel("directed-circulant:20:1", "sync").checkCurve(t, 0.5, 5000, 3, 500, 2001)
}

// With so small a share the noise is nothing, and the trace is a sum over a cycle's eigenvalues.
func TestCurveAtATinyShare(t *testing.T) {
	const n, qTilde = 40, 1e-12
	curve := must(parseModel("cycle:40", "async").Curve(qTilde))
	for _, step := range []float64{1, 1e9, 1e14, 1e16, 1e17, 1e30} {
		var logs []float64
		for j := 1.0; j < n; j++ {
			logs = append(logs, -4*step*qTilde/n*math.Pow(math.Sin(math.Pi*j/n), 2))
		}
		testkit.Close(t, "log Tr X_t", must(curve.LogTrace(background, step)), floats.LogSumExp(logs), curveTolerance)
	}
}

func TestCurveAtItsEnds(t *testing.T) {
	for _, step := range []float64{1, 2, 1e12} {
		for _, c := range []struct {
			graph, rule string
			qTilde      float64
		}{{"path:2", "sync", 0.5}, {"complete:5", "bernoulli:1", 0.8}} {
			if got, err := must(parseModel(c.graph, c.rule).Curve(c.qTilde)).LogTrace(background, step); !math.IsInf(got, -1) || err != nil {
				t.Errorf("%s: log Tr X_%v is %v, error %v; want −Inf", c.graph, step, got, err)
			}
		}
		swaps := must(parseModel("star:9", "pairwise").Curve(1))
		testkit.Close(t, "log Tr X_t under swaps", must(swaps.LogTrace(background, step)), math.Log(8), curveTolerance)
	}
}

func TestCurveRefuses(t *testing.T) {
	m := parseModel("path:60", "sync")
	testkit.Refused(t, second(m.Curve(2)), "q̃ is 2")
	curve := must(m.Curve(0.5))
	for _, step := range []float64{-1, 0.5, math.NaN(), math.Inf(1)} {
		testkit.Refused(t, second(curve.LogTrace(background, step)), "whole number")
	}
	must(curve.LogTrace(background, 0))
	curve.limit, curve.gapSought = 50, true // as if the gap had not converged
	testkit.Refused(t, second(curve.LogTrace(background, 1e9)), "1e+09", "50 applications")
	testkit.Close(t, "an early step after a refusal", must(curve.LogTrace(background, 9)), m.stepped(0.5, 9)[9], curveTolerance)
}
