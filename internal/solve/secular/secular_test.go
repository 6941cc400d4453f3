package secular

import (
	"fmt"
	"math/big"
	"testing"

	"pushsum/internal/dev/testkit"
	"pushsum/internal/graph/spectrum"
)

// exactHypercubeGap bisects the equation as the paper writes it, in 400-bit arithmetic.
func exactHypercubeGap(k int, c Coefficients, qTilde float64) float64 {
	number := func(x float64) *big.Float { return big.NewFloat(x).SetPrec(400) }
	product := func(factors ...*big.Float) *big.Float {
		result := number(1)
		for _, factor := range factors {
			result.Mul(result, factor)
		}
		return result
	}
	sum := func(a, b *big.Float) *big.Float { return number(0).Add(a, b) }
	q, u, alpha, beta := number(qTilde), number(c.U), number(-c.Alpha), number(c.Beta)
	spread := sum(number(c.Total), number(-c.Beta)) // r² − βc
	var poles, strengths []*big.Float
	low, high := number(0), number(2)
	for j := 1; j <= k; j++ {
		nu := number(0).Quo(number(float64(2*j)), number(float64(k)))
		weight := number(0).SetMantExp(number(0).SetInt(new(big.Int).Binomial(int64(k), int64(j))), -k)
		pole := sum(product(number(2), q, u, nu), product(alpha, q, q, u, nu, nu))
		b := product(nu, sum(product(sum(beta, alpha), nu), product(number(2), spread)))
		poles, strengths = append(poles, pole), append(strengths, product(q, q, u, weight, b))
		if pole.Cmp(high) < 0 {
			high = pole
		}
	}
	for range 250 {
		middle, value := product(sum(low, high), number(0.5)), number(-1)
		for j, pole := range poles {
			value.Add(value, number(0).Quo(strengths[j], number(0).Sub(pole, middle)))
		}
		if value.Sign() > 0 {
			high = middle
		} else {
			low = middle
		}
	}
	gap, _ := low.Float64()
	return gap
}

func TestLargestRootAgainstHighPrecision(t *testing.T) {
	for _, k := range []int{2, 7, 57} {
		n := 1 << k
		for _, c := range []Coefficients{
			{U: 1 / float64(n), Total: 1}, {U: 1, Alpha: 1, Total: 1}, {U: 1, Alpha: 1, Beta: 1, Total: 1},
			{U: 1e-9, Alpha: 1e-9, Beta: 1e-9, Total: 1}, {U: 0.3, Alpha: 0.25, Beta: 0.5, Total: 0.8},
		} {
			for _, qTilde := range []float64{1e-12, 0.3, 0.9, 0.98, 1 - 1e-13} {
				e := Equation{Measure: spectrum.Hamming(k, 2, n), N: n, Coefficients: c, QTilde: qTilde}
				testkit.Close(t, fmt.Sprint(k, c, qTilde), e.Largest().Gap, exactHypercubeGap(k, c, qTilde), 1e-13)
			}
		}
	}
}
