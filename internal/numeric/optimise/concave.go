// Package optimise finds the highest point on (0, 1] of a function that is 0 at
// 0, may have kinks, and may peak very near 1.
package optimise

import "math"

// maxEvaluations is never reached by a search that halves its bracket every few steps.
const maxEvaluations = 400

// A tangent is a point of the function with its slope there.
type tangent struct{ x, value, slope float64 }

// Concave returns where a concave function is highest, to 1e-14 of its value or
// to the nearest float. f returns the value and a slope, and slopeAtZero is positive.
//
// The peak lies between a rising and a falling tangent, and no higher than their
// crossing. That certifies the result. Where they cross near the middle, the
// function is smooth, and a secant on its slope converges fast. Otherwise the
// crossing itself is tried, which converges fast on a kink.
func Concave(f func(x float64) (value, slope float64, err error), slopeAtZero float64) (float64, error) {
	at := func(x float64) (tangent, error) {
		value, slope, err := f(x)
		return tangent{x, value, slope}, err
	}
	rising := tangent{0, 0, slopeAtZero}
	falling, err := at(1)
	if err != nil || falling.slope >= -1e-12*falling.value {
		return 1, err
	}
	best, before, latest := falling, rising, falling
	progress := true
	for range maxEvaluations {
		width := falling.x - rising.x
		toCrossing := (falling.value - rising.value - falling.slope*width) / (rising.slope - falling.slope)
		excess := min(rising.value+rising.slope*toCrossing-best.value, math.Abs(best.slope)*width)
		first, last := math.Nextafter(rising.x, 1), math.Nextafter(falling.x, 0)
		if excess <= 1e-14*best.value || first > last {
			break
		}
		x := rising.x + toCrossing
		secant := latest.x - latest.slope*(latest.x-before.x)/(latest.slope-before.slope)
		switch {
		case !progress || !(toCrossing >= 0 && toCrossing <= width):
			x = rising.x + width/2
		case math.Abs(toCrossing/width-0.5) < 0.3 && secant > rising.x && secant < falling.x:
			x = secant
		}
		before = latest
		if latest, err = at(min(last, max(first, x))); err != nil {
			return 0, err
		}
		if latest.slope > 0 {
			rising = latest
		} else {
			falling = latest
		}
		progress = falling.x-rising.x <= width/2 || math.Abs(latest.slope) <= math.Abs(before.slope)/2 || !progress
		if latest.value >= best.value {
			best = latest
		}
	}
	return best.x, nil
}
