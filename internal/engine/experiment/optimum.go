package experiment

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"pushsum/internal/model"
)

// The search counts q̃ in thousandths.
const (
	whole      = 1000
	coarseStep = 100
	nearOne    = 990 // the end of the coarse grid
	resolution = 4   // a gap this narrow is not split

	maxEvaluations = 36
)

// An Optimum is the simulated rate at the best q̃.
type Optimum struct {
	Result
	QTilde, Low, High float64 // the best q̃, and its interval
	AtBoundary        bool    // it is the highest that was tried
	Evaluations       int
}

// Best searches for the q̃ with the best rate, and measures that on fresh replicas.
func Best(m *model.Model, settings Settings) (Optimum, error) {
	e, err := prepare(m, settings, rateDefaults)
	if err != nil {
		return Optimum{}, err
	}
	if err := e.build(); err != nil {
		return Optimum{}, err
	}
	for {
		searched := e.Steps
		tried, err := e.search()
		if err != nil {
			return Optimum{}, err
		}
		points, best, low, high := tried.survey()
		share := func(i int) float64 { return float64(points[i]) / whole }
		result, err := e.estimate(share(best))
		if err != nil {
			return Optimum{}, err
		}
		if result.Settled && result.Steps > searched {
			continue // the search has compared rates that had not settled
		}
		return Optimum{
			Result: result, QTilde: share(best), Low: share(low), High: share(high),
			AtBoundary: best == len(points)-2, Evaluations: len(tried),
		}, nil
	}
}

// search tries values of q̃, on replicas that no reported rate uses.
func (e *experiment) search() (trials, error) {
	defer e.showProgress(maxEvaluations * e.Replicas).Done()
	tried := trials{}
	for len(tried) < maxEvaluations {
		next := tried.next()
		// Asking about 1 last leaves every search that peaks lower as it is for other protocols.
		if next == 0 && tried.risesToNearOne() && e.model.CheckKeepsSome(e.Context) == nil {
			next = whole
		}
		if next == 0 {
			break
		}
		norms, err := e.norms(float64(next)/whole, -e.Replicas, e.BurnIn, e.Steps)
		if err != nil {
			return nil, err
		}
		tried[next] = e.rates(norms)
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
		return min(nearOne, (len(t)+1)*coarseStep)
	}
	points, best, low, high := t.survey()
	highest := points[len(points)-2]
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

// risesToNearOne reports whether the best is the end of the coarse grid, and nothing beyond has been tried.
func (t trials) risesToNearOne() bool {
	points, best, _, _ := t.survey()
	return points[best] == nearOne && t[whole] == nil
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
