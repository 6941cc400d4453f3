package tune

import (
	"cmp"
	"errors"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/base/progress"
	"pushsum/internal/graph/network"
	"pushsum/internal/output/frame"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

// tie is the relative difference within which two tuned results count as equal.
const tie = 1e-9

// Rank tunes q̃ on each graph, on all cores, and returns one row for each, the
// fastest first. The columns are rank, those of [Optimum] without evaluations,
// and mean_degree. Gaps that agree to 1e-9 of their size share a rank, and keep
// their order. So do estimates whose intervals overlap. Schedules that end in finite time rank by their steps. The ranking is fair among graphs of like size and degree.
func Rank(candidates []graphs.Graph, p protocol.Protocol) dataframe.DataFrame {
	if len(candidates) == 0 {
		return frame.Fail(errors.New("tune: there are no graphs to rank; give one or more"))
	}
	for _, g := range candidates {
		if err := p.Check(g); err != nil {
			return frame.Fail(err)
		}
	}
	results, err := searchAll("Ranking graphs", len(candidates), func(i int) (Result, error) { return Search(candidates[i], p) })
	if err != nil {
		return frame.Fail(err)
	}
	order, ranks := make([]int, len(results)), make([]int, len(results))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(results[b].Gap, results[a].Gap), results[a].ExactAfter-results[b].ExactAfter)
	})
	leader := 0
	for place, i := range order {
		if results[i].GapHigh < results[order[leader]].GapLow*(1-tie) || results[i].ExactAfter != results[order[leader]].ExactAfter {
			leader = place
		}
		ranks[i] = leader + 1
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(ranks[a]-ranks[b], a-b) })

	table := frame.NewTable(slices.Concat([]string{"rank"}, tunedColumns, []string{"mean_degree"})...)
	ranked := make([]Result, len(order))
	for place, i := range order {
		g := candidates[i]
		ranked[place] = results[i]
		table.Add(slices.Concat([]any{ranks[i]}, tunedCells(g, p, results[i]), []any{meanDegree(g)})...)
	}
	return withOptional(table, ranked, p)
}

var tunedColumns = []string{"graph", "protocol", "n", "q_tilde", "q", "xi1", "gap", "rate", "method", "at_boundary", "convex"}

func tunedCells(g graphs.Graph, p protocol.Protocol, r Result) []any {
	return []any{g.String(), p.String(), g.N(), r.QTilde, r.Q, r.Xi1, r.Gap, r.Rate, r.Method, r.AtBoundary, r.Convex}
}

// meanDegree is for a graph that carries no error.
func meanDegree(g graphs.Graph) float64 {
	net, _ := network.Handle(g).Open()
	return net.Arcs() / float64(net.N())
}

// searchAll runs searches 0 to count−1 on all cores. Its error is that of the
// first one to fail, in that order.
func searchAll[T any](label string, count int, search func(i int) (T, error)) ([]T, error) {
	bar := progress.Start(label, int64(count))
	defer bar.Done()
	results, errs := make([]T, count), make([]error, count)
	var taken atomic.Int64
	var workers sync.WaitGroup
	for range min(count, runtime.GOMAXPROCS(0)) {
		workers.Go(func() {
			for i := int(taken.Add(1)) - 1; i < count; i = int(taken.Add(1)) - 1 {
				if results[i], errs[i] = search(i); errs[i] != nil {
					taken.Store(int64(count))
				}
				bar.Add(1)
			}
		})
	}
	workers.Wait()
	return results, cmp.Or(errs...)
}
