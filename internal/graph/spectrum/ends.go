package spectrum

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"pushsum/internal/base/progress"
	"pushsum/internal/graph/adjacency"
	"pushsum/internal/numeric/laplacian"
	"pushsum/internal/numeric/simd"
)

// Ends returns the least and the greatest non-zero eigenvalue of I − P on a connected undirected graph, and
// the part of its size by which either may be off. It takes a few seconds for nine digits, and up to
// about two minutes for two. The work is counted and not timed, so the result is always the same.
func Ends(ctx context.Context, arcs *adjacency.List) (least, greatest, doubt float64, err error) {
	defer progress.Start("Finding the spectral gap", 0).Done()
	walk := &laplacian.Operator{Flow: simd.Sparse{Start: arcs.Start, Index: arcs.Target, Value: arcs.Probabilities()}, Mass: arcs.Strengths()}
	floats.Scale(1/floats.Max(walk.Mass), walk.Mass)
	floats.Scale(1/floats.Sum(walk.Mass), walk.Mass)

	inASecond := 2e8 / float64(len(arcs.Target)+4*arcs.N) // in the operator's units of work
	bottom, top, err := walk.NewLanczos().Refine(ctx, 120*inASecond, func(bottom, top laplacian.End) bool {
		wanted := 1e-9
		if walk.Work() > 4*inASecond {
			wanted = 0.005
		}
		return bottom.Doubt() <= max(wanted*bottom.Inner, laplacian.Rounding) && top.Doubt() <= wanted*top.Inner
	})
	return bottom.Inner, top.Inner, max((bottom.Doubt()+laplacian.Rounding)/bottom.Inner, top.Doubt()/top.Inner), err
}
