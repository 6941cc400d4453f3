package design

import (
	"context"
	"fmt"
	"slices"

	"pushsum/internal/base/progress"
	"pushsum/internal/graph/network"
	"pushsum/internal/model"
)

// NextLinks returns the best links to add, each with the bound at its own best q̃.
func NextLinks(ctx context.Context, m *model.Model, count int, offer Offer) (Changes, error) {
	all, err := linksOf(m)
	if err != nil {
		return Changes{}, err
	}
	candidates, err := offer.list(all)
	if err != nil {
		return Changes{}, err
	}
	result := Changes{Candidates: len(candidates)}
	if result.Before, err = exactBest(ctx, m); err != nil {
		return Changes{}, err
	}
	bar := progress.Start("Confirming new links", 0)
	defer bar.Done()
	each := count
	if offer.Together {
		each = 1
	}
	for qTilde := result.Before.QTilde; len(result.List) < count && len(candidates) > 0 && ctx.Err() == nil; {
		changes, err := (&linkSearch{m, all, candidates, bar}).best(ctx, qTilde, each)
		if err != nil && ctx.Err() == nil {
			return Changes{}, err
		}
		result.List, result.Confirmed = append(result.List, changes[:min(each, len(changes))]...), result.Confirmed+len(changes)
		if !offer.Together || len(changes) == 0 {
			break
		}
		added := changes[0]
		candidates, qTilde = slices.DeleteFunc(candidates, func(e network.Edge) bool { return e == added.Edge }), added.QTilde
		if m, err = m.On(added.Graph); err == nil {
			all, err = newLinks(added.Graph, all.tied)
		}
		if err != nil {
			return Changes{}, err
		}
	}
	if result.Interrupted = ctx.Err() != nil; len(result.List) == 0 {
		return Changes{}, fmt.Errorf("tune: the search was stopped before it had confirmed any link: %w", context.Cause(ctx))
	}
	return result, nil
}

// A linkSearch looks for the best of the candidates for one more link.
type linkSearch struct {
	model      *model.Model
	links      *links
	candidates []network.Edge
	bar        *progress.Bar
}

// best returns all that it has confirmed, the best first.
func (s *linkSearch) best(ctx context.Context, qTilde float64, wanted int) (changes []Change, err error) {
	next := s.candidates
	if count := leadersFor(s.model, wanted); len(next) > count {
		added, diverted, err := s.screens(ctx, qTilde)
		if err != nil {
			return nil, err
		}
		next = leaders(s.candidates, count, diverted, added)
	}
	tried := map[network.Edge]bool{}
	for len(next) > 0 && ctx.Err() == nil {
		found, err := confirmAll(ctx, s.bar, next, func(e network.Edge) (Change, error) { return s.add(ctx, e) })
		if err != nil {
			return nil, err
		}
		for _, e := range next {
			tried[e] = true
		}
		changes = append(changes, found...)
		sortByGap(changes, 1)
		next = s.beside(changes[:min(wanted, len(changes))], tried)
	}
	return changes, nil
}

func (s *linkSearch) add(ctx context.Context, e network.Edge) (change Change, err error) {
	change.Edge = e
	if change.Graph, err = s.links.with(e); err != nil {
		return change, err
	}
	m, err := s.model.On(change.Graph)
	if err == nil {
		change.Point, err = exactBest(ctx, m)
	}
	return change, err
}

// screens returns the gap's first-order gain from each candidate: if its messages come on
// top of the others, as under laplacian, and if they are taken from them, as under sync.
func (s *linkSearch) screens(ctx context.Context, qTilde float64) (added, diverted []float64, err error) {
	m, qTilde := s.model.StandIn(), min(qTilde, nearlyAll)
	_, payoff, err := byEigenmatrices(steeringResidual).read(ctx, m, qTilde)
	if err != nil {
		return nil, nil, err
	}
	l, _ := m.Law(ctx) // which the gauge has had
	l = l.At(qTilde, l.Arcs.N)
	mean, moments := l.MeanProduct(), l.ByVertex()
	margin := payoff.Margin(l.Arcs, mean)
	gain := func(from, to int32) float64 { // for each unit of mean mass, in messages of the sender's usual size
		return margin(int(from), int(to)) - moments[from].R2*payoff.Cross(from, to, from, to)
	}
	usual := make([]float64, l.Arcs.N)
	l.Arcs.Each(mean.Mean, func(from, to int32, mean float64) { usual[from] += mean * gain(from, to) / moments[from].U })
	arcs, _ := m.Network.Adjacency()
	strengths := arcs.Strengths()
	added, diverted = make([]float64, len(s.candidates)), make([]float64, len(s.candidates))
	send := func(i, from, to int) {
		weight, own := s.candidates[i].Weight, gain(int32(from), int32(to))
		added[i] += moments[from].U * weight / strengths[from] * own
		diverted[i] += moments[from].U * weight / (strengths[from] + weight) * (own - usual[from])
	}
	for i, e := range s.candidates {
		if send(i, e.From, e.To); !s.links.oneWay() {
			send(i, e.To, e.From)
		}
		if ctx.Err() != nil {
			return nil, nil, context.Cause(ctx)
		}
	}
	return added, diverted, nil
}

// beside returns the untried candidates that differ from a leader by one end, which has moved to a neighbour. The
// derivative favours the far ends of the slowest mode, and a link further in often leaves the next mode faster.
func (s *linkSearch) beside(leaders []Change, tried map[network.Edge]bool) (next []network.Edge) {
	const mostNeighbours = 8
	arcs, _ := s.model.Network.Adjacency()
	try := func(e network.Edge, from, to int) {
		e = s.links.oriented(network.Edge{From: from, To: to, Weight: e.Weight})
		if _, offered := slices.BinarySearchFunc(s.candidates, e, network.ByEnds); offered && !tried[e] && !slices.Contains(next, e) {
			next = append(next, e)
		}
	}
	for _, leader := range leaders {
		for _, v := range arcs.Out(leader.From)[:min(mostNeighbours, arcs.OutDegree(leader.From))] {
			try(leader.Edge, int(v), leader.To)
		}
		for _, v := range arcs.Out(leader.To)[:min(mostNeighbours, arcs.OutDegree(leader.To))] {
			try(leader.Edge, leader.From, int(v))
		}
	}
	return next
}
