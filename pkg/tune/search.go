package tune

import (
	"context"
	"slices"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/base/stop"
	"pushsum/internal/graph/network"
	"pushsum/internal/model"
	"pushsum/internal/output/bracket"
	"pushsum/internal/output/ending"
	"pushsum/internal/output/frame"
	"pushsum/internal/solve"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
)

// A Result is the bound at the best q̃.
type Result struct {
	rate.Point
	// AtBoundary is set if the best q̃ is 1. Under a protocol in which a vertex
	// can then be left with no weight, that is a limit which a run can only approach.
	AtBoundary bool
	// Convex is set if ξ₁ is proved convex, so that the optimum is global.
	Convex      bool
	Evaluations int    // of the bound; a climb with the operator counts only the one that confirms it
	Method      string // of the bound, as in rate.Bound
	// ExactAfter is the number of steps after which a schedule has brought exact agreement at this q̃, or 0 if it never does.
	ExactAfter int
	// GapLow and GapHigh hold the true gap. They equal Gap unless the method is estimate.
	GapLow, GapHigh float64
	// Note is empty unless an estimate's budget ran out, and its interval is wider than its accuracy.
	Note string
}

// Search is [Optimum] for loops: it returns a struct and an error.
func Search(g graphs.Graph, p protocol.Protocol) (Result, error) {
	best, err := search(g, p)
	if err != nil {
		return Result{}, err
	}
	return exported(best), nil
}

func exported(best solve.Optimum) Result {
	if best.Method != solve.Estimated {
		best.GapLow, best.GapHigh = best.Gap, best.Gap
	}
	return Result{
		Point: rate.Point(best.Point), AtBoundary: best.AtBoundary(), Convex: best.Convex, Evaluations: len(best.Path), Method: best.Method,
		ExactAfter: best.ExactAfter, GapLow: best.GapLow, GapHigh: best.GapHigh, Note: best.Note,
	}
}

func open(g graphs.Graph, p protocol.Protocol) (*model.Model, error) {
	return model.Open(network.Handle(g), model.Handle(p))
}

func search(g graphs.Graph, p protocol.Protocol) (solve.Optimum, error) {
	m, err := open(g, p)
	if err != nil {
		return solve.Optimum{}, err
	}
	return searchModel(m)
}

func searchModel(m *model.Model) (solve.Optimum, error) {
	solver, err := solve.Fastest(stop.Context(), m)
	if err != nil {
		return solve.Optimum{}, err
	}
	return searchWith(stop.Context(), m, solver)
}

func searchWith(ctx context.Context, m *model.Model, solver solve.Solver) (solve.Optimum, error) {
	best, err := solve.Best(ctx, m, solver)
	bracket.Announce(m.Network, best.Result)
	return best, err
}

// withOptional returns the frame of a table that has a row for each result, with the columns that only some results have.
func withOptional(table *frame.Table, results []Result, ps ...protocol.Protocol) dataframe.DataFrame {
	intervals := make([]solve.Result, len(results))
	for i, r := range results {
		intervals[i].Method, intervals[i].Interval = r.Method, solve.Interval{GapLow: r.GapLow, GapHigh: r.GapHigh, Note: r.Note}
	}
	return bracket.Append(withEnds(table, results, ps...), intervals)
}

// withEnds adds the column exact_after, for each row's result, if any of the protocols is a schedule.
func withEnds(table *frame.Table, results []Result, ps ...protocol.Protocol) dataframe.DataFrame {
	scheduled := slices.ContainsFunc(ps, func(p protocol.Protocol) bool {
		s, err := model.Handle(p).Open()
		return err == nil && s.Scheduled
	})
	if !scheduled {
		return table.Frame()
	}
	ends := make([]float64, len(results))
	for i, r := range results {
		ends[i] = ending.Cell(r.ExactAfter)
	}
	return table.Frame().Mutate(frame.Floats(ending.Column, ends))
}
