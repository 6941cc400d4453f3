package design

import (
	"math"
	"slices"

	"pushsum/internal/model/law"
)

// longestWait returns about how many steps pass until every vertex has been sent one whole share, and
// its derivative by each one's mean inflow. It takes the waits as independent and exponential:
//
//	∫ 1 − Π_v (1 − exp(−inflow_v·t)) dt
func longestWait(l *law.Law, qTilde float64) (wait float64, slopes []float64) {
	inflow, slopes := make([]float64, l.Arcs.N), make([]float64, l.Arcs.N)
	l.Arcs.Each(l.Means(), func(_, to int32, mean float64) { inflow[to] += qTilde * mean })
	// The trapezium rule in log t has many digits, as the integrand is smooth and dies away at both ends.
	const step, before, after = 0.25, -20.0, 4.0
	unit := 1 / slices.Min(inflow)
	for place := before; place <= after; place += step {
		t, allServed := unit*math.Exp(place), 1.0
		for _, rate := range inflow {
			allServed *= -math.Expm1(-rate * t)
		}
		wait += step * t * (1 - allServed)
		for v, rate := range inflow {
			slopes[v] -= step * t * t * allServed / math.Expm1(rate*t)
		}
	}
	return wait, slopes
}
