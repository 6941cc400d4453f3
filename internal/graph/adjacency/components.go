package adjacency

import (
	"cmp"
	"slices"
)

// Components returns the strongly connected components, largest first and
// then by least vertex, each in increasing order.
//
// This is Tarjan's algorithm with an explicit stack, on the compact list:
// gonum's version recurses and keeps maps, which millions of vertices cannot afford.
func (l *List) Components() [][]int32 {
	type call struct{ vertex, nextArc int32 }
	const assigned = int32(1<<31 - 1)
	var (
		order      = make([]int32, l.N) // 0 until a vertex is reached
		lowest     = make([]int32, l.N)
		open       []int32
		calls      []call
		components [][]int32
		reached    int32
	)
	enter := func(v int32) {
		reached++
		order[v], lowest[v] = reached, reached
		open = append(open, v)
		calls = append(calls, call{v, l.Start[v]})
	}
	for root := range int32(l.N) {
		if order[root] == 0 {
			enter(root)
		}
		for len(calls) > 0 {
			top := &calls[len(calls)-1]
			v := top.vertex
			if top.nextArc < l.Start[v+1] {
				w := l.Target[top.nextArc]
				top.nextArc++
				if order[w] == 0 {
					enter(w)
				} else {
					lowest[v] = min(lowest[v], order[w])
				}
				continue
			}
			calls = calls[:len(calls)-1]
			if lowest[v] < order[v] {
				parent := calls[len(calls)-1].vertex
				lowest[parent] = min(lowest[parent], lowest[v])
				continue
			}
			first := len(open) - 1
			for open[first] != v {
				first--
			}
			component := slices.Sorted(slices.Values(open[first:]))
			for _, w := range component {
				order[w] = assigned
			}
			open = open[:first]
			components = append(components, component)
		}
	}
	slices.SortFunc(components, func(a, b []int32) int {
		return cmp.Or(cmp.Compare(len(b), len(a)), cmp.Compare(a[0], b[0]))
	})
	return components
}
