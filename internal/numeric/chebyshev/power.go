package chebyshev

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"pushsum/internal/numeric/simd"
)

// A Power writes (I − unit·G)^T as a Chebyshev series on an interval of G's
// eigenvalues. T steps then take about √T applications of G, and the same terms
// serve every T. The variable x = 1 − (G − low)/half is 1 at the interval's lower end.
type Power struct {
	low, half float64
	// One step is e^LogFactor·(1 − Move + Move·x).
	Move, LogFactor float64
}

// NewPower returns the series for the interval from low to high. No eigenvalue of a
// step may have a modulus above 1 − unit·low. Starting at G's least eigenvalue takes
// the decay out of the series, which then keeps its digits however late T is.
func NewPower(unit, low, high float64) Power {
	low = min(low, 0.999/unit)
	p := Power{low: low, half: max(high-low, low/10) / 2, LogFactor: math.Log1p(-unit * low)}
	p.Move = unit * p.half / (1 - unit*low)
	// A Move of 1 is always enough. Just below 1, walkWeights would converge slowly.
	if p.Move > 0.9 {
		p.half, p.Move = 1/unit-low, 1
	}
	return p
}

// Terms estimates the length of the series for a number of steps.
func (p Power) Terms(steps float64) float64 { return min(steps, 8*math.Sqrt(p.Move*steps)+8) }

// Weights returns the series' coefficients, over e^(steps·LogFactor).
func (p Power) Weights(steps float64) []float64 { return walkWeights(p.Move, steps) }

// Advance makes current the k-th term, for k ≥ 1, given the one before. Reinsch's
// form of the recurrence (see Oliver, J. Inst. Math. Appl. 20, 1977) carries the change
// from one term to the next, which is 0 before the first. That keeps the slow
// modes accurate over millions of terms. Each change goes through project.
func (p Power) Advance(g Operator, project func(x []float64), k int, current, change []float64) error {
	factor := float64(min(k, 2)) / p.half
	weights := []float64{1, factor * p.low, -factor}
	err := g(current, func(offset int, values []float64) {
		terms := [][]float64{change[offset:], current[offset:], values}
		simd.Combine(change[offset:offset+len(values)], weights, terms, 0)
	})
	if err != nil {
		return err
	}
	project(change)
	simd.Mix(current, 1, current, 1, change)
	return nil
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
