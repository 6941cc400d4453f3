package adjacency

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Strengths returns each vertex's Strength.
func (l *List) Strengths() []float64 {
	strengths := make([]float64, l.N)
	for v := range strengths {
		strengths[v] = l.Strength(v)
	}
	return strengths
}

// LargestStrength returns the norm of this order of the vertices' strengths, which is the largest one for +Inf and
// smooth otherwise, and the derivative of its logarithm by that of each arc's weight. Vertices that tie count equally.
func (l *List) LargestStrength(order float64) (norm float64, slopes []float64) {
	const tie = 1e-13
	strengths, pull := l.Strengths(), make([]float64, l.N)
	largest := slices.Max(strengths)
	for v, strength := range strengths {
		if pull[v] = 1; strength < largest*(1-tie) {
			pull[v] = math.Pow(strength/largest, order)
		}
	}
	total, slopes := floats.Sum(pull), l.Probabilities()
	for v := range strengths {
		floats.Scale(pull[v]/total, slopes[l.Start[v]:l.Start[v+1]])
	}
	return largest * math.Pow(total, 1/order), slopes
}
