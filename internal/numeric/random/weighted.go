package random

// Weights are the running totals of positive weights.
type Weights []float64

// NewWeights returns the running totals, which overwrite the weights.
func NewWeights(weights []float64) Weights {
	for i := 1; i < len(weights); i++ {
		weights[i] += weights[i-1]
	}
	return weights
}

// Pick returns an index with probability proportional to its weight.
func (w Weights) Pick(s *Source) int32 {
	point := s.Uniform() * w[len(w)-1]
	low, high := 0, len(w)-1
	for low < high {
		if middle := (low + high) / 2; point < w[middle] {
			high = middle
		} else {
			low = middle + 1
		}
	}
	return int32(low)
}
