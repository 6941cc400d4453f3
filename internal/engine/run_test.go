package engine

import "testing"

type counting struct {
	state
	recentrings int
}

func (c *counting) recentre() Wide {
	c.recentrings++
	return c.state.recentre()
}

func TestAStepCostsWhatItSends(t *testing.T) {
	const steps = 200_000
	for _, graph := range []string{"cycle:1000", "hypercube:10", "cycle:100000"} {
		for _, strict := range []bool{false, true} {
			j := newJob(t, graph, "async", 0.5)
			c := &counting{state: newPlain(j.Sampler, j.QTilde, 1, j.randomColumns(0, 1))}
			if err := j.start(c, 0, strict).observe(Norms(steps)); err != nil {
				t.Fatal(err)
			}
			if rowsPerStep := float64((c.recentrings-2)*j.Sampler.N) / steps; !(rowsPerStep <= 4) {
				t.Errorf("%s: recentring visited %v rows for each step", graph, rowsPerStep)
			}
		}
	}
}
