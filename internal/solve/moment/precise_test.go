package moment

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"pushsum/internal/dev/testkit"
)

func TestPreciseGapMatchesEveryOutcome(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		m, qTilde := drawModel(t, 5, 1), drawShare(t)
		if !must(m.neverMixes(background, qTilde)) {
			gap, _ := m.preciseGap(background, qTilde)
			testkit.Near(t, m.String(), gap, denseGap(m.n, m.enumerated(qTilde)), 1e-12)
		}
	})
}

// On a Kautz graph P has the eigenvalues 1, −½ and 0, the last in Jordan blocks.
func TestPreciseGapOfADefectiveEigenvalue(t *testing.T) {
	var arcs []string
	for v := range 12 {
		arcs = append(arcs, fmt.Sprintf("%d-%d,%[1]d-%[3]d", v, (24-2*v-1)%12, (24-2*v-2)%12))
	}
	m := parseModel("arcs:12:"+strings.Join(arcs, ","), "bernoulli:1")
	gap, _ := m.preciseGap(background, 0.3)
	testkit.Close(t, "gap", gap, 1-0.7*0.7, 1e-14)
}
