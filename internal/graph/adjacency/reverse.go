package adjacency

// NoArc stands where the number of an arc would.
const NoArc = -1

// Reverses returns the number of each arc's reverse, or NoArc where it has none.
func (l *List) Reverses() []int32 {
	type arc struct{ low, high, number int32 }
	arcs := make([]arc, len(l.Target))
	for a, v := range l.Senders() {
		arcs[a] = arc{min(v, l.Target[a]), max(v, l.Target[a]), int32(a)}
	}
	SortPairs(arcs, l.N, func(a arc) (int, int) { return int(a.low), int(a.high) })
	reverses := make([]int32, len(arcs))
	for i, a := range arcs {
		reverses[a.number] = NoArc
		if i > 0 && arcs[i-1].low == a.low && arcs[i-1].high == a.high {
			reverses[a.number], reverses[arcs[i-1].number] = arcs[i-1].number, a.number
		}
	}
	return reverses
}

// OneWay returns the first arc that has no reverse of equal weight, or NoArc if
// the graph is undirected in all but name. It takes the list's Reverses.
func (l *List) OneWay(reverses []int32) int32 {
	for arc, back := range reverses {
		if back == NoArc || l.ArcWeight(back) != l.ArcWeight(int32(arc)) {
			return int32(arc)
		}
	}
	return NoArc
}
