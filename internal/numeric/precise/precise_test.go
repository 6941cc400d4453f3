package precise

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"pushsum/internal/dev/testkit"
)

func (a *Arithmetic) from(m mat.Matrix) Matrix {
	n, _ := m.Dims()
	matrix := a.Matrix(n)
	for i := range n {
		for j := range n {
			matrix[i][j].SetFloat64(m.At(i, j))
		}
	}
	return matrix
}

func sparseRandom(random *rand.Rand, n int) *mat.Dense {
	m := mat.NewDense(n, n, nil)
	m.Apply(func(int, int, float64) float64 { return float64(random.IntN(2) * (random.IntN(9) - 4)) }, m)
	return m
}

func TestShiftedSolvesLeaveNoResidual(t *testing.T) {
	a, random := NewArithmetic(256), rand.New(rand.NewPCG(1, 2))
	for trial := range 60 {
		n := 1 + trial%12
		m, b := sparseRandom(random, n), a.from(sparseRandom(random, n))[0]
		shifted, _ := a.NewShifted(t.Context(), a.from(m), b, func() {})
		for _, shift := range []float64{0.3, -1.7} {
			x, ok := shifted.Solve(shift)
			if !ok {
				t.Fatalf("%v is taken for an eigenvalue of\n%v", shift, mat.Formatted(m))
			}
			for i, row := range a.from(m) {
				residual := a.Times(b[i], a.Product())
				a.AddProduct(residual, a.Product(shift), x[i])
				for j := range row {
					a.SubProduct(residual, row[j], x[j])
				}
				value, _ := residual.Float64()
				testkit.Near(t, "residual", value, 0, 1e-60)
			}
		}
	}
	singular, _ := a.NewShifted(t.Context(), a.from(mat.NewDense(2, 2, []float64{2, 1, 1, 2})), a.Vector(2), func() {})
	if _, ok := singular.Solve(3); ok {
		t.Error("a singular system was solved")
	}
}

func TestPositiveDefiniteAgreesWithCholesky(t *testing.T) {
	a, random, seen := NewArithmetic(128), rand.New(rand.NewPCG(3, 4)), map[bool]int{}
	for trial := range 100 {
		n := 1 + trial%6
		var m mat.SymDense
		m.SymOuterK(1, sparseRandom(random, n))
		for i := range n {
			m.SetSym(i, i, m.At(i, i)-0.37)
		}
		want := new(mat.Cholesky).Factorize(&m)
		if seen[want]++; a.IsPositiveDefinite(a.from(&m)) != want {
			t.Errorf("want %v for\n%v", want, mat.Formatted(&m))
		}
	}
	if seen[true] < 10 || seen[false] < 10 {
		t.Errorf("the cases are one-sided: %v", seen)
	}
}
