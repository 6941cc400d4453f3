package sim

import (
	"maps"
	"math"
	"slices"

	"github.com/go-gota/gota/dataframe"
	"gonum.org/v1/gonum/floats"

	"pushsum/internal/output/frame"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

// The search counts q̃ in thousandths.
const (
	whole      = 1000
	coarseStep = 100
	highest    = 990
	resolution = 4 // a gap this narrow is not split

	maxEvaluations = 36
)

// Optimum finds the q̃ with the best simulated rate, up to 0.99 and to about 0.004,
// and returns one row. It has the columns of [Rate], and
//
//	q_tilde_low, q_tilde_high  a 95% interval for the best q̃
//	at_boundary                whether the best q̃ is 0.99, the highest tried
//	evaluations                the number of values of q̃ that were tried, at most 36
//
// Every q̃ is tried on the same random steps, so their rates differ by far less noise
// than each has. The interval leaves out only values at and beyond one that a paired
// t-test finds worse than the best. The row's rate comes from fresh replicas, so that
// picking the best does not flatter it, and is the one that Rate gives at that q̃.
// With Steps left at 0, the search is repeated at the length that settles that rate.
func Optimum(g graphs.Graph, p protocol.Protocol, settings Settings) dataframe.DataFrame {
	e, err := prepare(g, p, settings, rateDefaults)
	if err != nil {
		return frame.Fail(err)
	}
	if err := e.build(); err != nil {
		return frame.Fail(err)
	}
	for {
		searched := e.Steps
		tried, err := e.search()
		if err != nil {
			return frame.Fail(err)
		}
		points, best, low, high := tried.survey()
		qTilde := float64(points[best]) / whole
		result, err := e.estimate(qTilde)
		if err != nil {
			return frame.Fail(err)
		}
		if result.Settled && result.Steps > searched {
			continue // the search has compared rates that had not settled
		}
		table := frame.NewTable(slices.Concat(subjectColumns,
			[]string{"q_tilde_low", "q_tilde_high", "at_boundary"}, resultColumns, []string{"evaluations"})...)
		table.Add(slices.Concat(subject(g, p, qTilde),
			[]any{float64(points[low]) / whole, float64(points[high]) / whole, points[best] == highest}, result.cells(), []any{len(tried)})...)
		return table.Frame()
	}
}

// search tries values of q̃, on replicas that no reported rate uses.
func (e *experiment) search() (trials, error) {
	defer e.showProgress(maxEvaluations * e.Replicas).Done()
	tried := trials{}
	for next := tried.next(); next != 0 && len(tried) < maxEvaluations; next = tried.next() {
		answers, err := e.replicate(float64(next)/whole, -e.Replicas, e.rateQuery())
		if err != nil {
			return nil, err
		}
		tried[next] = e.rates(answers)
	}
	e.bar.Add(int64(maxEvaluations-len(tried)) * int64(e.Replicas) * int64(e.Steps))
	return tried, nil
}

// trials are the replicas' rates at each q̃ that was tried.
type trials map[int][]float64

// next returns the q̃ to try now, or 0 when the search is over. After a coarse grid,
// it halves the gaps beside the best point, and then those at the interval's ends.
func (t trials) next() int {
	if len(t) < whole/coarseStep {
		return min(highest, (len(t)+1)*coarseStep)
	}
	points, best, low, high := t.survey()
	widest := func(gaps ...int) (middle int) {
		width := resolution
		for _, gap := range gaps {
			if from, to := points[gap], points[gap+1]; to <= highest && to-from > width {
				width, middle = to-from, (from+to)/2
			}
		}
		return middle
	}
	if middle := widest(best-1, best); middle != 0 {
		return middle
	}
	return widest(low, high-1)
}

// survey returns the tried points in order between 0 and 1, the index of the best,
// and those of the innermost points from which on all are clearly worse.
func (t trials) survey() (points []int, best, low, high int) {
	points = slices.Concat([]int{0}, slices.Sorted(maps.Keys(t)), []int{whole})
	best = 1
	for i := 2; i < len(points)-1; i++ {
		if floats.Sum(t[points[i]]) < floats.Sum(t[points[best]]) {
			best = i
		}
	}
	for low+1 < best && worse(t[points[low+1]], t[points[best]]) {
		low++
	}
	for high = len(points) - 1; high-1 > best && worse(t[points[high-1]], t[points[best]]); {
		high--
	}
	return points, best, low, high
}

// worse reports whether rates are significantly above best, replica by replica.
func worse(rates, best []float64) bool {
	if math.IsInf(slices.Min(best), -1) {
		return !math.IsInf(slices.Min(rates), -1)
	}
	mean, halfWidth := interval(floats.SubTo(make([]float64, len(rates)), rates, best))
	return mean > halfWidth
}
