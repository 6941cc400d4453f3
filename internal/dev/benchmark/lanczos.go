package main

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"pushsum/internal/graph/network"
	"pushsum/internal/graph/spectrum"
	"pushsum/internal/numeric/simd"
	"pushsum/pkg/graphs"
)

// A lanczosOutcome has times for one arc in one Lanczos step.
type lanczosOutcome struct {
	Steps              int
	Seconds, Streaming float64
}

func (b *bench) lanczos() (table, error) {
	t := table{{"Graph", "Build and bound", "Peak memory", "Under 1 GiB", "Lanczos steps", "For each arc and step", "Streaming those bytes"}}
	for _, c := range []struct{ name, graph string }{
		{"S₈ (40,320 vertices)", s8},
		{"S₁₀ (3,628,800)", graphs.RandomSymmetricCayley(10, 2, 1).String()},
	} {
		b.say("Lanczos on %s", c.name)
		whole, err := bernoulli("bound", c.graph, 0.01).once()
		if err != nil {
			return nil, err
		}
		inner, err := job{Kind: "lanczos", Graph: c.graph}.once()
		if err != nil {
			return nil, err
		}
		t.add(c.name, duration(whole.Seconds), mebibytes(whole.peakBytes), met(whole.peakBytes < 1<<30),
			fmt.Sprint(inner.Lanczos.Steps), duration(inner.Lanczos.Seconds), duration(inner.Lanczos.Streaming))
	}
	return t, nil
}

// lanczos times the iteration alone, on a graph that is already built.
func (j job) lanczos() (outcome, error) {
	g, err := network.Handle(graphs.Parse(j.Graph)).Open()
	if err != nil {
		return outcome{}, err
	}
	arcs, err := g.Adjacency()
	if err != nil {
		return outcome{}, err
	}
	start := time.Now()
	_, steps, err := spectrum.Lanczos(context.Background(), arcs)
	if err != nil {
		return outcome{}, err
	}
	seconds, count := time.Since(start).Seconds(), len(arcs.Target)
	// A step reads the arcs' 4-byte targets. In each of two passes it reads two vectors and writes one.
	held, moved := 4*count+2*8*arcs.N, 4*count+6*8*arcs.N
	return outcome{Lanczos: lanczosOutcome{
		Steps: steps, Seconds: seconds / float64(steps*count), Streaming: secondsPerByte(held) * float64(moved) / float64(count),
	}}, nil
}

// secondsPerByte times reading an array of this size in order.
func secondsPerByte(size int) float64 {
	data := slices.Repeat([]float64{1}, size/8/simd.PanelWidth*simd.PanelWidth)
	quickest := math.Inf(1)
	for range 10 {
		start := time.Now()
		simd.Inner(data, data)
		quickest = min(quickest, time.Since(start).Seconds())
	}
	return quickest / float64(8*len(data))
}
