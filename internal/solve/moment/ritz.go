package moment

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A ritz is what a projection of G⁻¹ says of the eigenvalue of largest modulus.
type ritz struct {
	value     float64
	defect    float64     // the residual inside the subspace, which is 0 if the eigenvalue is real
	condition float64     // how much the eigenvalue magnifies a residual
	vectors   [][]float64 // real and imaginary parts of the eigenvectors, largest eigenvalue first
}

// eigensystem returns a matrix's eigenvalues, with left and right eigenvectors of norm 1.
func eigensystem(a mat.Matrix) (values []complex128, left, right *mat.CDense, ok bool) {
	var eigen mat.Eigen
	if norm := mat.Norm(a, 1); math.IsNaN(norm) || math.IsInf(norm, 0) || !eigen.Factorize(a, mat.EigenBoth) {
		return nil, nil, nil, false
	}
	left, right = new(mat.CDense), new(mat.CDense)
	eigen.LeftVectorsTo(left)
	eigen.VectorsTo(right)
	return eigen.Values(nil), left, right, true
}

// overlap returns the inner product of the k-th left and right eigenvectors.
func overlap(left, right *mat.CDense, k int) (sum complex128) {
	rows, _ := left.Dims()
	for i := range rows {
		sum += cmplx.Conj(left.At(i, k)) * right.At(i, k)
	}
	return sum
}

func newRitz(projected mat.Matrix) (ritz, bool) {
	values, left, right, ok := eigensystem(projected)
	if !ok {
		return ritz{}, false
	}
	m := len(values)
	order := make([]int, m)
	for k := range order {
		order[k] = k
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(cmplx.Abs(values[b]), cmplx.Abs(values[a])) })

	var r ritz
	for _, k := range order {
		vector := make([]float64, m)
		for i := range vector {
			vector[i] = real(right.At(i, k))
			if imag(values[k]) < 0 {
				vector[i] = imag(right.At(i, k))
			}
		}
		floats.Scale(1/floats.Norm(vector, 2), vector)
		r.vectors = append(r.vectors, vector)
	}
	r.condition = 1 / cmplx.Abs(overlap(left, right, order[0]))

	var image mat.VecDense
	best := mat.NewVecDense(m, r.vectors[0])
	image.MulVec(projected, best)
	r.value = mat.Dot(best, &image)
	image.AddScaledVec(&image, -r.value, best)
	r.defect = image.Norm(2)
	return r, true
}

// orthonormal returns an orthonormal basis of the vectors' span, in their order.
func orthonormal(vectors [][]float64) [][]float64 {
	var basis [][]float64
	for _, vector := range vectors {
		vector = slices.Clone(vector)
		for range 2 {
			for _, known := range basis {
				floats.AddScaled(vector, -floats.Dot(known, vector), known)
			}
		}
		if norm := floats.Norm(vector, 2); norm > 1e-14 {
			floats.Scale(1/norm, vector)
			basis = append(basis, vector)
		}
	}
	return basis
}
