package spectrum

import (
	"context"
	"errors"
	"math"
	"slices"
)

// A tridiagonal is the symmetric matrix that Lanczos builds. off[i] joins rows
// i and i+1, and the last entry of off is the norm of the latest residual.
type tridiagonal struct{ diagonal, off []float64 }

// An end of the spectrum of I − P. Distances from it are ν or 2 − ν.
type end float64

const (
	lowEnd  end = 1
	highEnd end = -1
)

func (e end) distance(nu float64) float64 {
	if e == lowEnd {
		return nu
	}
	return 2 - nu
}

// extreme returns the distance from an end to the nearest eigenvalue, by
// Laguerre's iteration on the determinant, which rises to it monotonically.
func (t tridiagonal) extreme(e end) float64 {
	size := float64(len(t.diagonal))
	x := -1e-9
	for range 100 {
		// With d the current pivot, slope is d′/d and curve is d″/d.
		var first, second, slope, curve, coupling float64
		for i, a := range t.diagonal {
			pivot := e.distance(a) - x - coupling
			if pivot <= 0 {
				return x
			}
			inverse := 1 / pivot
			slope, curve = (coupling*slope-1)*inverse, coupling*(curve-2*slope*slope)*inverse
			first -= slope
			second += slope*slope - curve
			coupling = t.off[i] * t.off[i] * inverse
		}
		step := size / (first + math.Sqrt(max(0, (size-1)*(size*second-first*first))))
		if x += step; step < 1e-15 {
			break
		}
	}
	return x
}

// eigenvector returns the unit eigenvector at this distance from an end. The
// recurrence runs from the last row, where a converging vector is smallest.
func (t tridiagonal) eigenvector(e end, distance float64, into []float64) []float64 {
	size := len(t.diagonal)
	y := slices.Grow(into[:0], size+1)[:size+1]
	y[size], y[size-1] = 0, 1
	norm := 1.0
	for i := size - 1; i > 0; i-- {
		y[i-1] = (float64(e)*(distance-e.distance(t.diagonal[i]))*y[i] - t.off[i]*y[i+1]) / t.off[i-1]
		norm += y[i-1] * y[i-1]
	}
	scale := 1 / math.Sqrt(norm)
	for i := range y {
		y[i] *= scale
	}
	return y[:size]
}

// gauss returns the eigenvalues, and the first entry of each eigenvector.
//
// This is the implicit QL iteration with only the first row of the rotations
// kept, as Golub and Welsch do. LAPACK's Dsteqr would keep all rows, at a cubic cost.
func (t tridiagonal) gauss(ctx context.Context) (nodes, first []float64, err error) {
	size := len(t.diagonal)
	d, off, z := slices.Clone(t.diagonal), slices.Clone(t.off), make([]float64, size)
	z[0], off[size-1] = 1, 0
	const negligible = 1e-16 // the matrix has norm about 1
	for top, sweeps := 0, 0; top < size; {
		if ctx.Err() != nil {
			return nil, nil, context.Cause(ctx)
		}
		bottom := top
		for math.Abs(off[bottom]) > negligible {
			bottom++
		}
		if bottom == top {
			top, sweeps = top+1, 0
			continue
		}
		if sweeps++; sweeps > 60 {
			return nil, nil, errors.New("the tridiagonal eigensolver did not converge")
		}
		ratio := (d[top+1] - d[top]) / (2 * off[top])
		shift := d[top] - off[top]/(ratio+math.Copysign(math.Sqrt(ratio*ratio+1), ratio))
		chaseBulge(d[top:bottom+1], off[top:bottom+1], z[top:bottom+1], shift)
	}
	return d, z, nil
}

// chaseBulge applies one shifted QL sweep to an unreduced block, and its rotations to z.
func chaseBulge(d, off, z []float64, shift float64) {
	last := len(d) - 1
	sin, cos, carried := 1.0, 1.0, 0.0
	pivot := d[last] - shift
	for i := last - 1; i >= 0; i-- {
		bulge, beside := sin*off[i], cos*off[i]
		radius := math.Sqrt(bulge*bulge + pivot*pivot)
		off[i+1] = radius
		if radius == 0 { // the block has split here
			d[i+1] -= carried
			off[last] = 0
			return
		}
		sin, cos = bulge/radius, pivot/radius
		lower := d[i+1] - carried
		turned := (d[i]-lower)*sin + 2*cos*beside
		carried = sin * turned
		d[i+1] = lower + carried
		pivot = cos*turned - beside
		z[i], z[i+1] = cos*z[i]-sin*z[i+1], sin*z[i]+cos*z[i+1]
	}
	d[0] -= carried
	off[0], off[last] = pivot, 0
}
