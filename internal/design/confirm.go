package design

import (
	"cmp"
	"context"
	"slices"

	"pushsum/internal/base/parallel"
	"pushsum/internal/base/progress"
	"pushsum/internal/graph/network"
	"pushsum/internal/model"
	"pushsum/internal/numeric/spacing"
	"pushsum/internal/solve"
)

// A Change is a link that is added or fails, with the exact bound after that.
type Change struct {
	network.Edge
	Graph *network.Network
	solve.Point
	CutOff int // the vertices that a failure leaves outside the largest component
}

// Changes are the best or the worst ones, in order.
type Changes struct {
	List                  []Change
	Before                solve.Point
	Candidates, Confirmed int
	Interrupted           bool
}

// leadersFor returns how many candidates are confirmed, if so many are wanted. A derivative misjudges a change as large as a whole link.
// So a small graph, whose bounds take a millisecond, has all or most of its candidates confirmed.
func leadersFor(m *model.Model, wanted int) int {
	const least, cheapWork = 32, 700_000
	if n := m.Network.N(); !m.Scheme.Dynamic() {
		return max(least, 4*wanted, cheapWork/(n*n))
	}
	return max(least, 4*wanted)
}

// leaders returns so many of the links, by taking each screen's best in turn. A screen has a score for each link.
func leaders(all []network.Edge, count int, screens ...[]float64) (chosen []network.Edge) {
	orders := make([][]int, len(screens))
	for s, scores := range screens {
		orders[s] = make([]int, len(all))
		for i := range all {
			orders[s][i] = i
		}
		slices.SortFunc(orders[s], func(a, b int) int { return cmp.Or(cmp.Compare(scores[b], scores[a]), a-b) })
	}
	taken := map[int]bool{}
	for place := range all {
		for _, order := range orders {
			if i := order[place]; !taken[i] {
				if len(chosen) == count {
					return chosen
				}
				taken[i], chosen = true, append(chosen, all[i])
			}
		}
	}
	return chosen
}

// confirmAll makes each change on all cores. After an interrupt it returns those that are done.
func confirmAll(ctx context.Context, bar *progress.Bar, edges []network.Edge, change func(network.Edge) (Change, error)) ([]Change, error) {
	changes, errs := make([]Change, len(edges)), make([]error, len(edges))
	parallel.For(len(edges), func(i int) {
		if errs[i] = context.Cause(ctx); errs[i] == nil {
			changes[i], errs[i] = change(edges[i])
			bar.Add(1)
		}
	})
	if ctx.Err() == nil {
		return changes, cmp.Or(errs...)
	}
	var done []Change
	for i, change := range changes {
		if errs[i] == nil {
			done = append(done, change)
		}
	}
	return done, nil
}

// sortByGap puts the largest gap first if sign is 1, and the least if it is −1. Gaps that agree to eight digits go by their links' ends.
func sortByGap(changes []Change, sign int) {
	rounded := func(c Change) float64 { return spacing.Round(c.Gap, 8) }
	slices.SortFunc(changes, func(a, b Change) int {
		return cmp.Or(sign*cmp.Compare(rounded(b), rounded(a)), b.CutOff-a.CutOff, network.ByEnds(a.Edge, b.Edge))
	})
}
