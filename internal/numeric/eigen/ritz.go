package eigen

import (
	"cmp"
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

func newRitz(projected mat.Matrix) (ritz, bool) {
	system, ok := Dense(projected)
	if !ok {
		return ritz{}, false
	}
	values, right := system.Values, system.Right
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
	r.condition = 1 / cmplx.Abs(system.Overlap(order[0]))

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
