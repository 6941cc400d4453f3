package graphs

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"pushsum/internal/graph/network"
	"pushsum/internal/graph/spectrum"
)

func init() { registerInts("paley:Q", func(v []int) Graph { return Paley(v[0]) }) }

// Paley returns "paley:Q", in which i and j are joined when i − j is a square
// modulo q. The order q must be a prime that leaves 1 when divided by 4.
// Paley(5) is the 5-cycle.
func Paley(q int) Graph {
	if q%4 != 1 || !big.NewInt(int64(q)).ProbablyPrime(0) { // exact below 2⁶⁴
		return failf("paley:%d: the order must be a prime that leaves 1 when divided by 4, such as 5, 13, 17 or 29", q)
	}
	return fromFamily(network.Family{
		Spec: fmt.Sprintf("paley:%d", q), N: q, Degree: q / 2, EdgeTransitive: true,
		Spectrum: func(context.Context) (spectrum.Measure, error) { return spectrum.Paley(q), nil },
		Table: func(context.Context) ([]int32, error) {
			squares := make([]int, q/2)
			for i := range squares {
				squares[i] = (i + 1) * (i + 1) % q
			}
			slices.Sort(squares)
			return circulantTable(q, squares), nil
		},
	})
}
