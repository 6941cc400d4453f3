package sim

import (
	"slices"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/engine/experiment"
	"pushsum/internal/output/frame"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

// Optimum finds the q̃ with the best simulated rate, to about 0.004, and returns
// one row. It looks up to 0.99, and if that is best, on to 1 where the protocol
// allows it. The row has the columns of [Rate], and
//
//	q_tilde_low, q_tilde_high  a 95% interval for the best q̃
//	at_boundary                whether the best q̃ is the highest tried, 0.99 or 1
//	evaluations                the number of values of q̃ that were tried, at most 36
//
// Every q̃ is tried on the same random steps, so their rates differ by far less noise
// than each has. The interval leaves out only values at and beyond one that a paired
// t-test finds worse than the best. The row's rate comes from fresh replicas, so that
// picking the best does not flatter it, and is the one that Rate gives at that q̃.
// With Steps left at 0, the search is repeated at the length that settles that rate.
func Optimum(g graphs.Graph, p protocol.Protocol, settings Settings) dataframe.DataFrame {
	m, err := open(g, p)
	if err != nil {
		return frame.Fail(err)
	}
	best, err := experiment.Best(m, experiment.Settings(settings))
	if err != nil {
		return frame.Fail(err)
	}
	table := frame.NewTable(slices.Concat(subjectColumns,
		[]string{"q_tilde_low", "q_tilde_high", "at_boundary"}, resultColumns, []string{"evaluations"})...)
	table.Add(slices.Concat(subject(g, p, best.QTilde),
		[]any{best.Low, best.High, best.AtBoundary}, Result(best.Result).cells(), []any{best.Evaluations})...)
	return table.Frame()
}
