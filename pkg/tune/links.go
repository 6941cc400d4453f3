package tune

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/design"
	"pushsum/internal/model"
	"pushsum/internal/output/frame"
	"pushsum/internal/solve"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

// Links says which links [NextLinks] may add.
type Links struct {
	// Candidates are pairs of vertices by number. The default, for nil, is every pair that has no link yet.
	Candidates [][2]int
	// Range, unless it is 0, keeps only the candidates whose ends are at most so far apart. It needs a graph with
	// positions, and is in their unit, or in kilometres for longitudes and latitudes.
	Range float64
	// Weight is that of a new link, on the scale of the graph's Edges. The default is their median.
	Weight float64
	// Together asks for links to add all at once: each is the best one after those above it, which its row's graph
	// has too. Without it, the rows are alternatives, and are often much the same link.
	Together bool
	// Context ends the search early, as that of a [Goal] does.
	Context context.Context
}

// NextLinks returns the k links whose addition gives the largest gap, or all candidates if they are fewer. The gradient
// screens the candidates, and the leaders and their neighbours are confirmed by the exact [Optimum]. The columns are
//
//	rank                   the row's number, from 1
//	graph, protocol, n     the graph is the one with the link
//	q_tilde, gap, rate     its bound, at its own best q̃
//	from, to, weight       the link, with from_name and to_name if the vertices have names
//	gap_before, gap_ratio  the gap of g at its best q̃, and gap over that; a link can do harm
//	candidates, confirmed  how many there were, and how many exact gaps were found
//	stopped                "complete" or "interrupted"
//
// The graph may have 4,000 vertices. On a directed one, a link is one arc, unless the protocol needs both.
func NextLinks(g graphs.Graph, p protocol.Protocol, k int, links Links) dataframe.DataFrame {
	m, err := open(g, p)
	if err = cmp.Or(err, checkCount(k)); err != nil {
		return frame.Fail(err)
	}
	ctx, release := interruptible(links.Context)
	defer release()
	changes, err := design.NextLinks(ctx, m, k, design.Offer{Candidates: links.Candidates, Range: links.Range, Weight: links.Weight, Together: links.Together})
	if err != nil {
		return frame.Fail(err)
	}
	return changesFrame(m, changes)
}

// WorstFailures returns the k links whose loss leaves the least gap at q̃, which stays as it is. The columns are those of
// [NextLinks], and cut_off: the vertices that are left outside the largest component. Links that cut some off have the
// gap 0, and come first. The others are screened, and the leaders are confirmed exactly. An interrupt returns those so far.
func WorstFailures(g graphs.Graph, p protocol.Protocol, qTilde float64, k int) dataframe.DataFrame {
	m, err := open(g, p)
	if err = cmp.Or(err, solve.CheckShares(qTilde), checkCount(k)); err != nil {
		return frame.Fail(err)
	}
	ctx, release := untilInterrupt()
	defer release()
	changes, err := design.WorstFailures(ctx, m, qTilde, k)
	if err != nil {
		return frame.Fail(err)
	}
	cutOff := make([]int, len(changes.List))
	for i, change := range changes.List {
		cutOff[i] = change.CutOff
	}
	return changesFrame(m, changes).Mutate(frame.Ints("cut_off", cutOff))
}

func checkCount(k int) error {
	const most = 10_000
	if k < 1 || k > most {
		return fmt.Errorf("tune: k is %d; it is the number of links to list, and must be from 1 to %d", k, most)
	}
	return nil
}

func changesFrame(m *model.Model, c design.Changes) dataframe.DataFrame {
	ends, stopped := endsOf(m.Network), "complete"
	if c.Interrupted {
		stopped = string(design.Interrupted)
	}
	table := frame.NewTable(slices.Concat(
		[]string{"rank", "graph", "protocol", "n", "q_tilde", "gap", "rate"}, ends.columns(), []string{"gap_before", "gap_ratio", "candidates", "confirmed", "stopped"})...)
	for i, change := range c.List {
		table.Add(slices.Concat(
			[]any{i + 1, change.Graph.Spec(), m.Scheme.Spec(), m.Network.N(), change.QTilde, change.Gap, change.Rate},
			ends.cells(change.Edge), []any{c.Before.Gap, change.Gap / c.Before.Gap, c.Candidates, c.Confirmed, stopped})...)
	}
	return table.Frame()
}
