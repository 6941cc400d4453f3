// Package precise does a little dense linear algebra at any precision, for small
// problems whose answer float64 cannot hold on to.
package precise

import "math/big"

// An Arithmetic makes numbers of one precision. It owns scratch space, so it
// serves one goroutine.
type Arithmetic struct {
	bits         uint
	product, sum big.Float
}

// NewArithmetic returns the arithmetic with mantissas of this many bits.
func NewArithmetic(bits uint) *Arithmetic {
	a := &Arithmetic{bits: bits}
	a.product.SetPrec(bits)
	a.sum.SetPrec(bits)
	return a
}

// Product returns the product of finite factors, which is 1 if there are none.
func (a *Arithmetic) Product(factors ...float64) *big.Float {
	product := new(big.Float).SetPrec(a.bits).SetInt64(1)
	for _, factor := range factors {
		product.Mul(product, big.NewFloat(factor))
	}
	return product
}

// Times returns x·y.
func (a *Arithmetic) Times(x, y *big.Float) *big.Float {
	return new(big.Float).SetPrec(a.bits).Mul(x, y)
}

// Over returns x/y, for a y that is not 0.
func (a *Arithmetic) Over(x, y *big.Float) *big.Float {
	return new(big.Float).SetPrec(a.bits).Quo(x, y)
}

// AddProduct adds x·y to z.
func (a *Arithmetic) AddProduct(z, x, y *big.Float) {
	if x.Sign() != 0 && y.Sign() != 0 {
		z.Set(a.sum.Add(z, a.product.Mul(x, y))) // an Add onto its own operand would allocate
	}
}

// SubProduct takes x·y from z.
func (a *Arithmetic) SubProduct(z, x, y *big.Float) {
	if x.Sign() != 0 && y.Sign() != 0 {
		z.Set(a.sum.Sub(z, a.product.Mul(x, y)))
	}
}

// A Vector is a row of numbers, and a Matrix is a square of rows.
type (
	Vector []*big.Float
	Matrix []Vector
)

// Vector returns n zeros.
func (a *Arithmetic) Vector(n int) Vector {
	numbers, vector := make([]big.Float, n), make(Vector, n)
	for i := range vector {
		vector[i] = numbers[i].SetPrec(a.bits)
	}
	return vector
}

// Matrix returns n×n zeros.
func (a *Arithmetic) Matrix(n int) Matrix {
	m := make(Matrix, n)
	for i := range m {
		m[i] = a.Vector(n)
	}
	return m
}

// IsPositiveDefinite tests a symmetric matrix by its lower half, which it overwrites.
func (a *Arithmetic) IsPositiveDefinite(m Matrix) bool {
	for k := range m {
		if m[k][k].Sign() <= 0 {
			return false
		}
		for i := k + 1; i < len(m); i++ {
			multiple := a.Over(m[i][k], m[k][k])
			for j := k + 1; j <= i; j++ {
				a.SubProduct(m[i][j], multiple, m[j][k])
			}
		}
	}
	return true
}

func isLarger(x, y *big.Float) bool {
	return x.Sign() != 0 && (y.Sign() == 0 || x.MantExp(nil) > y.MantExp(nil))
}
