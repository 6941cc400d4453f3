package adjacency

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSortPairsAgreesWithAStableSort(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, n := range []int{1, 2, 255, 256, 257, 511, 512, 513, 70_000} {
		for _, size := range []int{0, 255, 256, 3000} {
			items := make([][3]int, size)
			for i := range items {
				items[i] = [3]int{n - 1 - random.IntN(n), random.IntN(n), i}
			}
			want := slices.Clone(items)
			slices.SortStableFunc(want, func(a, b [3]int) int { return cmp.Or(a[0]-b[0], a[1]-b[1]) })
			if SortPairs(items, n, func(item [3]int) (int, int) { return item[0], item[1] }); !slices.Equal(items, want) {
				t.Errorf("%d pairs of %d vertices are out of order", size, n)
			}
		}
	}
}
