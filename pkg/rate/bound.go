package rate

import (
	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/base/progress"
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
	chosen, err := openRoute(g, p, solve.Pair.Fastest, qTilde...)
	if err != nil {
		return frame.Fail(err)
	}
	return boundFrame(chosen, qTilde, chosen.At)
}

// SecondMoment returns η₂/2, half the logarithm of the spectral radius of Φ*,
// in the columns of [Bound]. It always uses the general operator, so it can be
// held against the rate polynomial. It takes up to 4,000 vertices.
func SecondMoment(g graphs.Graph, p protocol.Protocol, qTilde ...float64) dataframe.DataFrame {
	general, err := openRoute(g, p, solve.Pair.General, qTilde...)
	if err != nil {
		return frame.Fail(err)
	}
	return boundFrame(general, qTilde, general.At)
}

func boundFrame(r *solve.Route, qTildes []float64, at func(float64) (solve.Point, error)) dataframe.DataFrame {
	var bar *progress.Bar
	if len(qTildes) > 1 {
		bar = progress.Start("Bounds", int64(len(qTildes)))
	} else {
		bar = progress.StartIfLong("Finding the largest root", 0, float64(len(r.Equation.Measure)))
	}
	defer bar.Done()
	table := frame.NewTable("graph", "protocol", "n", "q_tilde", "q", "xi1", "gap", "rate", "method")
	for _, qTilde := range qTildes {
		point, err := at(qTilde)
		if err != nil {
			return frame.Fail(err)
		}
		table.Add(r.Network.Spec(), r.Scheme.Spec(), r.Network.N(), point.QTilde, point.Q, point.Xi1, point.Gap, point.Rate, r.Method)
		bar.Add(1)
	}
	return table.Frame()
}
