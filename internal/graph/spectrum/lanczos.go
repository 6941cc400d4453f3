package spectrum

import (
	"context"
	"fmt"
	"math"

	"pushsum/internal/base/progress"
	"pushsum/internal/graph/adjacency"
)

const (
	// MaxLanczosSteps bounds the iteration. A graph needs a few times its diameter or more.
	MaxLanczosSteps = 20_000
	// A Ritz value is off by about its residual squared, so this gives 1e-15 of its distance from the end.
	residualTolerance = 3e-8
	// Closer than this to an end, an absolute error of 1e-16 would show in a gap.
	refineBelow = 1e-5
	// Only a bipartite graph has an eigenvalue this close to 2 and converges in MaxLanczosSteps.
	bipartiteBelow = 1e-13
)

// Without reorthogonalisation a converged eigenvalue comes back as copies this close.
var ghostTolerance = tolerance{absolute: 2e-13}

// A ritzPair is the current estimate of the eigenvalue nearest to one end.
type ritzPair struct {
	end       end
	distance  float64
	vector    []float64
	converged bool
}

func (r *ritzPair) update(t tridiagonal, scale float64) {
	if r.converged {
		return
	}
	r.distance = t.extreme(r.end)
	r.vector = t.eigenvector(r.end, r.distance, r.vector)
	last := len(r.vector) - 1
	r.converged = math.Abs(t.off[last]*r.vector[last]) <= residualTolerance*math.Sqrt(max(r.distance, scale))
}

// Lanczos returns the measure that vertex 0 sees, as a Gauss quadrature, and
// the number of steps taken. On a connected walk-regular graph that is the
// graph's own measure. It stops when both extreme eigenvalues have converged.
func Lanczos(ctx context.Context, arcs *adjacency.List) (Measure, int, error) {
	var bar *progress.Bar
	if len(arcs.Target) > 1e5 { // smaller graphs are done before a timer is set
		bar = progress.Start("Lanczos steps", 0)
		defer bar.Done()
	}
	const usualSteps = 128
	t := tridiagonal{make([]float64, 0, usualSteps), make([]float64, 0, usualSteps)}
	low, high := ritzPair{end: lowEnd}, ritzPair{end: highEnd}
	vectors := newKrylov(arcs)
	for nextTest := 8; !low.converged || !high.converged; {
		if ctx.Err() != nil {
			return nil, 0, context.Cause(ctx)
		}
		steps := len(t.diagonal) + 1
		if steps > MaxLanczosSteps {
			return nil, 0, fmt.Errorf("its spectrum did not converge in %d Lanczos steps, as it mixes too slowly; cycles, tori and circulants need no such steps", MaxLanczosSteps)
		}
		alpha, beta := vectors.step()
		bar.Add(1)
		t.diagonal, t.off = append(t.diagonal, 1-alpha), append(t.off, beta)
		// A small β means that few distinct eigenvalues are left, and the next step may divide by 0.
		if steps >= nextTest || beta < 1e-3 {
			low.update(t, 0)
			high.update(t, low.distance)
			nextTest = steps + max(6, steps/20)
		}
	}
	measure, err := quadrature(ctx, t, 1-1/float64(arcs.N))
	if err != nil {
		return nil, 0, err
	}
	if err := sharpenEnds(ctx, measure, vectors, low, high); err != nil {
		return nil, 0, err
	}
	return measure, len(t.diagonal), nil
}

func quadrature(ctx context.Context, t tridiagonal, mass float64) (Measure, error) {
	nodes, first, err := t.gauss(ctx)
	if err != nil {
		return nil, err
	}
	measure := make(Measure, len(nodes))
	for i, nu := range nodes {
		measure[i] = Atom{Re: nu, Slack: nu * (2 - nu), Weight: mass * first[i] * first[i]}
	}
	return measure.merged(ghostTolerance), nil
}

// sharpenEnds gives the two extreme atoms their relative accuracy.
func sharpenEnds(ctx context.Context, measure Measure, vectors *krylov, low, high ritzPair) error {
	if bottom := &measure[0]; low.distance < refineBelow {
		bottom.Re = vectors.rayleigh(ctx, lowEnd, low.vector)
		bottom.Slack = bottom.Re * (2 - bottom.Re)
	}
	switch top := &measure[len(measure)-1]; {
	case high.distance < bipartiteBelow:
		top.Re, top.Slack = 2, 0
	case high.distance < refineBelow:
		fromTop := vectors.rayleigh(ctx, highEnd, high.vector)
		top.Re, top.Slack = 2-fromTop, fromTop*(2-fromTop)
	}
	return context.Cause(ctx)
}
