package chart

import (
	"math"
	"slices"
)

// An Axis says how numbers become positions or colours.
type Axis struct {
	Label      string
	Log        bool
	Fixed      bool // use Min and Max, not the data's range
	Min, Max   float64
	Categories []string // if set, the value i stands for Categories[i]
}

// A scale maps an axis onto [0, 1].
type scale struct {
	Axis
	// sign is −1 on a log axis of negative numbers, such as rates, else 1.
	sign float64
	// low and high are the ends, after transform.
	low, high float64
	whole     bool // all the values are whole numbers
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// newScale spans the values that have a place on the axis, and a margin beyond.
func newScale(a Axis, values []float64, margin float64) scale {
	if a.Fixed {
		values, margin = []float64{a.Min, a.Max}, 0
	}
	s := scale{Axis: a, sign: 1, low: math.Inf(1), high: math.Inf(-1), whole: !a.Fixed}
	s.Log = a.Log && a.Categories == nil
	if majority(values) < 0 {
		s.sign = -1
	}
	for _, value := range values {
		if t := s.transform(value); finite(t) {
			s.low, s.high = min(s.low, t), max(s.high, t)
			s.whole = s.whole && value == math.Trunc(value)
		}
	}
	if s.low > s.high {
		s.low, s.high = 0, 1
	}
	pad := margin * (s.high - s.low)
	switch size := max(math.Abs(s.low), math.Abs(s.high)); {
	case a.Categories != nil && !a.Fixed:
		pad = 0.5 / linearShrink
	case s.Log && s.high-s.low < 1e-9:
		pad = 1
	case size < 1e-300:
		pad = 1.0 / linearShrink
	case s.high-s.low < 1e-13*size:
		pad = size / 10
	}
	s.low, s.high = s.low-pad, s.high+pad
	return s
}

// majority is positive if most values are, and negative if most are.
func majority(values []float64) (balance int) {
	for _, value := range values {
		if value > 0 {
			balance++
		} else if value < 0 {
			balance--
		}
	}
	return balance
}

// linearShrink keeps the distance between any two floats, with margins, finite.
const linearShrink = 4

func (s scale) transform(x float64) float64 {
	if s.Log {
		return s.sign * math.Log10(s.sign*x)
	}
	return x / linearShrink
}

func (s scale) value(t float64) float64 {
	x := t * linearShrink
	if s.Log {
		x = s.sign * math.Pow(10, s.sign*t)
	}
	return max(-math.MaxFloat64, min(math.MaxFloat64, x))
}

// unit returns the position of x, or NaN if it has none.
func (s scale) unit(x float64) float64 {
	t := s.transform(x)
	if !finite(t) {
		return math.NaN()
	}
	const farOutside = 1e6
	return max(-farOutside, min(farOutside, (t-s.low)/(s.high-s.low)))
}

// cellScale spans a heatmap's cells, which reach half-way to their neighbours.
func cellScale(a Axis, centres []float64) scale {
	s := newScale(a, centres, 0)
	if units := s.placed(centres); len(units) > 1 && !a.Fixed && a.Categories == nil {
		span, last := s.high-s.low, len(units)-1
		s.low -= span * (units[1] - units[0]) / 2
		s.high += span * (units[last] - units[last-1]) / 2
	}
	return s
}

// placed returns the positions of the values that have one.
func (s scale) placed(values []float64) []float64 {
	units := make([]float64, len(values))
	for i, value := range values {
		units[i] = s.unit(value)
	}
	return slices.DeleteFunc(units, math.IsNaN)
}
