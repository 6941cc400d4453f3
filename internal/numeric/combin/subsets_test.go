package combin

import (
	"math/big"
	"testing"
)

func TestBinomialMatchesBigIntegers(t *testing.T) {
	for n := range 80 {
		for k := range n + 1 {
			want := new(big.Int).Binomial(int64(n), int64(k))
			if got, fits := Binomial(n, k); fits != want.IsInt64() || fits && int64(got) != want.Int64() {
				t.Errorf("C(%d, %d): got %d, %v; want %v", n, k, got, fits, want)
			}
		}
	}
}

func TestSubsetsComeInTheOrderOfTheirRanks(t *testing.T) {
	ranker, place := NewRanker(9, 4), int32(0)
	for subset := range Subsets(9, 4) {
		if rank := ranker.Rank(subset); rank != place {
			t.Errorf("%v has rank %d at place %d", subset, rank, place)
		}
		place++
	}
	if place != 126 {
		t.Errorf("%d subsets, want 126", place)
	}
}
