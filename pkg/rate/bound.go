package rate

import (
	"context"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/model"
	"pushsum/internal/output/frame"
	"pushsum/internal/solve"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

// Bound returns the rate bound at each q̃ in (0, 1], with the columns graph,
// protocol, n, q_tilde, q, xi1, gap, rate and method. See [Point] for their meanings.
//
// Every method gives the exact second-moment rate. Bound takes the first that applies:
//
//	polynomial/closed-form         the family knows its spectrum
//	polynomial/lanczos             a Cayley graph
//	polynomial/walk-regular        the graph was tested, and found walk-regular
//	polynomial/assumed-transitive  it is too large to test, and you vouched for it
//	operator                       any other graph, of up to 4,000 vertices
func Bound(g graphs.Graph, p protocol.Protocol, qTilde ...float64) dataframe.DataFrame {
	return bounds(g, p, solve.Fastest, qTilde)
}

// SecondMoment returns η₂/2, half the logarithm of the spectral radius of Φ*,
// in the columns of [Bound]. It always uses the general operator, so it can be
// held against the rate polynomial. It takes up to 4,000 vertices.
func SecondMoment(g graphs.Graph, p protocol.Protocol, qTilde ...float64) dataframe.DataFrame {
	return bounds(g, p, anyOperator, qTilde)
}

func anyOperator(ctx context.Context, m *model.Model) (solve.Solver, error) {
	return solve.NewOperator(ctx, m)
}

// bounds is not generic, as its callers are inlined in a notebook's cells, which would each compile it anew.
func bounds(g graphs.Graph, p protocol.Protocol, choose chooser[solve.Solver], qTildes []float64) dataframe.DataFrame {
	m, solver, err := openSolver(g, p, choose, qTildes...)
	if err != nil {
		return frame.Fail(err)
	}
	results, err := solve.AtEach(context.Background(), solver, qTildes)
	if err != nil {
		return frame.Fail(err)
	}
	table := frame.NewTable("graph", "protocol", "n", "q_tilde", "q", "xi1", "gap", "rate", "method")
	for _, r := range results {
		table.Add(m.Network.Spec(), m.Scheme.Spec(), m.Network.N(), r.QTilde, r.Q, r.Xi1, r.Gap, r.Rate, r.Method)
	}
	return table.Frame()
}
