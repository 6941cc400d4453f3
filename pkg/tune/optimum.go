package tune

import (
	"cmp"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/base/stop"
	"pushsum/internal/output/bracket"
	"pushsum/internal/output/frame"
	"pushsum/internal/solve"
	"pushsum/internal/solve/estimate"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
)

// Optimum returns the bound at the best q̃ in (0, 1]. Its one row has the columns
// of rate.Bound, and at_boundary, convex and evaluations. See [Result] for those.
//
// With the rate polynomial, the gap is the greatest to 1e-14 of its size. With
// the operator, it is the top of a peak to 1e-9, found by a climb from 0.7 or, in hard cases, from a grid of eight points.
// Under a schedule, a delay or running sums there may be several peaks, and it is the
// highest top among the best three on a grid of twenty. A schedule's exact_after comes last.
//
// A graph that rate.Bound would estimate gets [EstimatedOptimum], with its default settings.
func Optimum(g graphs.Graph, p protocol.Protocol) dataframe.DataFrame {
	best, err := Search(g, p)
	if err != nil {
		return frame.Fail(err)
	}
	return optimumFrame(g, p, best)
}

// EstimatedOptimum is [Optimum] by the method of rate.Estimate, at any size, with that one's further columns.
// The search ends when its tangents leave under half the accuracy to gain. On a flat peak, q̃ is
// therefore less sure than the gap. The interval holds the gap at this q̃, and reaches up to what the tangents leave.
func EstimatedOptimum(g graphs.Graph, p protocol.Protocol, settings rate.Settings) dataframe.DataFrame {
	m, err := open(g, p)
	if err != nil {
		return frame.Fail(err)
	}
	ctx := cmp.Or(settings.Context, stop.Context())
	solver, err := solve.NewEstimator(ctx, m, estimate.Settings{Accuracy: settings.Accuracy, Effort: settings.Effort})
	if err != nil {
		return frame.Fail(err)
	}
	best, err := searchWith(ctx, m, solver)
	if err != nil {
		return frame.Fail(err)
	}
	return optimumFrame(g, p, exported(best))
}

func optimumFrame(g graphs.Graph, p protocol.Protocol, best Result) dataframe.DataFrame {
	table := frame.NewTable("graph", "protocol", "n", "q_tilde", "q", "xi1", "gap", "rate", "method", "at_boundary", "convex", "evaluations")
	table.Add(g.String(), p.String(), g.N(), best.QTilde, best.Q, best.Xi1, best.Gap, best.Rate, best.Method, best.AtBoundary, best.Convex, best.Evaluations)
	return withOptional(table, []Result{best}, p)
}

// Path returns the points that [Optimum] tries, in order. The columns are graph,
// protocol, n, evaluation (from 1), q_tilde, q, xi1, gap, rate and gradient, which
// is dξ₁/dq̃, or NaN with the operator. A climb with the operator shows only the bound that confirms it.
// An estimate adds gap_low and gap_high, which are far apart at the points that only steered the search.
func Path(g graphs.Graph, p protocol.Protocol) dataframe.DataFrame {
	best, err := search(g, p)
	if err != nil {
		return frame.Fail(err)
	}
	table := frame.NewTable("graph", "protocol", "n", "evaluation", "q_tilde", "q", "xi1", "gap", "rate", "gradient")
	results := make([]solve.Result, len(best.Path))
	for i, e := range best.Path {
		results[i] = e.Result
		table.Add(g.String(), p.String(), g.N(), i+1, e.QTilde, e.Q, e.Xi1, e.Gap, e.Rate, e.Slope)
	}
	return bracket.Append(table.Frame(), results)
}
