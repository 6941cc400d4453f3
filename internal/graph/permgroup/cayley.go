package permgroup

import (
	"context"
	"math"

	"pushsum/internal/base/progress"
)

// CayleyTable returns, for each element x in turn, the numbers of s·x for each
// s in steps. The identity is number 0, and the order must fit in an int32.
//
// An element is carry[i]·h with h in the next subgroup, and its number is
// i·|subgroup| + h's number. Since s·carry[i] = carry[j]·s′ with s′ in the
// subgroup, s maps block i onto block j just as s′ maps the subgroup onto
// itself. So the table fills by recursion with no hashing, and neighbours of
// nearby vertices lie near each other in memory.
func (g *Group) CayleyTable(ctx context.Context, steps []Perm) ([]int32, error) {
	t := tabulator{Group: g, sizes: make([]int, len(g.levels)+1), scratch: make([]Perm, len(g.levels)+1)}
	for depth := range t.sizes {
		t.sizes[depth] = int(g.orderFrom(depth))
		t.scratch[depth] = make(Perm, g.points)
	}
	for float64(t.sizes[t.smallDepth]) > math.Sqrt(g.Order()) {
		t.smallDepth++
	}
	t.smallRows = make([][]int32, t.sizes[t.smallDepth])
	table := make([]int32, t.sizes[0]*len(steps))
	bar := progress.StartIfLong("Building the Cayley graph", int64(len(steps)), float64(len(table)))
	defer bar.Done()
	for i, step := range steps {
		if t.fill(ctx, 0, step, table[i:], len(steps), 0); ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		bar.Add(1)
	}
	return table, nil
}

type tabulator struct {
	*Group
	sizes      []int
	scratch    []Perm
	smallDepth int       // the first subgroup whose whole multiplication table is cheap
	smallRows  [][]int32 // that table, filled on demand
}

// fill writes offset plus the number of s·x to every stride-th entry of out,
// for each x in the subgroup at depth. It gives up when ctx ends.
func (t *tabulator) fill(ctx context.Context, depth int, s Perm, out []int32, stride int, offset int32) {
	l, size := t.levels[depth], t.sizes[depth+1]
	for i, point := range l.orbit {
		if depth == 0 && ctx.Err() != nil {
			return
		}
		j := l.place[s[point]]
		block, blockOffset := out[i*size*stride:], offset+j*int32(size)
		if size == 1 {
			block[0] = blockOffset
			continue
		}
		inner := t.scratch[depth].compose(s, l.carry[i])
		inner.compose(l.carryBack[j], inner)
		if depth+1 != t.smallDepth {
			t.fill(ctx, depth+1, inner, block, stride, blockOffset)
			continue
		}
		for x, product := range t.smallRow(ctx, inner) {
			block[x*stride] = blockOffset + product
		}
	}
}

func (t *tabulator) smallRow(ctx context.Context, s Perm) []int32 {
	spare := t.scratch[len(t.levels)]
	copy(spare, s)
	index, _ := t.sift(t.smallDepth, spare)
	if t.smallRows[index] == nil {
		t.smallRows[index] = make([]int32, len(t.smallRows))
		t.fill(ctx, t.smallDepth, s, t.smallRows[index], 1, 0)
	}
	return t.smallRows[index]
}
