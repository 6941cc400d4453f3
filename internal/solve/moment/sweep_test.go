package moment

import (
	"testing"

	"pgregory.net/rapid"

	"pushsum/internal/dev/testkit"
)

func (m subject) checkSweep(t testkit.T, shares ...float64) {
	t.Helper()
	sweep, largest := m.Sweep(), 0.0
	for _, qTilde := range shares {
		got, err := sweep.Gap(background, qTilde)
		if err != nil {
			t.Fatalf("%v: %v", m, err)
		}
		largest = max(largest, got)
		m.checkGap(t, qTilde, got, tolerance*largest)
	}
}

func TestSweepMatchesGap(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		drawModel(t, 24, 20).checkSweep(t, drawShare(t), drawShare(t), drawShare(t))
	})
}

// With no noise the eigenvectors do not depend on q̃, and the slowest changes at q̃ = 0.976.
func TestSweepFollowsAKink(t *testing.T) {
	parseModel("cycle:20", "bernoulli:1").checkSweep(t, 0.5, 0.975, 0.977, 0.976, 0.9761, 0.99, 0.3)
}

func TestSweepPassesAGapThatIsLostInRounding(t *testing.T) {
	sweep := parseModel("cycle:8", "sync+shares:0.9999999999999999,1,1,1,1,1,1,1").Sweep()
	half := must(sweep.Gap(background, 0.5))
	testkit.Near(t, "the gap at 1", must(sweep.Gap(background, 1)), 0, 1e-14)
	testkit.Close(t, "the gap at ½ again", must(sweep.Gap(background, 0.5)), half, tolerance)
}
