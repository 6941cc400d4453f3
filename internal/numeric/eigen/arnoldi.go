package eigen

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack"
	lapacks "gonum.org/v1/gonum/lapack/gonum"
	"gonum.org/v1/gonum/mat"

	"pushsum/internal/numeric/simd"
)

// A Radius is the largest modulus of an operator's eigenvalues, with an estimate of its relative error.
type Radius struct {
	Value, Error float64
	Final        bool // more steps would not lessen the error
}

// An Arnoldi finds a Radius by Stewart's Krylov–Schur method (SIAM J. Matrix Anal. Appl. 23, 2001).
// It keeps A·V = V·H + v·bᵀ, where V and v are the basis, and bᵀ is the row of h below H.
type Arnoldi struct {
	Apply func(dst, x []float64) error
	// Enough reports whether a result will do.
	Enough             func(Radius) bool
	Capacity, Restarts int

	space *subspace // only its v are used
	h     *mat.Dense
}

var errNoSystem = errors.New("the eigenvalues of a small matrix did not converge")

// Radius starts from a vector whose length is a multiple of [simd.PanelWidth]. Unless the result is
// enough or final, it leaves a better one there.
func (a *Arnoldi) Radius(ctx context.Context, start []float64) (Radius, error) {
	a.space, a.h = &subspace{length: len(start), v: [][]float64{slices.Clone(start)}}, mat.NewDense(a.Capacity+1, a.Capacity, nil)
	simd.Scale(a.space.v[0], 1/math.Sqrt(simd.Inner(start, start)), start)
	for restarts := 0; ; {
		closed, err := a.expand(ctx)
		if err != nil {
			return Radius{}, err
		}
		// A small eigenvalue problem at every step would cost more than a quick operator.
		size := a.space.size
		if !closed && size > 8 && size%4 != 0 && size < a.Capacity {
			continue
		}
		radius, err := a.best()
		if err != nil || closed || radius.Final || a.Enough(radius) {
			radius.Final = radius.Final || closed
			return radius, err
		}
		if size < a.Capacity {
			continue
		}
		if err := a.restart(ctx); err != nil {
			return Radius{}, err
		}
		if restarts++; restarts > a.Restarts {
			copy(start, a.space.v[0])
			return radius, nil
		}
	}
}

// expand adds a vector by Gram–Schmidt done twice, and reports whether the operator has led nowhere new.
func (a *Arnoldi) expand(ctx context.Context) (closed bool, err error) {
	s := a.space
	if s.size++; len(s.v) == s.size {
		s.v = append(s.v, make([]float64, s.length))
	}
	basis, next := s.v[:s.size+1], s.v[s.size]
	if err := a.Apply(next, basis[s.size-1]); err != nil {
		return false, err
	}
	before := math.Sqrt(simd.Inner(next, next))
	for range 2 {
		weights := sumBlocks(ctx, s.length, s.size+1, func(from, to int, sums []float64) { addInner(sums, next[from:to], basis[:s.size], from) })
		for k, weight := range weights[:s.size] {
			a.h.Set(k, s.size-1, a.h.At(k, s.size-1)+weight)
		}
		floats.Scale(-1, weights)
		weights[s.size] = 1
		eachBlock(ctx, s.length, func(from, to int) { simd.Combine(next[from:to], weights, basis, from) })
	}
	norm := math.Sqrt(simd.Inner(next, next))
	a.h.Set(s.size, s.size-1, norm)
	if closed = !(norm > 16*epsilon*before); !closed {
		simd.Scale(next, 1/norm, next)
	}
	return closed, context.Cause(ctx)
}

func (a *Arnoldi) best() (Radius, error) {
	size := a.space.size
	h := a.h.Slice(0, size, 0, size)
	system, ok := Dense(h)
	if !ok {
		return Radius{}, errNoSystem
	}
	top := 0
	for k, value := range system.Values {
		if cmplx.Abs(value) > cmplx.Abs(system.Values[top]) {
			top = k
		}
	}
	var residual complex128
	for k := range size {
		residual += complex(a.h.At(size, k), 0) * system.Right.At(k, top)
	}
	value, rounding := cmplx.Abs(system.Values[top]), epsilon*mat.Norm(h, 2)
	return Radius{value, max(cmplx.Abs(residual), rounding) / cmplx.Abs(system.Overlap(top)) / value, cmplx.Abs(residual) <= rounding}, nil
}

// restart keeps the part of the basis that belongs to the larger half of the eigenvalues.
func (a *Arnoldi) restart(ctx context.Context) error {
	s, size := a.space, a.space.size
	t, q, kept, ok := orderedSchur(a.h.Slice(0, size, 0, size), size/2)
	if !ok {
		return errNoSystem
	}
	coordinates, tail := make([][]float64, kept), make([]float64, kept)
	for k := range coordinates {
		coordinates[k] = mat.Col(nil, k, q)
		tail[k] = floats.Dot(a.h.RawRowView(size), coordinates[k])
	}
	recombine(ctx, s.v[:size], coordinates)
	s.v[kept], s.v[size], s.size = s.v[size], s.v[kept], kept
	a.h.Zero()
	a.h.Copy(t.Slice(0, kept, 0, kept))
	copy(a.h.RawRowView(kept), tail)
	return context.Cause(ctx)
}

// orderedSchur returns T = Qᵀ·H·Q with the eigenvalues of largest modulus first, and how many
// are in order: those wanted, or one more to keep a complex pair whole.
func orderedSchur(h mat.Matrix, wanted int) (t, q *mat.Dense, ordered int, ok bool) {
	var impl lapacks.Implementation
	t = mat.DenseCopyOf(h)
	n := t.RawMatrix().Rows
	data, tau, work := t.RawMatrix().Data, make([]float64, n-1), make([]float64, 64*n)
	impl.Dgehrd(n, 0, n-1, data, n, tau, work, len(work))
	q = mat.DenseCopyOf(t)
	vectors := q.RawMatrix().Data
	impl.Dorghr(n, 0, n-1, vectors, n, tau, work, len(work))
	if impl.Dhseqr(lapack.EigenvaluesAndSchur, lapack.SchurOrig, n, 0, n-1, data, n, make([]float64, n), make([]float64, n), vectors, n, work, len(work)) > 0 {
		return nil, nil, 0, false
	}
	block := func(i int) (modulus float64, size int) {
		if i+1 == n || t.At(i+1, i) == 0 {
			return math.Abs(t.At(i, i)), 1
		}
		return math.Sqrt(t.At(i, i)*t.At(i+1, i+1) - t.At(i, i+1)*t.At(i+1, i)), 2
	}
	for ordered < wanted {
		top, largest := ordered, -1.0
		for i := ordered; i < n; {
			modulus, size := block(i)
			if modulus > largest {
				top, largest = i, modulus
			}
			i += size
		}
		// Blocks that are too alike to swap stay as they are, which still leaves a Schur form.
		impl.Dtrexc(lapack.UpdateSchur, n, data, n, vectors, n, top, ordered, work)
		_, size := block(ordered)
		ordered += size
	}
	return t, q, ordered, true
}
