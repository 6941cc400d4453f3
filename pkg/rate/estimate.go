package rate

import (
	"cmp"
	"context"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/base/stop"
	"pushsum/internal/model"
	"pushsum/internal/solve"
	"pushsum/internal/solve/estimate"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

// Settings say how hard an estimate tries. A zero field means its default, which is what [Bound] uses.
type Settings struct {
	// Accuracy is the part of the gap by which it may be off, from 0.0001 to 0.2. It is 0.01 by default.
	Accuracy float64
	// Effort multiplies the budget of work, and is from 0.01 to a million. At 1, a hard case is given up after
	// about half a minute, or ten minutes on a million vertices. An accuracy below 0.01 raises the budget in proportion.
	Effort float64
	// Context, if set, stops the work with an error when it ends.
	Context context.Context
}

// Estimate returns the gap with an interval, by the method that [Bound] takes on a large graph without
// symmetry. It does so at any size, and even where an exact method applies. The columns are Bound's, and
//
//	gap_low, gap_high  the true gap lies between these
//	note               only if the budget ran out in some row, whose interval is then wider than the accuracy
//
// It takes an undirected graph of up to 2 million vertices, weighted or not, with pairwise gossip or a protocol of the
// paper's kind, and with loss and shares. The same call gives the same numbers on any number of cores.
// Below 48 vertices the gap is found exactly, to eight digits or more.
func Estimate(g graphs.Graph, p protocol.Protocol, settings Settings, qTilde ...float64) dataframe.DataFrame {
	choose := func(ctx context.Context, m *model.Model) (solve.Solver, error) {
		return solve.NewEstimator(ctx, m, estimate.Settings{Accuracy: settings.Accuracy, Effort: settings.Effort})
	}
	return bounds(cmp.Or(settings.Context, stop.Context()), g, p, choose, qTilde)
}
