package moment

import (
	"testing"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"pushsum/internal/dev/testkit"
)

func TestApplyMatchesEveryOutcome(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		m, qTilde := drawModel(t, 5, 1), drawShare(t)
		x := mat.NewDense(m.n, m.n, rapid.SliceOfN(rapid.Float64Range(-1, 1), m.n*m.n, m.n*m.n).Draw(t, "x"))
		got, want := m.Apply(qTilde, x), m.enumerated(qTilde)(x)
		if !mat.EqualApprox(got, want, 1e-12) {
			t.Errorf("%v: got\n%v\nwant\n%v", m, mat.Formatted(got), mat.Formatted(want))
		}
	})
}
