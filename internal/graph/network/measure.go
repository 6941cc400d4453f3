package network

import (
	"context"
	"fmt"

	"pushsum/internal/base/lazy"
	"pushsum/internal/graph/spectrum"
)

// Measure returns the compressed spectral measure of a graph whose Symmetry has a Ground.
// It is shared, so nobody may change it.
func (g *Network) Measure(ctx context.Context) (spectrum.Measure, error) { return g.measure(ctx) }

// CountedMeasure is Measure, but with true multiplicities on a graph that is
// small enough for its dense spectrum to be quick.
func (g *Network) CountedMeasure(ctx context.Context) (spectrum.Measure, error) {
	if g.closedForm != nil || g.n > spectrum.QuickDense {
		return g.measure(ctx)
	}
	return g.counted(ctx)
}

// ClosedForm lists every eigenvalue of a graph whose Ground is ByClosedForm.
func (g *Network) ClosedForm(ctx context.Context) (spectrum.Measure, error) {
	measure, err := g.closedForm(ctx)
	return measure, g.Explain(err)
}

// HasClosedForm reports whether the graph is of a family that knows its spectrum.
func (g *Network) HasClosedForm() bool { return g.closedForm != nil }

func (g *Network) withAnalysis() *Network {
	g.symmetry = lazy.New(g.classify)
	g.measure = lazy.New(func(ctx context.Context) (spectrum.Measure, error) {
		measure, err := g.findMeasure(ctx)
		return measure, g.Explain(err)
	})
	g.counted = lazy.New(func(ctx context.Context) (spectrum.Measure, error) {
		measure, err := g.findCounted(ctx)
		return measure, g.Explain(err)
	})
	return g
}

// findCounted takes the two extreme eigenvalues from Lanczos, which has their relative accuracy.
func (g *Network) findCounted(ctx context.Context) (spectrum.Measure, error) {
	sharp, err := g.findMeasure(ctx)
	if err != nil {
		return nil, err
	}
	arcs, _ := g.adjacency(ctx) // findMeasure has built them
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

func (g *Network) findMeasure(ctx context.Context) (spectrum.Measure, error) {
	if g.compressed != nil {
		return g.compressed(ctx)
	}
	find := g.closedForm
	if find == nil {
		find = g.lanczos
	}
	measure, err := find(ctx)
	if err != nil {
		return nil, err
	}
	return measure.Compressed(ctx)
}

func (g *Network) lanczos(ctx context.Context) (spectrum.Measure, error) {
	arcs, err := g.adjacency(ctx)
	if err != nil {
		return nil, err
	}
	measure, _, err := spectrum.Lanczos(ctx, arcs)
	return measure, err
}
