package moment

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"pushsum/internal/numeric/simd"
)

// An expansion writes the power (I − unit·G)^T as a Chebyshev series on an
// interval of G's eigenvalues. T steps then take about √T applications of G, and
// one list of traces serves every T.
type expansion struct {
	g       *adjoint
	uniform balance
	// The variable x = 1 − (G − low)/half is 1 at the interval's lower end.
	// One step is e^logFactor·(1 − move + move·x).
	low, half, move, logFactor float64

	base, current, change []float64
	applications          int
}

// setInterval starts the interval at low. Starting at G's least eigenvalue takes
// the decay out of the series, which then keeps its digits however late T is.
func (e *expansion) setInterval(low float64) {
	unit := e.g.unit
	low = min(low, 0.999/unit)
	e.low, e.logFactor = low, math.Log1p(-unit*low)
	e.half = max(e.g.ceiling()-low, low/10) / 2
	e.move = unit * e.half / (1 - unit*low)
	// No eigenvalue of a step is larger in modulus than the first, so a move of 1
	// is always enough. Just below 1, walkWeights would converge slowly.
	if e.move > 0.9 {
		e.half, e.move = 1/unit-low, 1
	}
}

// terms estimates the length of the series for a number of steps.
func (e *expansion) terms(steps float64) float64 { return min(steps, 8*math.Sqrt(e.move*steps)+8) }

// advance makes current the k-th Chebyshev polynomial applied to base, given the
// one before. Reinsch's form of the recurrence, which carries the change from one
// to the next, keeps the slow modes accurate over millions of terms.
func (e *expansion) advance(k int) {
	if k == 0 {
		copy(e.current, e.base)
		clear(e.change)
		return
	}
	factor := float64(min(k, 2)) / e.half
	weights := []float64{1, factor * e.low, -factor}
	e.g.applyThen(e.current, func(offset int, values []float64) {
		terms := [][]float64{e.change[offset:], e.current[offset:], values}
		simd.Combine(e.change[offset:offset+len(values)], weights, terms, 0)
	})
	e.uniform.centre(e.change) // what this removes decays more slowly, and would drown the rest
	simd.Mix(e.current, 1, e.current, 1, e.change)
	e.applications++
}

// trace returns the trace of a packed matrix, and a bound on it to which its rounding is proportional.
func (e *expansion) trace(y []float64) (trace, bound float64) {
	for v := range e.g.n {
		trace += y[e.g.layout.Index(v, v)]
	}
	return trace, math.Sqrt(2 * float64(e.g.n) * simd.Inner(y, y))
}

// walkWeights returns the Chebyshev coefficients of (1 − move + move·x)^steps, as
// far as they can matter. They are the chances that a walk which moves one place
// either way, with probability move in each step, ends at each distance. Their
// recurrence is run backwards, where it only adds.
func walkWeights(move, steps float64) []float64 {
	last := min(steps, math.Floor(25*math.Sqrt(move*steps))+60)
	if math.Mod(last, 2) != math.Mod(steps, 2) {
		last++
	}
	weights := make([]float64, int(last)+2)
	weights[int(last)] = 1
	for k := int(last); k > 0; k-- {
		x := float64(k)
		weights[k-1] = (2*(1-move)*x*weights[k]/move + (steps+x+1)*weights[k+1]) / (steps - x + 1)
		if weights[k-1] > 1e30 {
			floats.Scale(1/weights[k-1], weights[k-1:])
		}
	}
	weights[0] /= 2
	floats.Scale(1/floats.Sum(weights), weights)
	return weights[:int(last)+1]
}
