package design

import (
	"math"
	"slices"
)

// A box turns any real numbers into a setting within the limits, by sines. Unlike
// a logistic function, a sine reaches its ends, where most weights of an optimum lie.
type box struct {
	logSpread, topShare float64
}

// setting also returns the derivative of the logarithm of each value, and then of q̃, by its angle.
func (b box) setting(angles []float64) (s setting, slopes []float64) {
	last := len(angles) - 1
	s.values, slopes = make([]float64, last), make([]float64, last+1)
	for i, angle := range angles[:last] {
		sin, cos := math.Sincos(angle)
		s.values[i], slopes[i] = math.Exp(b.logSpread*(sin-1)/2), b.logSpread*cos/2
	}
	sin, cos := math.Sincos(angles[last] * b.shareSpeed(last))
	s.qTilde, slopes[last] = b.topShare*(1+sin)/2, b.shareSpeed(last)*cos/(1+sin)
	return s, slopes
}

// shareSpeed evens out the curvatures, as q̃ acts on every link at once.
func (b box) shareSpeed(knobs int) float64 {
	return min(1, max(1, b.logSpread)/math.Sqrt(float64(knobs)))
}

// angles returns those of a setting whose ratios are as near to those of s as the box allows.
// They keep off the ends, where a sine is flat and a climb could not leave.
func (b box) angles(s setting, bySize bool) []float64 {
	const inset = 0.02
	top, used := slices.Max(s.values), math.Log(s.spread())
	squeeze := min(1, b.logSpread/max(used, 1e-300))
	above := (b.logSpread - used*squeeze) / 2
	if bySize { // q̃ must make up for what the shares are lowered by
		above = min(above, 0.2)
		s.qTilde *= top * math.Exp(above)
	}
	inside := func(sin float64) float64 { return math.Asin(max(inset-1, min(1-inset, sin))) }
	angles := make([]float64, len(s.values)+1)
	for i, value := range s.values {
		angles[i] = inside(1 + 2*(squeeze*math.Log(value/top)-above)/b.logSpread)
	}
	angles[len(s.values)] = math.Asin(min(1-inset, 2*s.qTilde/b.topShare-1)) / b.shareSpeed(len(s.values))
	return angles
}
