package random

import (
	"fmt"
	"testing"
)

func TestCoinsAreFairAndIndependent(t *testing.T) {
	const tosses = 40_000
	for _, n := range []int{1, 64, 131} {
		for _, p := range []float64{5e-324, 1e-30, 0.003, 0.039, skipBelow, 0.3, 0.5, 0.99, 1} {
			coins, source := NewCoins(n, p), New("test", n, 0)
			buffer, counts, pairs := make([]int32, coins.Room()), make([]int, n), 0
			for range tosses {
				heads := coins.Toss(source, buffer)
				for i, coin := range heads {
					counts[coin]++
					if i > 0 && coin <= heads[i-1] {
						t.Fatalf("heads %v are out of order", heads)
					}
					if i > 0 && coin%2 == 1 && heads[i-1] == coin-1 {
						pairs++
					}
				}
			}
			for coin, count := range counts {
				checkCount(t, fmt.Sprintf("coin %d of %d at %v", coin, n, p), count, tosses, p)
			}
			checkCount(t, fmt.Sprintf("a pair of %d at %v", n, p), pairs, tosses*(n/2), p*p)
		}
	}
}

func TestTossOutgrowsItsBuffer(t *testing.T) {
	if heads := NewCoins(200, 1).Toss(New("test", 1, 0), nil); len(heads) != 200 {
		t.Errorf("got %d heads, want 200", len(heads))
	}
}
