package network_test

import (
	"context"
	"errors"
	"reflect"
	"testing"

	"pushsum/internal/dev/testkit"
	"pushsum/internal/graph/network"
	"pushsum/pkg/graphs"
)

func TestAStoppedAnalysisLeavesNoTrace(t *testing.T) {
	measure := func(ctx context.Context, g *network.Network) (any, error) { return g.Measure(ctx) }
	symmetry := func(ctx context.Context, g *network.Network) (any, error) { return g.SymmetryContext(ctx) }
	arcs := func(ctx context.Context, g *network.Network) (any, error) { return g.AdjacencyContext(ctx) }
	listedCycle := func() graphs.Graph { return graphs.FromFrame(graphs.Cycle(200).Edges()) }
	cayley := func() graphs.Graph { return graphs.RandomSymmetricCayley(6, 2, 1) }
	for name, c := range map[string]struct {
		graph   func() graphs.Graph
		analyse func(context.Context, *network.Network) (any, error)
		looks   int // at the context, at the least
	}{
		"Cayley table":     {cayley, arcs, 4},
		"subset table":     {func() graphs.Graph { return graphs.Kneser(9, 3) }, arcs, 64},
		"Lanczos":          {listedCycle, measure, 256},
		"table and steps":  {cayley, measure, 32},
		"walk-regularity":  {listedCycle, symmetry, 400},
		"circulant":        {func() graphs.Graph { return graphs.Circulant(20_000, 1, 77) }, measure, 128},
		"one-way spectrum": {func() graphs.Graph { return graphs.Exponential(20_001) }, measure, 128},
		"torus":            {func() graphs.Graph { return graphs.Torus(201, 203) }, measure, 128},
	} {
		open := func() *network.Network {
			g, err := network.Handle(c.graph()).Open()
			if err != nil {
				t.Fatal(err)
			}
			return g
		}
		want, err := c.analyse(t.Context(), open())
		if err != nil {
			t.Fatal(err)
		}
		for looks, finished := 0, false; !finished; looks += 1 + looks/2 {
			g := open()
			_, err := c.analyse(testkit.StopAfter(looks), g)
			if finished = err == nil; finished && looks < c.looks || !finished && !errors.Is(err, context.Canceled) {
				t.Errorf("%s, stopped after %d looks: got %v", name, looks, err)
			}
			if got, err := c.analyse(t.Context(), g); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("%s, stopped after %d looks, then gave another result, or %v", name, looks, err)
			}
		}
	}
}
