package eigen

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"pushsum/internal/numeric/simd"
)

// A subspace is the search space of a Davidson iteration for the largest
// eigenvalue of G⁻¹. It needs no inverse: for any v, it stores v beside
// w = G(v), and it keeps the w orthonormal. Rounding is then relative to
// that eigenvalue, which is why G's least keeps its digits however far below the others it is.
//
// A method whose context is cancelled stops early, and leaves nothing of use.
type subspace struct {
	size      int
	v, w      [][]float64 // allocated as they are first needed
	projected *mat.Dense  // wᵢ·vⱼ
	length    int
}

func newSubspace(length, capacity int) *subspace {
	return &subspace{projected: mat.NewDense(capacity, capacity, nil), length: length}
}

func (s *subspace) capacity() int { return s.projected.RawMatrix().Rows }

// next returns the space for the pair that add takes in.
func (s *subspace) next() (v, w []float64) {
	if len(s.v) == s.size {
		s.v, s.w = append(s.v, make([]float64, s.length)), append(s.w, make([]float64, s.length))
	}
	return s.v[s.size], s.w[s.size]
}

// lend returns a function that hands out the subspace's vectors one by one, and new ones after
// those. Another search can then run in the same memory, and leaves this subspace empty.
func (s *subspace) lend() func() []float64 {
	var spare [][]float64
	pair := 0
	return func() []float64 {
		if len(spare) == 0 {
			if pair == s.capacity() {
				return make([]float64, s.length)
			}
			s.size = pair
			v, w := s.next()
			spare, pair, s.size = [][]float64{v, w}, pair+1, 0
		}
		lent := spare[0]
		spare = spare[1:]
		return lent
	}
}

// add takes in the next pair, by Gram–Schmidt done twice, and reports whether
// enough of w was new for the rest to be still an accurate image. If not, it
// leaves the rest of v, to be tried again with an image of its own.
func (s *subspace) add(ctx context.Context) bool {
	m := s.size
	v, w, vs, ws := s.v[m], s.w[m], s.v[:m+1], s.w[:m+1]
	first := sumBlocks(ctx, s.length, m+1, func(from, to int, sums []float64) { addInner(sums, w[from:to], ws, from) })
	before := first[m]
	floats.Scale(-1, first)
	first[m] = 1
	second := sumBlocks(ctx, s.length, m+1, func(from, to int, sums []float64) {
		simd.Combine(w[from:to], first, ws, from)
		addInner(sums, w[from:to], ws, from)
	})
	after := second[m] - floats.Dot(second[:m], second[:m])
	if !(after > 1e-4*before) || math.IsInf(after, 0) {
		eachBlock(ctx, s.length, func(from, to int) { simd.Combine(v[from:to], first, vs, from) })
		return false
	}
	scale := 1 / math.Sqrt(after)
	for k := range m {
		first[k], second[k] = scale*(first[k]-second[k]), -scale*second[k]
	}
	first[m], second[m] = scale, scale
	sums := sumBlocks(ctx, s.length, 2*(m+1), func(from, to int, sums []float64) {
		simd.Combine(w[from:to], second, ws, from)
		simd.Combine(v[from:to], first, vs, from)
		addInner(sums, w[from:to], vs, from)
		addInner(sums[m+1:], v[from:to], ws, from)
	})
	for k := range m + 1 {
		s.projected.Set(m, k, sums[k])
		s.projected.Set(k, m, sums[m+1+k])
	}
	s.size++
	return true
}

// matrix returns G⁻¹ projected on the subspace.
func (s *subspace) matrix() mat.Matrix { return s.projected.Slice(0, s.size, 0, s.size) }

// residual sets dst to the part of G⁻¹(w) that is outside the subspace, for the
// w with the given coordinates, and returns its norm.
func (s *subspace) residual(ctx context.Context, dst, coordinates []float64) float64 {
	m := s.size
	weights := make([]float64, 2*m)
	copy(weights, coordinates)
	for k := range m {
		weights[m+k] = -floats.Dot(s.projected.RawRowView(k)[:m], coordinates)
	}
	vectors := append(s.v[:m:m], s.w[:m]...)
	square := sumBlocks(ctx, s.length, 1, func(from, to int, sum []float64) {
		simd.Combine(dst[from:to], weights, vectors, from)
		sum[0] += simd.Inner(dst[from:to], dst[from:to])
	})
	return math.Sqrt(square[0])
}

// shrink keeps the part of the subspace with the given orthonormal coordinates.
func (s *subspace) shrink(ctx context.Context, kept [][]float64) {
	recombine(ctx, s.v[:s.size], kept)
	recombine(ctx, s.w[:s.size], kept)
	change := mat.NewDense(len(kept), s.size, nil)
	for k, coordinates := range kept {
		change.SetRow(k, coordinates)
	}
	var smaller mat.Dense
	smaller.Product(change, s.matrix(), change.T())
	s.projected.Copy(&smaller)
	s.size = len(kept)
}
