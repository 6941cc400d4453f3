package eigen

import "math"

const maxTopSteps = 50

// top returns the tangent between x/2 and high at which the subspace's slope is at most flat, by Newton's
// method within a bracket. It ends at a kink if the bracket closes on a steeper slope.
func (s *familySpace) top(x, high, flat float64) (t *tangent, atKink, ok bool) {
	low := x / 2
	var rising, falling bool // whether low and high have been seen to be so
	for range maxTopSteps {
		if t, ok = s.tangentAt(x); !ok || math.Abs(t.slope) <= flat {
			return t, false, ok
		}
		if t.slope > 0 {
			low, rising = x, true
		} else {
			high, falling = x, true
		}
		if high-low <= 1e-3*flat*(1-low) {
			break
		}
		switch newton := x - t.slope/t.bend; {
		case newton > low && newton < high:
			x = newton
		case !rising:
			x = low
		case !falling:
			x = high
		default:
			x = (low + high) / 2
		}
	}
	return t, rising && falling, true
}

// gain returns how far above a tangent's point the peak may be, relative to its height,
// if its slope may be off by doubt.
func (t *tangent) gain(doubt float64) float64 {
	rise := math.Abs(t.slope) + doubt
	if t.x == 1 {
		rise = doubt - t.slope
	}
	switch {
	case rise <= 0:
		return 0
	case t.bend < -rise:
		return rise * rise / (2 * -t.bend)
	}
	return rise // too straight to say more
}
