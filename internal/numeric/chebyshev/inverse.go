// Package chebyshev applies functions of a large operator G as polynomials in it.
// Lengths and offsets of vectors are multiples of [simd.PanelWidth].
package chebyshev

import "pushsum/internal/numeric/simd"

// An Operator hands G(x) to use a stretch at a time, while that is in the cache,
// with the stretch's offset. Use may overwrite that stretch of x, and may be
// called for several stretches at once.
type Operator func(x []float64, use func(offset int, values []float64)) error

// An Inverse is a polynomial near 1/(x − Shift), from Chebyshev's iteration (Golub
// and Varga, Numer. Math. 3, 1961). It is meant for the eigenvalues within
// Focus·Middle of Shift + Middle on the real line. With a Focus of 0 it takes
// plain powers, which are best for eigenvalues that fill a disc.
type Inverse struct {
	Shift, Middle, Focus float64
	Degree               int
}

// Apply sets dst to the polynomial in G, times r. It overwrites spare.
func (p Inverse) Apply(g Operator, dst, r, spare []float64) error {
	if p.Degree == 0 {
		simd.Scale(dst, 1/p.Middle, r)
		return nil
	}
	next, afterNext := spare, dst
	if p.Degree%2 == 1 {
		next, afterNext = dst, spare
	}
	// The first two iterates are 0 and r/Middle. As multiples of r, they need no pass of their own.
	current, previous := r, r
	currentScale, previousScale := 1/p.Middle, 0.0
	omega := 2.0
	for range p.Degree {
		omega = 1 / (1 - p.Focus*p.Focus*omega/4)
		weights := []float64{omega * (1 + p.Shift/p.Middle) * currentScale, (1 - omega) * previousScale, omega / p.Middle, -omega / p.Middle * currentScale}
		err := g(current, func(offset int, values []float64) {
			terms := [][]float64{current[offset:], previous[offset:], r[offset:], values}
			simd.Combine(next[offset:offset+len(values)], weights, terms, 0)
		})
		if err != nil {
			return err
		}
		previous, current, next, afterNext = current, next, afterNext, next
		previousScale, currentScale = currentScale, 1
	}
	return nil
}
