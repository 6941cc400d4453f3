package rate

import (
	"context"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/base/stop"
	"pushsum/internal/output/bracket"
	"pushsum/internal/output/ending"
	"pushsum/internal/output/frame"
	"pushsum/internal/solve"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

// Bound returns the rate bound at each q̃ in (0, 1], with the columns graph,
// protocol, n, q_tilde, q, xi1, gap, rate and method. See [Point] for their meanings.
//
// Every method but the last gives the exact second-moment rate. Bound takes the first that applies:
//
//	polynomial/closed-form         the family knows its spectrum
//	polynomial/lanczos             a Cayley graph
//	polynomial/walk-regular        the graph was tested, and found walk-regular
//	polynomial/assumed-transitive  it is too large to test, and you vouched for it
//	blocks/closed-form, …          the same four, when messages are late
//	fourier                        rotate or shift on a circulant
//	operator                       any other graph, of up to 4,000 vertices
//	estimate                       a larger undirected graph, to 1%, with the further columns of [Estimate]
//
// Late messages give the operator a row for each vertex and each step of delay, and resent ones a row
// for each arc. Those count towards the 4,000. Dropped messages and bursts have no exact rate.
//
// A schedule adds the column exact_after. If all runs have agreed exactly after some number of steps,
// it has that number, the gap is 1 and the rate −Inf. If not, it is +Inf.
func Bound(g graphs.Graph, p protocol.Protocol, qTilde ...float64) dataframe.DataFrame {
	return bounds(stop.Context(), g, p, solve.Fastest, qTilde)
}

// SecondMoment returns η₂/2, half the logarithm of the spectral radius of Φ*,
// in the columns of [Bound]. It always uses the general operator, so it can be
// held against the rate polynomial. It is always exact, and so takes up to 4,000 vertices or rows.
func SecondMoment(g graphs.Graph, p protocol.Protocol, qTilde ...float64) dataframe.DataFrame {
	return bounds(stop.Context(), g, p, solve.General, qTilde)
}

// bounds is not generic, as its callers are inlined in a notebook's cells, which would each compile it anew.
func bounds(ctx context.Context, g graphs.Graph, p protocol.Protocol, choose chooser[solve.Solver], qTildes []float64) dataframe.DataFrame {
	m, solver, err := openSolver(ctx, g, p, choose, qTildes...)
	if err != nil {
		return frame.Fail(err)
	}
	results, err := solve.AtEach(ctx, solver, qTildes)
	if err != nil {
		return frame.Fail(err)
	}
	columns := []string{"graph", "protocol", "n", "q_tilde", "q", "xi1", "gap", "rate", "method"}
	if m.Scheme.Scheduled {
		columns = append(columns, ending.Column)
	}
	table := frame.NewTable(columns...)
	for _, r := range results {
		table.Add([]any{m.Network.Spec(), m.Scheme.Spec(), m.Network.N(), r.QTilde, r.Q, r.Xi1, r.Gap, r.Rate, r.Method, ending.Cell(r.ExactAfter)}[:len(columns)]...)
	}
	bracket.Announce(m.Network, results...)
	return bracket.Append(table.Frame(), results)
}
