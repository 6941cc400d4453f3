package eigen

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/mat"
)

// A System is a matrix's eigenvalues, with left and right eigenvectors of norm 1 as columns.
type System struct {
	Values      []complex128
	Left, Right *mat.CDense
}

// Dense returns the System of a small matrix, or false if that is not finite or the iteration fails.
func Dense(a mat.Matrix) (System, bool) {
	var eigen mat.Eigen
	if norm := mat.Norm(a, 1); math.IsNaN(norm) || math.IsInf(norm, 0) || !eigen.Factorize(a, mat.EigenBoth) {
		return System{}, false
	}
	s := System{eigen.Values(nil), new(mat.CDense), new(mat.CDense)}
	eigen.LeftVectorsTo(s.Left)
	eigen.VectorsTo(s.Right)
	return s, true
}

// Overlap returns the inner product of the k-th left and right eigenvectors. One
// over its modulus is the eigenvalue's condition number.
func (s System) Overlap(k int) (sum complex128) {
	for i := range s.Values {
		sum += cmplx.Conj(s.Left.At(i, k)) * s.Right.At(i, k)
	}
	return sum
}
