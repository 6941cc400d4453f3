package protocol

import (
	"fmt"
	"math/big"
	"testing"

	"pushsum/internal/dev/testkit"
)

// definedMoments returns u, β and r² from the sums that define them, in 200 bits.
func definedMoments(d int, rho float64) (u, beta, r2 float64) {
	number := func(value float64) *big.Float { return big.NewFloat(value).SetPrec(200) }
	tails := number(1)
	tails.Sub(tails, number(rho))
	odds, chance := new(big.Float).Quo(number(rho), tails), number(1)
	for square, power := new(big.Float).Set(tails), d; power > 0; power /= 2 {
		if power%2 == 1 {
			chance.Mul(chance, square)
		}
		square.Mul(square, square)
	}
	sends, pairs, squares := number(0), number(0), number(0)
	for m := 1.0; m <= min(float64(d), 3*float64(d)*rho+200); m++ {
		chance.Mul(chance, odds).Mul(chance, number(float64(d)-m+1)).Quo(chance, number(m))
		each := new(big.Float).Quo(chance, number(m))
		sends.Add(sends, chance)
		squares.Add(squares, each)
		pairs.Add(pairs, each.Mul(each, number(m-1)))
	}
	u, _ = sends.Float64()
	beta, _ = pairs.Mul(pairs, number(float64(d))).Quo(pairs, number(float64(d-1))).Quo(pairs, sends).Float64()
	r2, _ = squares.Quo(squares, sends).Float64()
	return u, beta, r2
}

func TestBernoulliMomentsKeepTheirDigits(t *testing.T) {
	for _, d := range []int{2, 3, 57, 199, 201, 399, 400, 5000, 1e9, 1e15} {
		for _, rho := range []float64{1e-300, 1e-20, 1e-13, 1e-9, 1.99e-7, 2.01e-7, 1e-5, 0.01, 0.5, 0.99, 1 - 1e-15} {
			if float64(d)*rho > 2e4 {
				continue
			}
			got, what := bernoulli{rho: rho}.moments(0, d), fmt.Sprintf(" at d = %d, ρ = %v", d, rho)
			u, beta, r2 := definedMoments(d, rho)
			testkit.Close(t, "u"+what, got.U, u, 2e-15)
			testkit.Close(t, "β"+what, got.Beta, beta, 2e-15)
			testkit.Close(t, "r²"+what, got.R2, r2, 2e-15)
		}
	}
}

func TestBernoulliMomentsAtTheEdges(t *testing.T) {
	all := bernoulli{rho: 1}.moments(0, 1e9)
	if all.U != 1 || all.Beta != 1 || all.R2 != 1e-9 || all.Total != 1 {
		t.Errorf("ρ = 1 gives %+v", all)
	}
	if single := (bernoulli{rho: 0.3}).moments(0, 1); single.U != 0.3 || single.Beta != 0 || single.R2 != 1 {
		t.Errorf("d = 1 gives %+v", single)
	}
	// E 1/M = (1 + Var M/(E M)² + …)/E M.
	testkit.Close(t, "r² at d = 1e9", bernoulli{rho: 0.5}.moments(0, 1e9).R2, 2e-9*(1+1e-9), 1e-15)
	testkit.Close(t, "r² at the least ρ", bernoulli{rho: 5e-324}.moments(0, 4).R2, 1, 0)
}
