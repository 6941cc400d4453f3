package sim

import (
	"cmp"
	"math"
	"slices"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/engine"
	"pushsum/internal/output/frame"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

const maxCurveSamples = 20_000_000

// MeanSquare estimates E‖H(t)·(I − J)‖²_F, where H(t) is the product of t steps and
// J the averaging matrix. That is the curve Tr X_t which rate.MeanSquare gives
// exactly. It has a row for each reported step, and the columns graph, protocol, n,
// q_tilde, step, mean_square, log_mean_square, ci_low, ci_high, replicas, seed and
// columns. The logarithm is natural, and goes on where mean_square underflows.
//
// The interval is Student's, at 95%. As t grows the mean comes to rest on rare slow
// runs, and both estimate and interval then tend to fall short of it.
//
// Replicas times reported steps may be 20,000,000. BurnIn is not used.
func MeanSquare(g graphs.Graph, p protocol.Protocol, qTilde float64, settings Settings) dataframe.DataFrame {
	e, err := prepare(g, p, settings, curveDefaults)
	if err != nil {
		return frame.Fail(err)
	}
	e.Every = cmp.Or(e.Every, (e.Steps+defaultRecords-1)/defaultRecords)
	steps, err := e.records(e.Replicas, min(maxCurveSamples, e.Replicas*maxRows))
	if err := cmp.Or(checkShare(qTilde), err); err != nil {
		return frame.Fail(err)
	}
	if err := e.build(); err != nil {
		return frame.Fail(err)
	}
	defer e.showProgress(e.Replicas).Done()
	answers, err := e.replicate(qTilde, 0, engine.Query{Columns: e.Columns, Steps: steps})
	if err != nil {
		return frame.Fail(err)
	}

	// A random unit vector that adds up to 0 has the covariance (I − J)/(N − 1).
	factor := float64(g.N()-1) / float64(e.Columns)
	table := frame.NewTable(slices.Concat(subjectColumns,
		[]string{"step", "mean_square", "log_mean_square", "ci_low", "ci_high", "replicas", "seed", "columns"})...)
	logs := make([]float64, e.Replicas)
	for record, step := range steps {
		for i, answer := range answers {
			logs[i] = 2*answer.Norms[record] + math.Log(factor)
		}
		mean, low, high := logInterval(logs)
		table.Add(append(subject(g, p, qTilde), step, math.Exp(mean), mean, math.Exp(low), math.Exp(high), e.Replicas, e.Seed, e.Columns)...)
	}
	return table.Frame()
}

// logInterval takes the logarithms of samples, which it overwrites, to those of
// their mean and its interval.
func logInterval(logs []float64) (mean, low, high float64) {
	top := slices.Max(logs)
	if math.IsInf(top, -1) {
		return top, top, top
	}
	for i := range logs {
		logs[i] = math.Exp(logs[i] - top)
	}
	mean, halfWidth := interval(logs)
	return top + math.Log(mean), top + math.Log(max(0, mean-halfWidth)), top + math.Log(mean+halfWidth)
}
