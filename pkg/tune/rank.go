package tune

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/base/notice"
	"pushsum/internal/base/parallel"
	"pushsum/internal/base/progress"
	"pushsum/internal/graph/network"
	"pushsum/internal/output/ending"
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
//
// A graph that cannot be tuned does not stop the others. Its row comes last, with no rank and NaN
// for its results, and a final column reason says why; that column is there only if some graph
// failed. It is an error if all of them do, or if the protocol carries one.
func Rank(candidates []graphs.Graph, p protocol.Protocol) dataframe.DataFrame {
	if len(candidates) == 0 {
		return frame.Fail(errors.New("tune: there are no graphs to rank; give one or more"))
	}
	if err := p.Err(); err != nil {
		return frame.Fail(err)
	}
	var tuned, failed []entrant
	for _, e := range tuneEntrants(candidates, p) {
		if e.err == nil {
			tuned = append(tuned, e)
		} else {
			failed = append(failed, e)
		}
	}
	switch {
	case len(candidates) == 1 && tuned == nil:
		return frame.Fail(failed[0].err)
	case tuned == nil:
		return frame.Fail(fmt.Errorf("tune: none of the %d graphs can be ranked; the first fails with %w", len(candidates), failed[0].err))
	}
	sortByRank(tuned)
	announceFailures(failed, len(candidates))
	return rankFrame(append(tuned, failed...), p)
}

// An entrant is a graph with its result, or with the reason why it has none.
type entrant struct {
	Result
	graph       graphs.Graph
	given, rank int // given is its place among the candidates
	err         error
}

func tuneEntrants(candidates []graphs.Graph, p protocol.Protocol) []entrant {
	entrants := make([]entrant, len(candidates))
	for i, g := range candidates { // in turn, so that the graphs' notes keep their order
		entrants[i] = entrant{graph: g, given: i, err: p.Check(g)}
	}
	bar := progress.Start("Ranking graphs", int64(len(entrants)))
	defer bar.Done()
	parallel.For(len(entrants), func(i int) {
		if e := &entrants[i]; e.err == nil {
			e.Result, e.err = Search(e.graph, p)
		}
		bar.Add(1)
	})
	return entrants
}

// sortByRank gives each entrant its rank, and puts them in that order.
func sortByRank(tuned []entrant) {
	slices.SortFunc(tuned, func(a, b entrant) int { return cmp.Or(cmp.Compare(b.Gap, a.Gap), a.ExactAfter-b.ExactAfter) })
	leader := 0
	for place, e := range tuned {
		if e.GapHigh < tuned[leader].GapLow*(1-tie) || e.ExactAfter != tuned[leader].ExactAfter {
			leader = place
		}
		tuned[place].rank = leader + 1
	}
	slices.SortFunc(tuned, func(a, b entrant) int { return cmp.Or(a.rank-b.rank, a.given-b.given) })
}

// announceFailures tells of them whichever rows and columns are shown.
func announceFailures(failed []entrant, candidates int) {
	if len(failed) > 0 {
		note := fmt.Sprintf("%d of %d graphs could not be ranked, and the column reason says why; the first: %v", len(failed), candidates, failed[0].err)
		notice.InColumn("reason", "", "the ranking", []string{note}).Announce()
	}
}

func rankFrame(entrants []entrant, p protocol.Protocol) dataframe.DataFrame {
	table := frame.NewTable(slices.Concat([]string{"rank"}, tunedColumns, []string{"mean_degree"})...)
	results, reasons := make([]Result, len(entrants)), make([]string, len(entrants))
	for row, e := range entrants {
		if e.err == nil {
			results[row] = e.Result
			table.Add(slices.Concat([]any{e.rank}, tunedCells(e.graph, p, e.Result), []any{meanDegree(e.graph)})...)
		} else {
			reasons[row] = e.err.Error()
			table.Add(failedCells(e.graph, p)...)
		}
	}
	df := withOptional(table, results, p)
	firstFailed := slices.IndexFunc(entrants, func(e entrant) bool { return e.err != nil })
	if firstFailed < 0 {
		return df
	}
	if slices.Contains(df.Names(), ending.Column) {
		ends := df.Col(ending.Column).Float()
		for row := firstFailed; row < len(ends); row++ {
			ends[row] = math.NaN() // unknown, which is not never
		}
		df = df.Mutate(frame.Floats(ending.Column, ends))
	}
	return df.Mutate(frame.Strings("reason", reasons))
}

// failedCells is a row of Rank with only what is known without a search.
func failedCells(g graphs.Graph, p protocol.Protocol) []any {
	nan := math.NaN()
	var spec, n, degree any = "", nil, nan
	if g.Err() == nil {
		spec, n, degree = g.String(), g.N(), meanDegree(g)
	}
	return []any{nil, spec, p.String(), n, nan, nan, nan, nan, nan, "", nil, nil, degree}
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
	var failedAt atomic.Int64 // only later searches are spared, so the first failure is always found
	failedAt.Store(int64(count))
	parallel.For(count, func(i int) {
		if int64(i) > failedAt.Load() {
			return
		}
		if results[i], errs[i] = search(i); errs[i] != nil {
			failedAt.Store(int64(i))
		}
		bar.Add(1)
	})
	return results, cmp.Or(errs...)
}
