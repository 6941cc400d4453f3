package eigen

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"pushsum/internal/numeric/simd"
)

// The three kinds of vector in a familySpace.
const (
	plain  = iota // v
	atZero        // G(0)·v
	atOne         // G(1)·v
	kinds
)

// A familySpace is a subspace that serves every G(x) = (1 − x)·G(0) + x·G(1), as it
// stores each v beside both its images. Its vectors are not made orthogonal, which saves
// most passes over them. That costs digits, so it is for a search that needs about seven.
//
// A method whose context is cancelled stops early, and leaves nothing of use.
type familySpace struct {
	size, length int
	vectors      [kinds][][]float64
	// inner[a][b] has the inner products of the vectors of two kinds a ≥ b, unless both are plain.
	inner    [kinds][kinds]*mat.Dense
	allocate func() []float64
}

// pairs lists the kinds whose inner products are kept.
var pairs = [][2]int{{atZero, plain}, {atOne, plain}, {atZero, atZero}, {atOne, atZero}, {atOne, atOne}}

func newFamilySpace(length, capacity int, allocate func() []float64) *familySpace {
	s := &familySpace{length: length, allocate: allocate}
	for _, p := range pairs {
		s.inner[p[0]][p[1]] = mat.NewDense(capacity, capacity, nil)
	}
	return s
}

// next returns the space for the vectors that add takes in.
func (s *familySpace) next() (v [kinds][]float64) {
	for kind := range kinds {
		if len(s.vectors[kind]) == s.size {
			s.vectors[kind] = append(s.vectors[kind], s.allocate())
		}
		v[kind] = s.vectors[kind][s.size]
	}
	return v
}

// add takes in the next vector and its images.
func (s *familySpace) add(ctx context.Context) {
	m, count := s.size, s.size+1
	// The sums for the new vector of kind a and all those of kind b are at (a·kinds + b)·count.
	sums := sumBlocks(ctx, s.length, kinds*kinds*count, func(from, to int, sums []float64) {
		for b := range kinds {
			for k, old := range s.vectors[b][:count] {
				for a := range kinds {
					if a != plain || b != plain {
						sums[(a*kinds+b)*count+k] += simd.Inner(s.vectors[a][m][from:to], old[from:])
					}
				}
			}
		}
	})
	for _, p := range pairs {
		a, b := p[0], p[1]
		for k := range count {
			s.inner[a][b].Set(m, k, sums[(a*kinds+b)*count+k])
			s.inner[a][b].Set(k, m, sums[(b*kinds+a)*count+k])
		}
	}
	s.size++
}

// A combination is a vector, as its weight on each stored one.
type combination [kinds][]float64

// combine sets each of dst to its combination, in one pass, and returns their norms.
func (s *familySpace) combine(ctx context.Context, dst [][]float64, of ...combination) []float64 {
	vectors := slices.Concat(s.vectors[plain][:s.size], s.vectors[atZero][:s.size], s.vectors[atOne][:s.size])
	var weights [][]float64
	for _, c := range of {
		weights = append(weights, slices.Concat(c[:]...))
	}
	norms := sumBlocks(ctx, s.length, len(of), func(from, to int, squares []float64) {
		for k := range of {
			simd.Combine(dst[k][from:to], weights[k], vectors, from)
			squares[k] += simd.Inner(dst[k][from:to], dst[k][from:to])
		}
	})
	for k, square := range norms {
		norms[k] = math.Sqrt(square)
	}
	return norms
}

// vector sets dst to the v with these coordinates.
func (s *familySpace) vector(dst, coordinates []float64) {
	simd.Combine(dst, coordinates, s.vectors[plain][:s.size], 0)
}

// shrink keeps the vectors with these coordinates.
func (s *familySpace) shrink(ctx context.Context, kept [][]float64) {
	for _, vectors := range s.vectors {
		recombine(ctx, vectors[:s.size], kept)
	}
	change := mat.NewDense(len(kept), s.size, slices.Concat(kept...))
	for _, p := range pairs {
		var smaller mat.Dense
		inner := s.inner[p[0]][p[1]]
		smaller.Product(change, inner.Slice(0, s.size, 0, s.size), change.T())
		inner.Copy(&smaller)
	}
	s.size = len(kept)
}

// products returns the inner products of Σ left[kind]·vectors[kind] with Σ right[kind]·vectors[kind].
// Left has no plain part.
func (s *familySpace) products(left, right [kinds]float64) *mat.Dense {
	total := mat.NewDense(s.size, s.size, nil)
	for i := range s.size {
		row := total.RawRowView(i)
		for _, p := range pairs {
			floats.AddScaled(row, left[p[0]]*right[p[1]], s.inner[p[0]][p[1]].RawRowView(i)[:s.size])
		}
		for k := range row {
			row[k] += left[atZero] * right[atOne] * s.inner[atOne][atZero].At(k, i)
		}
	}
	return total
}
