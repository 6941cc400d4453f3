package tune

import (
	"context"
	"math"
	"slices"

	"pushsum/internal/base/progress"
	"pushsum/internal/graph/network"
	"pushsum/internal/model"
	"pushsum/internal/numeric/optimise"
	"pushsum/internal/solve"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
)

// A Result is the bound at the best q̃.
type Result struct {
	rate.Point
	// AtBoundary is set if the best q̃ is 1. That is a limit, which a real
	// protocol can only approach: at 1 a vertex can be left with no weight.
	AtBoundary bool
	// Convex is set if ξ₁ is proved convex, so that the optimum is global.
	Convex      bool
	Evaluations int    // of the bound
	Method      string // of the bound, as in rate.Bound
}

// Search is [Optimum] for loops: it returns a struct and an error.
func Search(g graphs.Graph, p protocol.Protocol) (Result, error) {
	result, _, err := search(g, p)
	return result, err
}

// An evaluation is one point on the search's path.
type evaluation struct {
	solve.Point
	gradient float64 // dξ₁/dq̃, or NaN
}

func search(g graphs.Graph, p protocol.Protocol) (Result, []evaluation, error) {
	pair, err := solve.Open(network.Handle(g), model.Handle(p))
	if err != nil {
		return Result{}, nil, err
	}
	r, err := pair.Fastest()
	if err != nil {
		return Result{}, nil, err
	}
	find := descend
	if r.Operator != nil {
		find = scan
	}
	best, path, err := find(r)
	if err != nil {
		return Result{}, nil, r.Explain(err)
	}
	point := path[slices.IndexFunc(path, func(e evaluation) bool { return e.QTilde == best })].Point
	return Result{Point: rate.Point(point), AtBoundary: best == 1, Convex: r.Operator == nil, Evaluations: len(path), Method: r.Method}, path, nil
}

// descend follows the polynomial's gradient.
func descend(r *solve.Route) (best float64, path []evaluation, err error) {
	bar := progress.StartIfLong("Searching for the best q̃", 0, float64(len(r.Equation.Measure)))
	defer bar.Done()
	slopeAtZero := 2 * r.Equation.U * r.Equation.Measure[0].Re
	best = optimise.Concave(func(qTilde float64) (float64, float64) {
		point, gradient := r.WithSlope(qTilde)
		path = append(path, evaluation{point, gradient})
		bar.Add(1)
		return point.Gap, -gradient
	}, slopeAtZero)
	return best, path, nil
}

// scan has only the operator's values to go by.
func scan(r *solve.Route) (best float64, path []evaluation, err error) {
	bar := progress.Start("Searching for the best q̃", 0)
	defer bar.Done()
	sweep := r.Operator.Sweep()
	best, err = optimise.Scan(func(qTilde float64) (float64, error) {
		gap, err := sweep.Gap(context.TODO(), qTilde)
		path = append(path, evaluation{r.FromGap(qTilde, gap), math.NaN()})
		bar.Add(1)
		return gap, err
	})
	return best, path, err
}
