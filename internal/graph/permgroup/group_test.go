package permgroup

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"pushsum/internal/dev/testkit"
)

func TestOrderOfTheMathieuGroup(t *testing.T) {
	m12 := Generate([]Perm{
		{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 0, 11}, {0, 1, 6, 9, 5, 3, 10, 2, 8, 4, 7, 11}, {11, 10, 5, 7, 8, 2, 9, 3, 4, 6, 1, 0},
	})
	if m12.Order() != 95040 {
		t.Errorf("M₁₂ has order 95040, not %v", m12.Order())
	}
}

// Walking the table while multiplying permutations must give each vertex one element, and each element one vertex.
func TestTableIsTheCayleyGraph(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		identity := newLevel(rapid.IntRange(2, 7).Draw(t, "points"), 0).carry[0]
		steps := rapid.SliceOfN(rapid.Permutation(identity), 1, 3).Filter(func(steps []Perm) bool {
			return !slices.ContainsFunc(steps, Perm.IsIdentity)
		}).Draw(t, "steps")
		group := Generate(steps)
		table, err := group.CayleyTable(context.Background(), steps)
		if err != nil {
			t.Fatal(err)
		}
		elements, distinct := map[int32]Perm{0: identity}, map[string]bool{}
		for queue := []int32{0}; len(queue) > 0; queue = queue[1:] {
			v := queue[0]
			distinct[fmt.Sprint(elements[v])] = true
			for i, step := range steps {
				w, product := table[int(v)*len(steps)+i], make(Perm, len(step)).compose(step, elements[v])
				if known, seen := elements[w]; !seen {
					elements[w], queue = product, append(queue, w)
				} else if !slices.Equal(known, product) {
					t.Fatalf("vertex %d is both %v and %v", w, known, product)
				}
			}
		}
		if order := int(group.Order()); len(elements) != order || len(distinct) != order {
			t.Errorf("order %d, but %d vertices and %d elements", order, len(elements), len(distinct))
		}
	})
}
