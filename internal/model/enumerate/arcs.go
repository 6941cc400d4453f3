package enumerate

import (
	"slices"

	"pushsum/internal/model/law"
	"pushsum/internal/model/rule"
)

// An arcTable numbers the routes that messages take: first the graph's arcs, in
// increasing order, and then any others as they turn up.
type arcTable struct {
	start, targets []int32
	others         map[[2]int32]int32
	all            []law.Arc
}

func newArcTable(st *rule.Stage) *arcTable {
	t := &arcTable{start: st.Arcs.Start, targets: st.Sorted(), others: map[[2]int32]int32{}, all: make([]law.Arc, len(st.Arcs.Target))}
	for v := range int32(st.Arcs.N) {
		for a := t.start[v]; a < t.start[v+1]; a++ {
			t.all[a] = law.Arc{From: v, To: t.targets[a]}
		}
	}
	return t
}

func (t *arcTable) number(from, to int32) int32 {
	if place, found := slices.BinarySearch(t.targets[t.start[from]:t.start[from+1]], to); found {
		return t.start[from] + int32(place)
	}
	number, known := t.others[[2]int32{from, to}]
	if !known {
		number = int32(len(t.all))
		t.others[[2]int32{from, to}], t.all = number, append(t.all, law.Arc{From: from, To: to})
	}
	return number
}
