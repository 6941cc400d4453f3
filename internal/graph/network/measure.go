package network

import (
	"fmt"
	"sync"

	"pushsum/internal/graph/spectrum"
)

// Measure returns the compressed spectral measure of a graph whose Symmetry has a Ground.
// It is shared, so nobody may change it.
func (g *Network) Measure() (spectrum.Measure, error) { return g.measure() }

// CountedMeasure is Measure, but with true multiplicities on a graph that is
// small enough for its dense spectrum to be quick.
func (g *Network) CountedMeasure() (spectrum.Measure, error) {
	if g.closedForm != nil || g.n > spectrum.QuickDense {
		return g.measure()
	}
	return g.counted()
}

// ClosedForm lists every eigenvalue of a graph whose Ground is ByClosedForm.
func (g *Network) ClosedForm() (spectrum.Measure, error) {
	measure, err := g.closedForm()
	return measure, g.Explain(err)
}

// HasClosedForm reports whether the graph is of a family that knows its spectrum.
func (g *Network) HasClosedForm() bool { return g.closedForm != nil }

func (g *Network) withAnalysis() *Network {
	g.symmetry = sync.OnceValue(g.classify)
	g.measure = sync.OnceValues(func() (spectrum.Measure, error) {
		measure, err := g.findMeasure()
		return measure, g.Explain(err)
	})
	g.counted = sync.OnceValues(func() (spectrum.Measure, error) {
		measure, err := g.findCounted()
		return measure, g.Explain(err)
	})
	return g
}

// findCounted takes the two extreme eigenvalues from Lanczos, which has their relative accuracy.
func (g *Network) findCounted() (spectrum.Measure, error) {
	sharp, err := g.findMeasure()
	if err != nil {
		return nil, err
	}
	arcs, _ := g.adjacency() // findMeasure has built them
	dense, err := spectrum.Dense(arcs, false)
	if err != nil {
		return nil, err
	}
	bottom, top := &dense[0], &dense[len(dense)-1]
	bottom.Re, bottom.Slack = sharp[0].Re, sharp[0].Slack
	top.Re, top.Slack = sharp[len(sharp)-1].Re, sharp[len(sharp)-1].Slack
	return dense, nil
}

// Explain puts the graph's name before an error that speaks of it as "it".
func (g *Network) Explain(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("graphs: %s: %w", g.Label(), err)
}

func (g *Network) findMeasure() (spectrum.Measure, error) {
	if g.compressed != nil {
		return g.compressed()
	}
	find := g.closedForm
	if find == nil {
		find = g.lanczos
	}
	measure, err := find()
	if err != nil {
		return nil, err
	}
	return measure.Compressed()
}

func (g *Network) lanczos() (spectrum.Measure, error) {
	arcs, _ := g.adjacency() // without a closed form, the size was checked at the start
	measure, _, err := spectrum.Lanczos(arcs)
	return measure, err
}
