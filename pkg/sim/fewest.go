package sim

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/base/stop"
	"pushsum/internal/engine/experiment"
	"pushsum/internal/model"
	"pushsum/internal/output/frame"
	"pushsum/internal/solve"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

// FewestSteps finds the q̃ at which steps_quantile is least, to about 0.01, and sets it beside
// the bound's best. For the median, give the confidence 0.5. Its one row is that of [TimeTo]
// at this q̃, and then
//
//	q_tilde_low, q_tilde_high  a 95% interval for the best q̃
//	at_boundary                whether it is the highest tried: 0.99, or 1 where the protocol allows that
//	evaluations                the number of values of q̃ that were tried, at most 36
//	bound_q_tilde              the best q̃ of tune.Optimum
//	bound_steps_median, bound_steps_quantile, bound_messages_median, bound_messages_quantile
//	                           TimeTo's at that q̃
//	notes                      why any of the last five is NaN
//
// Every q̃ is tried on the same random steps. The times come from fresh ones, so that picking
// the best does not flatter it. Without symmetry, the bound is tuned on at most 500 vertices.
func FewestSteps(g graphs.Graph, p protocol.Protocol, target Target, settings Settings) dataframe.DataFrame {
	return fewest(g, p, experiment.InSteps, target, settings)
}

// FewestMessages is [FewestSteps] for messages_quantile. A step sends as many messages
// at any q̃, so the two differ only as far as that number is random.
func FewestMessages(g graphs.Graph, p protocol.Protocol, target Target, settings Settings) dataframe.DataFrame {
	return fewest(g, p, experiment.InMessages, target, settings)
}

func fewest(g graphs.Graph, p protocol.Protocol, unit experiment.Unit, target Target, settings Settings) dataframe.DataFrame {
	m, err := open(g, p)
	if err != nil {
		return frame.Fail(err)
	}
	best, err := experiment.FindFewest(m, unit, experiment.Target(target), experiment.Settings(settings))
	if err != nil {
		return frame.Fail(err)
	}
	time, err := best.TimeAt(best.QTilde)
	if err != nil {
		return frame.Fail(err)
	}
	beside, err := boundCells(cmp.Or(settings.Context, stop.Context()), m, best)
	if err != nil {
		return frame.Fail(err)
	}
	table := frame.NewTable(slices.Concat(timeColumns(m), []string{
		"q_tilde_low", "q_tilde_high", "at_boundary", "evaluations",
		"bound_q_tilde", "bound_steps_median", "bound_steps_quantile", "bound_messages_median", "bound_messages_quantile", "notes",
	})...)
	table.Add(slices.Concat(timeCells(m, g, p, best.QTilde, target, settings, time), []any{best.Low, best.High, best.AtBoundary, best.Evaluations}, beside)...)
	return table.Frame()
}

// boundCells times the bound's best q̃. The search's result stands without it, so a bound that is out of reach is only noted.
func boundCells(ctx context.Context, m *model.Model, best experiment.Fewest) ([]any, error) {
	nan := math.NaN()
	qTilde, err := boundsBest(ctx, m)
	switch {
	case ctx.Err() != nil:
		return nil, experiment.Stopped(context.Cause(ctx))
	case err != nil:
		return []any{nan, nan, nan, nan, nan, err.Error()}, nil
	case qTilde == 1 && !best.TakesOne:
		return []any{qTilde, nan, nan, nan, nan, "the bound's best share is 1, which cannot be run, as a vertex can be left with no weight"}, nil
	}
	time, err := best.TimeAt(qTilde)
	return slices.Concat([]any{qTilde}, countCells(time)[:experiment.Estimates], []any{""}), err
}

// Beyond this, tuning the general operator takes longer than the search that it is shown beside.
const maxTunedVertices = 500

func boundsBest(ctx context.Context, m *model.Model) (float64, error) {
	if err := m.CheckExact(); err != nil {
		return 0, err
	}
	if m.LeastRows() > maxTunedVertices {
		quick, err := solve.IsQuick(ctx, m)
		if !quick || err != nil {
			return 0, cmp.Or(err, fmt.Errorf("the bound is tuned here on at most %d vertices without symmetry, rows for mass on its way included; see tune.Optimum", maxTunedVertices))
		}
	}
	solver, err := solve.Fastest(ctx, m)
	if err != nil {
		return 0, err
	}
	best, err := solve.Best(ctx, m, solver)
	return best.QTilde, err
}
