package laplacian

import (
	"context"
	"math"

	"gonum.org/v1/gonum/dsp/fourier"

	"pushsum/internal/numeric/simd"
)

// An Interval is where Chebyshev's polynomials T_j stay within ±1. Outside it they grow.
type Interval struct{ Low, High float64 }

// widened is never so narrow that one step's growth outside it overwhelms the rest.
func (in Interval) widened() Interval {
	extra := max(0, 1e-5*in.High-(in.High-in.Low)) / 2
	return Interval{in.Low - extra, in.High + extra}
}

func (in Interval) middle() float64 { return (in.Low + in.High) / 2 }
func (in Interval) half() float64   { return (in.High - in.Low) / 2 }

// Growth returns the logarithm of the factor by which T_j grows with each degree at k. A
// function with a pole there has coefficients that fall by the same factor.
func (in Interval) Growth(k float64) float64 {
	in = in.widened()
	outside := max(0, in.Low-k, k-in.High) / in.half()
	return 2 * math.Asinh(math.Sqrt(outside/2))
}

// A Series is several functions of K, each as its coefficients of T_0, T_1 and so on.
type Series struct {
	Interval
	Coefficients [][]float64
}

// NewSeries returns the series of functions that are given together, each up to its own degree.
func NewSeries(in Interval, degrees []int, functions func(k float64, values []float64)) Series {
	s, most := Series{Interval: in.widened()}, 1
	for _, degree := range degrees {
		most = max(most, degree)
	}
	// The cosine transform is quick for a power of two, and the extra points keep higher terms from folding back.
	points := 1 + 1<<int(math.Ceil(math.Log2(1.5*float64(most+1))))
	samples, values := make([][]float64, len(degrees)), make([]float64, len(degrees))
	for point := range points {
		functions(s.middle()+s.half()*math.Cos(math.Pi*float64(point)/float64(points-1)), values)
		for f, value := range values {
			samples[f] = append(samples[f], value/float64(points-1))
		}
	}
	transform := fourier.NewDCT(points)
	for f, degree := range degrees {
		coefficients := transform.Transform(nil, samples[f])[:degree+1]
		coefficients[0] /= 2
		s.Coefficients = append(s.Coefficients, coefficients)
	}
	return s
}

// Degree returns the highest of the degrees.
func (s Series) Degree() (most int) {
	for _, coefficients := range s.Coefficients {
		most = max(most, len(coefficients)-1)
	}
	return most
}

// At returns each series' value at k, by Clenshaw's recurrence.
func (s Series) At(k float64) []float64 {
	t, values := (k-s.middle())/s.half(), make([]float64, len(s.Coefficients))
	for f, coefficients := range s.Coefficients {
		var sum, later float64
		for j := len(coefficients) - 1; j > 0; j-- {
			sum, later = coefficients[j]+2*t*sum-later, sum
		}
		values[f] = coefficients[0] + t*sum - later
	}
	return values
}

// Filter sets each panel of sums to one function of the series, applied to start. It overwrites start and spare.
func (op *Operator) Filter(ctx context.Context, s Series, sums [][]float64, start, spare []float64) error {
	// Two terms are added at a time, which halves the passes over the sums.
	addTwo := func(j, from, to int, older, newer []float64) {
		if j%2 == 0 {
			return
		}
		for f, coefficients := range s.Coefficients {
			if j > len(coefficients) {
				continue
			}
			weights, terms := [3]float64{0, 0, 1}, [][]float64{older, newer, sums[f]}
			copy(weights[:2], coefficients[j-1:])
			if j == 1 {
				terms = terms[:2]
			}
			simd.Combine(Rows(sums[f], from, to), weights[:], terms, from*Width)
		}
	}
	for _, coefficients := range s.Coefficients {
		op.Count(len(coefficients) / 8)
	}
	_, _, err := op.chebyshev(ctx, s.Interval, s.Degree()|1, start, spare, addTwo)
	return err
}

// chebyshev returns T_degree(K)·start and the other panel. Visit sees each new T_j piece by piece, beside T_(j−1).
func (op *Operator) chebyshev(ctx context.Context, in Interval, degree int, start, spare []float64, visit func(j, from, to int, older, newer []float64)) (result, other []float64, err error) {
	// Rounding adds some of the constant mode, which lies outside the interval. It may grow by seven digits.
	period := int(min(float64(degree+1), max(1, 16/in.Growth(0))))
	op.centre(start)
	newer, older := start, spare
	for j := 1; j <= degree; j++ {
		if ctx.Err() != nil {
			return start, spare, context.Cause(ctx)
		}
		newer, older = older, newer
		op.EachPiece(func(from, to int) {
			if j == 1 {
				clear(Rows(newer, from, to))
			}
			scale := float64(min(j, 2)) / in.half()
			simd.Recur(newer, older, &op.Flow, from, to, scale, -scale*in.middle(), -1)
			visit(j, from, to, older, newer)
		})
		op.Count(1)
		if j%period == 0 {
			op.centre(newer)
			op.centre(older)
		}
	}
	return newer, older, nil
}
