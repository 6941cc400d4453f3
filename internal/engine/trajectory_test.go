package engine

import (
	"math"
	"slices"
	"testing"

	"pushsum/internal/dev/testkit"
)

func TestTrajectoryMatchesExactArithmetic(t *testing.T) {
	for _, c := range hardCases {
		t.Run(c.graph+"/"+c.protocol, func(t *testing.T) {
			j := newJob(t, c.graph, c.protocol, c.qTilde)
			values, total := make([]float64, j.Sampler.N), 0.0
			for v := range values {
				values[v] = 1000 + math.Sin(float64(v*v))
				total += values[v]
			}
			err := j.Trajectory(values, []int{0, 7, c.steps}, func(s Snapshot) {
				errors, weights := runExactly(j, values, s.Step).logErrors()
				worst, mass, lightest := s.Summary()
				testkit.Near(t, "log of the worst error", worst.Log(), slices.Max(errors), logTolerance)
				testkit.Near(t, "log of the least weight", lightest.Log(), slices.Min(weights), logTolerance)
				testkit.Close(t, "mass", mass, total, 1e-12)
				for v := range values {
					testkit.Near(t, "estimate", math.Abs(s.Estimate(v)-total/float64(len(values))), math.Exp(errors[v]), 1e-10)
				}
			})
			if err != nil {
				t.Fatal(err)
			}
		})
	}
}
