package laplacian

import (
	"context"
	"math"

	"pushsum/internal/numeric/random"
)

// A Side is one end of the spectrum. Its value is the direction in which the other eigenvalues lie.
type Side float64

// The slow modes are at the Bottom, and those that alternate in sign at the Top.
const (
	Bottom Side = 1
	Top    Side = -1
)

// Rounding is how far an eigenvalue that Lanczos finds may be from the true one.
const Rounding = 2e-15

// An End brackets the outermost eigenvalue on one side. Inner is the best guess.
type End struct{ Inner, Outer float64 }

// Doubt returns the width of the bracket.
func (e End) Doubt() float64 { return math.Abs(e.Inner - e.Outer) }

// A Lanczos closes in on both ends of the spectrum from a random vector, without reorthogonalisation.
type Lanczos struct {
	op                *Operator
	previous, current []float64
	// The tridiagonal matrix. The last entry of off is the norm of current, and off[0] that of the start.
	diagonal, off []float64
}

// NewLanczos has taken no steps yet.
func (op *Operator) NewLanczos() *Lanczos {
	l := &Lanczos{op: op, previous: allocate(op.N()), current: allocate(op.N())}
	source, mean := random.New("ends of the spectrum", 0, 0), 0.0
	for v, mass := range op.Mass {
		l.current[v] = source.Normal() / math.Sqrt(mass)
		mean += mass * l.current[v]
	}
	l.off = []float64{l.subtract(l.current, l.previous, 0, mean)}
	return l
}

// Refine takes steps until the ends are good enough, or the operator's work has reached a limit.
func (l *Lanczos) Refine(ctx context.Context, maxWork float64, enough func(bottom, top End) bool) (bottom, top End, err error) {
	for {
		if len(l.diagonal) > 0 {
			if bottom, top = l.end(Bottom), l.end(Top); enough(bottom, top) || l.isExhausted() || l.op.Work() >= maxWork {
				return bottom, top, nil
			}
		}
		for range 8 + len(l.diagonal)/12 {
			if ctx.Err() != nil {
				return End{}, End{}, context.Cause(ctx)
			}
			if !l.isExhausted() {
				l.step()
			}
		}
	}
}

// isExhausted reports whether all the eigenvalues have been found.
func (l *Lanczos) isExhausted() bool { return l.off[len(l.off)-1] < Rounding }

func (l *Lanczos) step() {
	op, current, next := l.op, l.current, l.previous
	norm := l.off[len(l.off)-1]
	back := norm / l.off[max(0, len(l.off)-2)]
	sums := op.Sums(3, func(sums []float64, from, to int) {
		var along, mean, lastMean float64
		for v := from; v < to; v++ {
			first, end := op.Flow.Start[v], op.Flow.Start[v+1]
			own, sum, values := current[v], 0.0, op.Flow.Value[first:end]
			for a, w := range op.Flow.Index[first:end] {
				sum += values[a] * (own - current[w])
			}
			next[v] = sum/norm - back*next[v]
			along, mean, lastMean = along+op.Mass[v]*next[v]*own, mean+op.Mass[v]*next[v], lastMean+op.Mass[v]*own
		}
		sums[0], sums[1], sums[2] = along, mean, lastMean
	})
	alpha := sums[0] / norm
	l.diagonal, l.off = append(l.diagonal, alpha), append(l.off, l.subtract(next, current, alpha/norm, sums[1]-alpha/norm*sums[2]))
	l.previous, l.current = current, next
	op.passes.Add(1)
}

// subtract takes a multiple of y and a constant from x, and returns the norm of the rest.
func (l *Lanczos) subtract(x, y []float64, multiple, constant float64) float64 {
	sums := l.op.Sums(2, func(sums []float64, from, to int) {
		var mean, square float64
		for v := from; v < to; v++ {
			x[v] -= multiple*y[v] + constant
			mean, square = mean+l.op.Mass[v]*x[v], square+l.op.Mass[v]*x[v]*x[v]
		}
		sums[0], sums[1] = mean, square
	})
	// Where nearly all has cancelled, as on a star, much of what rounding has left is the constant mode.
	if norm := math.Sqrt(sums[1]); !(math.Abs(sums[0]) > 1e-12*norm) || norm < Rounding {
		return norm
	}
	return l.subtract(x, y, 0, sums[0])
}

// end finds the outermost Ritz value, and how far beyond it an eigenvalue could still hide. One at k has at most the
// part 1/Σ p_j(k)² of the start, where p_j are Lanczos's polynomials (Christoffel's function). A random start
// gives it a part below 1e-6/N only once in a thousand times.
func (l *Lanczos) end(side Side) End {
	inner := bisect(side, func(k float64) bool { beyond, _ := l.polynomials(side, k); return beyond })
	if l.isExhausted() {
		return End{inner, inner}
	}
	return End{inner, bisect(side, func(k float64) bool {
		beyond, squares := l.polynomials(side, k)
		return beyond && squares > 1e6*float64(l.op.N())
	})}
}

// polynomials reports whether k is beyond all Ritz values, and then returns Σ p_j(k)².
func (l *Lanczos) polynomials(side Side, k float64) (beyond bool, squares float64) {
	coupling, p := 0.0, 1.0
	for j, alpha := range l.diagonal {
		pivot := float64(side)*(alpha-k) - coupling
		if !(pivot > 0) {
			return false, 0
		}
		p = min(1e100, p*pivot/l.off[j+1])
		coupling, squares = l.off[j+1]*l.off[j+1]/pivot, squares+p*p
	}
	return true, squares
}

// bisect returns the last point of [0, 2], coming in from a side, at which a condition holds.
func bisect(side Side, holds func(k float64) bool) float64 {
	outer, inner := 1-float64(side), 1+float64(side)
	for range 60 {
		if middle := (outer + inner) / 2; holds(middle) {
			outer = middle
		} else {
			inner = middle
		}
	}
	return outer
}
