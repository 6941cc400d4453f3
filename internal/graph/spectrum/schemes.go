package spectrum

import (
	"math"

	"pushsum/internal/numeric/combin"
)

// The families here have a handful of distinct eigenvalues at any size. Their
// callers have checked that the number of vertices n fits in an int.

// Hamming returns the measure of words of the given length over that many
// letters: ν_k = k·letters/degree, C(length, k)·(letters−1)^k times.
func Hamming(length, letters, n int) Measure {
	measure := make(Measure, 0, length)
	degree := float64(length) * float64(letters-1)
	power := 1
	for k := 1; k <= length; k++ {
		power *= letters - 1
		positions, _ := combin.Binomial(length, k)
		scaled := float64(k) * float64(letters)
		measure = append(measure, realAtom(scaled/degree, (2*degree-scaled)/degree, positions*power, n))
	}
	return measure
}

// Johnson returns the measure of J(points, k), for 2k ≤ points:
// ν_j = j·(points+1−j)/degree.
func Johnson(points, k, n int) Measure {
	measure := make(Measure, 0, k)
	degree := float64(k) * float64(points-k)
	for j := 1; j <= k; j++ {
		scaled := float64(j) * float64(points-j+1)
		measure = append(measure, realAtom(scaled/degree, (2*degree-scaled)/degree, johnsonMultiplicity(points, j), n))
	}
	return measure
}

// Kneser returns the measure of K(points, k): λ_j = (−1)^j·C(points−k−j, k−j)/degree.
func Kneser(points, k, n int) Measure {
	measure := make(Measure, 0, k)
	lambda := 1.0
	for j := 1; j <= k; j++ {
		lambda *= -float64(k-j+1) / float64(points-k-j+1)
		measure = append(measure, realAtom(1-lambda, 1+lambda, johnsonMultiplicity(points, j), n))
	}
	return measure.merged(tolerance{})
}

func johnsonMultiplicity(points, j int) int {
	upper, _ := combin.Binomial(points, j)
	lower, _ := combin.Binomial(points, j-1)
	return upper - lower
}

// Paley returns the measure of the Paley graph of prime order n: λ = (−1 ± √n)/(n−1).
func Paley(n int) Measure {
	root := math.Sqrt(float64(n))
	upper, lower := 1/(root+1), -1/(root-1)
	return Measure{realAtom(1-upper, 1+upper, n/2, n), realAtom(1-lower, 1+lower, n/2, n)}
}
