package sweep

import (
	"context"
	"math"
	"slices"
	"strings"
	"sync"

	"pushsum/internal/engine/experiment"
	"pushsum/internal/graph/network"
	"pushsum/internal/model"
	"pushsum/internal/output/ending"
	"pushsum/internal/solve"
	"pushsum/internal/study/plan"
	"pushsum/internal/study/store"
)

// A pair is one graph with one protocol. All its points share its model and its
// solver, on any core, but nothing that one point could pass on to the next.
type pair struct {
	protocol int
	model    func() (*model.Model, error)
	solver   func() (solve.Solver, error)
}

// newPair does no work. The context is that of all the pair's points.
func (s *Study) newPair(ctx context.Context, g *network.Network, protocol int) *pair {
	open := sync.OnceValues(func() (*model.Model, error) { return model.Open(network.Wrap(g, nil), s.protocols[protocol]) })
	return &pair{protocol, open, sync.OnceValues(func() (solve.Solver, error) {
		m, err := open()
		if err != nil {
			return nil, err
		}
		return solve.Fastest(ctx, m)
	})}
}

// evaluate returns a point's result, and false if it was interrupted. The bound
// and the simulations are tried apart, as each may be out of reach alone.
func (s *Study) evaluate(ctx context.Context, t task) (store.Result, bool) {
	p := s.point(t.index)
	result := s.blank(p)
	m, err := t.pair.model()
	if err != nil {
		result.Failure = reasons(err)
		return result, true
	}
	boundErr := bound(ctx, m, t.pair, p, &result)
	var simErr, timeErr error
	if s.Plan.Simulate != nil && !math.IsNaN(result.QTilde) {
		settings := simSettings(s.Plan.Simulate)
		settings.Seed, settings.Workers, settings.Context = result.Seed, t.cores, ctx
		simErr = simulate(m, settings, &result)
	}
	if s.Plan.Target != nil && !math.IsNaN(result.QTilde) {
		target, settings := splitTarget(s.Plan.Target)
		settings.Seed, settings.Workers, settings.Context = result.Seed, t.cores, ctx
		timeErr = measureTime(m, target, settings, &result)
	}
	result.Failure = reasons(boundErr, simErr, timeErr)
	return result, result.Failure == "" || ctx.Err() == nil
}

func bound(ctx context.Context, m *model.Model, of *pair, p point, result *store.Result) error {
	solver, err := of.solver()
	if err != nil {
		return err
	}
	var found solve.Optimum
	if p.best {
		found, err = solve.Best(ctx, m, solver)
	} else {
		found.Result, err = solver.At(ctx, p.qTilde)
	}
	if err != nil {
		return err
	}
	result.QTilde, result.Q, result.Xi1, result.Gap, result.Rate = found.QTilde, found.Q, found.Xi1, found.Gap, found.Rate
	result.Method, result.AtBoundary, result.Convex = found.Method, p.best && found.AtBoundary(), p.best && found.Convex
	if found.Method == solve.Estimated {
		result.GapLow, result.GapHigh = found.GapLow, found.GapHigh
	}
	if m.Scheme.Scheduled {
		result.ExactAfter = ending.Cell(found.ExactAfter)
	}
	return nil
}

func simulate(m *model.Model, settings experiment.Settings, result *store.Result) error {
	found, err := experiment.Estimate(m, result.QTilde, settings)
	if err != nil {
		return err
	}
	result.SimRate, result.CILow, result.CIHigh, result.Zeta = found.Rate, found.CILow, found.CIHigh, found.Zeta
	result.Steps, result.Replicas, result.Columns, result.BurnIn = found.Steps, found.Replicas, found.Columns, found.BurnIn
	result.Settled = found.Settled
	return nil
}

// reasons puts errors on one line, each once.
func reasons(errs ...error) string {
	var texts []string
	for _, err := range errs {
		if err != nil {
			texts = append(texts, strings.Join(strings.Fields(err.Error()), " "))
		}
	}
	return strings.Join(slices.Compact(texts), "; ")
}

func simSettings(s *plan.Simulation) experiment.Settings {
	return experiment.Settings{Steps: s.Steps, Replicas: s.Replicas, Columns: s.Columns, BurnIn: s.BurnIn, Quiet: true}
}

func checkSimulation(s *plan.Simulation, faults *plan.Faults) {
	if s == nil {
		return
	}
	if err := simSettings(s).Check(); err != nil {
		faults.Add("simulate: %v", err)
	}
}
