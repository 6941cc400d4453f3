package engine

import "slices"

// A Series is an observer that takes one measurement at each of some steps.
type Series struct {
	Logs []float64 // the natural logarithm of each, which is −Inf after exact consensus

	steps   []int
	measure func(*Run) (Wide, error)
}

// Norms measures [Run.Norm] at each of the increasing steps.
//
// Weights that underflow on the way do it no harm: what they lose is too small to
// show in ‖x‖, or in a vertex that has since been sent anything larger.
func Norms(steps ...int) *Series { return newSeries(steps, (*Run).Norm) }

// Glimpses measures [Run.Glimpse] at each of the increasing steps.
func Glimpses(steps ...int) *Series {
	return newSeries(steps, func(r *Run) (Wide, error) { return r.Glimpse(), nil })
}

// ErrorNorms measures [Run.ErrorNorm] at each of the increasing steps.
func ErrorNorms(steps ...int) *Series { return newSeries(steps, (*Run).ErrorNorm) }

func newSeries(steps []int, measure func(*Run) (Wide, error)) *Series {
	return &Series{Logs: make([]float64, len(steps)), steps: steps, measure: measure}
}

// Observe implements Observer.
func (s *Series) Observe(r *Run) (int, error) {
	i, due := slices.BinarySearch(s.steps, r.Step())
	if due {
		value, err := s.measure(r)
		if err != nil {
			return 0, err
		}
		s.Logs[i] = value.Log()
	}
	return after(s.steps, r.Step()), nil
}

// after returns the first of the increasing steps that is past this one, or Done.
func after(steps []int, step int) int {
	if i, _ := slices.BinarySearch(steps, step+1); i < len(steps) {
		return steps[i]
	}
	return Done
}
