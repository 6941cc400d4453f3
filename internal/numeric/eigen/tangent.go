package eigen

import (
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"
)

// A tangent is what a familySpace says of the least eigenvalue θ of G(x), and of how
// it moves with x. As in a subspace, G⁻¹ is projected on the images w = G(x)·v. Its
// coordinates are in an orthonormal basis of those.
type tangent struct {
	ritz
	x, theta, dTheta float64
	slope, bend      float64           // the height x·θ has these two derivatives, over itself
	turn             []float64         // the derivative of the eigenvector
	symmetric        bool              // whether G(x) is self-adjoint on the subspace
	root             blas64.Triangular // the Cholesky factor of the images' inner products
}

// tangentAt reports false if the images at x are not independent, or θ is not simple.
func (s *familySpace) tangentAt(x float64) (*tangent, bool) {
	m, image := s.size, [kinds]float64{atZero: 1 - x, atOne: x}
	gram := s.products(image, image).RawMatrix()
	root, ok := lapack64.Potrf(blas64.Symmetric{Uplo: blas.Upper, N: m, Stride: m, Data: gram.Data})
	if !ok {
		return nil, false
	}
	project := func(right [kinds]float64) *mat.Dense {
		p := s.products(image, right)
		blas64.Trsm(blas.Left, blas.Trans, 1, root, p.RawMatrix())
		blas64.Trsm(blas.Right, blas.NoTrans, 1, root, p.RawMatrix())
		return p
	}
	inverse, change := project([kinds]float64{plain: 1}), project([kinds]float64{atZero: -1, atOne: 1})
	r, ok := newRitz(inverse)
	if !ok {
		return nil, false
	}
	t := &tangent{ritz: r, x: x, theta: 1 / r.value, root: root}
	// A few dimensions can be symmetric by chance, and one always is.
	t.symmetric = m > 3 && mat.EqualApprox(inverse, inverse.T(), 1e-7*r.value)
	return t, t.differentiate(inverse, change)
}

// differentiate takes derivatives of (I + d·change − θ·inverse)·c = 0 at d = 0. The first
// and the second have the same matrix, bordered so that it gives those of both c and θ.
func (t *tangent) differentiate(inverse, change *mat.Dense) bool {
	c := t.vectors[0]
	m := len(c)
	bordered := mat.NewDense(m+1, m+1, nil)
	for i := range m {
		row := bordered.RawRowView(i)
		floats.ScaleTo(row[:m], -t.theta, inverse.RawRowView(i))
		row[i]++
		row[m] = floats.Dot(row[:m], c) - c[i] // −θ·inverse·c
	}
	copy(bordered.RawRowView(m), c)
	pivots := make([]int, m+1)
	if !lapack64.Getrf(bordered.RawMatrix(), pivots) {
		return false
	}
	solve := func(times, dTheta float64, y []float64) (dc []float64, next float64) {
		side := make([]float64, m+1)
		for i := range m {
			side[i] = times * (dTheta*floats.Dot(inverse.RawRowView(i), y) - floats.Dot(change.RawRowView(i), y))
		}
		lapack64.Getrs(blas.NoTrans, bordered.RawMatrix(), blas64.General{Rows: m + 1, Cols: 1, Stride: 1, Data: side}, pivots)
		return side[:m], side[m] * t.theta
	}
	t.turn, t.dTheta = solve(1, 0, c)
	_, second := solve(2, t.dTheta, t.turn)
	t.slope, t.bend = 1/t.x+t.dTheta/t.theta, (2*t.dTheta/t.x+second)/t.theta
	return true
}

// stored turns coordinates into those of the stored vectors.
func (t *tangent) stored(c []float64) []float64 {
	c = slices.Clone(c)
	blas64.Trsv(blas.NoTrans, t.root, blas64.Vector{N: len(c), Inc: 1, Data: c})
	return c
}

// fromStored undoes stored, for coordinates from before the last vectors were added too.
func (t *tangent) fromStored(c []float64) []float64 {
	c = append(slices.Clone(c), make([]float64, t.root.N-len(c))...)
	blas64.Trmv(blas.NoTrans, t.root, blas64.Vector{N: len(c), Inc: 1, Data: c})
	return c
}

// residuals returns (G(x) − θ)·y for the eigenvector y, and its derivative.
func (t *tangent) residuals() (own, derivative combination) {
	c, turn := t.stored(t.vectors[0]), t.stored(t.turn)
	factor := [kinds]float64{plain: -t.theta, atZero: 1 - t.x, atOne: t.x}
	dFactor := [kinds]float64{plain: -t.dTheta, atZero: -1, atOne: 1}
	for kind := range kinds {
		for k := range c {
			own[kind] = append(own[kind], factor[kind]*c[k])
			derivative[kind] = append(derivative[kind], factor[kind]*turn[k]+dFactor[kind]*c[k])
		}
	}
	return own, derivative
}
