package design

import (
	"context"
	"errors"
	"fmt"

	"pushsum/internal/base/progress"
	"pushsum/internal/graph/network"
	"pushsum/internal/model"
	"pushsum/internal/solve"
)

// WorstFailures returns the links without which the gap at q̃ is least. Those that hold the graph together come first.
func WorstFailures(ctx context.Context, m *model.Model, qTilde float64, count int) (Changes, error) {
	all, err := linksOf(m)
	if err != nil {
		return Changes{}, err
	}
	before, err := exactAt(ctx, m, qTilde)
	if err != nil {
		return Changes{}, err
	}
	bridges, others, detours := sortOut(ctx, m, all)
	if wanted := count - len(bridges); wanted <= 0 {
		others = nil
	} else if len(others) > leadersFor(m, wanted) {
		if others, err = likeliestToHurt(ctx, m, qTilde, others, detours, leadersFor(m, wanted)); err != nil {
			return Changes{}, err
		}
	}
	bar := progress.Start("Confirming failures", int64(len(bridges)+len(others)))
	defer bar.Done()
	changes, err := confirmAll(ctx, bar, append(bridges, others...), func(e network.Edge) (Change, error) { return fail(ctx, m, all, e, qTilde) })
	if err != nil {
		return Changes{}, err
	}
	if len(changes) == 0 {
		return Changes{}, fmt.Errorf("tune: the search was stopped before it had confirmed any failure: %w", context.Cause(ctx))
	}
	sortByGap(changes, -1)
	return Changes{changes[:min(count, len(changes))], before.Point, len(all.edges), len(changes), ctx.Err() != nil}, nil
}

func fail(ctx context.Context, m *model.Model, all *links, e network.Edge, qTilde float64) (change Change, err error) {
	change.Edge, change.Point = e, solve.Point{QTilde: qTilde, Xi1: 1}
	if change.Graph, err = all.without(e); err != nil {
		return change, err
	}
	if change.Graph.Components() > 1 {
		largest, err := change.Graph.LargestComponent()
		if err == nil {
			change.CutOff = m.Network.N() - largest.N()
		}
		return change, err
	}
	broken, err := m.On(change.Graph)
	if err != nil {
		return change, err
	}
	result, err := exactAt(ctx, broken, qTilde)
	if errors.Is(err, model.ErrUnheard) { // a rule that uses only some of the links has lost one that it needs
		return change, nil
	}
	change.Point = result.Point
	return change, err
}
