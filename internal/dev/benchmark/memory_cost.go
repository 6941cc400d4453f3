package main

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"pushsum/internal/engine"
	"pushsum/internal/graph/network"
	"pushsum/pkg/graphs"
)

// bareSteps is the control for an async step. It touches the same memory, a
// random arc and its two rows, and plainly does nothing that grows with N.
func (j job) bareSteps() (float64, error) {
	net, err := network.Handle(graphs.Parse(j.Graph)).Open()
	if err != nil {
		return 0, err
	}
	arcs, err := net.Adjacency()
	if err != nil {
		return 0, err
	}
	width := engine.Width(j.Columns)
	rows := slices.Repeat([]float64{1}, arcs.N*width)
	random := rand.New(rand.NewPCG(1, 1))
	for range j.Steps {
		arc := random.IntN(len(arcs.Target))
		from, to := rows[arc/arcs.Degree*width:][:width], rows[int(arcs.Target[arc])*width:][:width]
		floats.AddScaled(to, j.QTilde, from)
		floats.Scale(1-j.QTilde, from)
	}
	return rows[0], nil
}
