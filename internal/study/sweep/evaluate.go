package sweep

import (
	"context"
	"math"
	"slices"
	"strings"

	"pushsum/internal/study/plan"
	"pushsum/internal/study/store"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
	"pushsum/pkg/sim"
	"pushsum/pkg/tune"
)

// An evaluator computes points on one core. It keeps the solver of the latest
// graph and protocol, but nothing that one point could pass on to the next.
type evaluator struct {
	study *Study

	ready     bool
	pair      [2]int // the graph and the protocol of the fields below
	protocol  protocol.Protocol
	solver    *rate.Solver
	solverErr error
}

func (e *evaluator) holds(p point) bool { return e.ready && e.pair == [2]int{p.graph, p.protocol} }

// evaluate returns a point's result, and false if it was interrupted. The bound
// and the simulation are tried apart, as either may be out of reach alone.
func (e *evaluator) evaluate(ctx context.Context, g graphs.Graph, p point, workers int) (store.Result, bool) {
	if !e.holds(p) {
		e.ready, e.pair, e.protocol = true, [2]int{p.graph, p.protocol}, protocol.Parse(e.study.Plan.Protocols[p.protocol])
		e.solver, e.solverErr = rate.NewSolver(g, e.protocol)
	}
	result := e.study.blank(p)
	boundErr := e.bound(g, p, &result)
	var simErr error
	if settings := e.study.Plan.Simulate; settings != nil && !math.IsNaN(result.QTilde) {
		s := simSettings(settings)
		s.Seed, s.Workers, s.Context = result.Seed, workers, ctx
		var found sim.Result
		if found, simErr = sim.Estimate(g, e.protocol, result.QTilde, s); simErr == nil {
			result.SimRate, result.CILow, result.CIHigh, result.Zeta = found.Rate, found.CILow, found.CIHigh, found.Zeta
			result.Steps, result.Replicas, result.Columns, result.BurnIn = found.Steps, found.Replicas, found.Columns, found.BurnIn
			result.Settled = found.Settled
		} else if ctx.Err() != nil {
			return result, false
		}
	}
	result.Failure = reasons(boundErr, simErr)
	return result, true
}

func (e *evaluator) bound(g graphs.Graph, p point, result *store.Result) (err error) {
	if e.solverErr != nil {
		return e.solverErr
	}
	found := tune.Result{Method: e.solver.Method()}
	if p.best {
		found, err = tune.Search(g, e.protocol)
	} else {
		found.Point, err = e.solver.At(p.qTilde)
	}
	if err == nil {
		result.QTilde, result.Q, result.Xi1, result.Gap, result.Rate = found.QTilde, found.Q, found.Xi1, found.Gap, found.Rate
		result.Method, result.AtBoundary, result.Convex = found.Method, found.AtBoundary, found.Convex
	}
	return err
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

func simSettings(s *plan.Simulation) sim.Settings {
	return sim.Settings{Steps: s.Steps, Replicas: s.Replicas, Columns: s.Columns, BurnIn: s.BurnIn, Quiet: true}
}

func checkSimulation(s *plan.Simulation, faults *plan.Faults) {
	if s == nil {
		return
	}
	if err := simSettings(s).Check(); err != nil {
		faults.Add("simulate: %v", err)
	}
}
