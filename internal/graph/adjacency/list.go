// Package adjacency stores a graph's arcs compactly, grouped by sender.
package adjacency

import "slices"

// A List holds the arcs of a graph with no loops and no repeats. An undirected
// edge is two arcs. A List is shared, so nobody may change it.
type List struct {
	N      int
	Degree int       // the out-degree of every vertex, or 0 if they differ
	Start  []int32   // the arcs from v are Start[v] to Start[v+1]-1
	Target []int32   // where each arc leads
	Weight []float64 // each arc's weight, or nil if the graph has none
}

// Regular returns the list in which vertex v sends to table[v*degree:(v+1)*degree].
func Regular(degree int, table []int32) *List {
	n := len(table) / degree
	start := make([]int32, n+1)
	for v := range start {
		start[v] = int32(v * degree)
	}
	return &List{N: n, Degree: degree, Start: start, Target: table}
}

// FromPairs returns the list of these arcs on n vertices, which may repeat, and
// the arcs again, in order and each once.
func FromPairs(n int, pairs [][2]int32) (*List, [][2]int32) {
	SortPairs(pairs, n, func(p [2]int32) (int, int) { return int(p[0]), int(p[1]) })
	pairs = slices.Compact(pairs)
	l := &List{N: n, Start: make([]int32, n+1), Target: make([]int32, len(pairs))}
	for arc, p := range pairs {
		l.Start[p[0]+1]++
		l.Target[arc] = p[1]
	}
	for v := range n {
		l.Start[v+1] += l.Start[v]
	}
	return l, pairs
}

// AppendPairs appends the two ends of each arc.
func (l *List) AppendPairs(pairs [][2]int32) [][2]int32 {
	for v := range int32(l.N) {
		for _, to := range l.Out(int(v)) {
			pairs = append(pairs, [2]int32{v, to})
		}
	}
	return pairs
}

// Numbered returns the list with each arc's own number in place of where it leads.
func (l *List) Numbered() *List {
	numbered := *l
	numbered.Target = make([]int32, len(l.Target))
	for arc := range numbered.Target {
		numbered.Target[arc] = int32(arc)
	}
	return &numbered
}

// Out returns the vertices that v sends to.
func (l *List) Out(v int) []int32 { return l.Target[l.Start[v]:l.Start[v+1]] }

// OutDegree returns the number of arcs from v.
func (l *List) OutDegree(v int) int { return int(l.Start[v+1] - l.Start[v]) }

// MaxOutDegree returns the most arcs that leave one vertex.
func (l *List) MaxOutDegree() (most int) {
	for v := range l.N {
		most = max(most, l.OutDegree(v))
	}
	return most
}

// ArcWeight returns the weight of an arc, which is 1 in an unweighted graph.
func (l *List) ArcWeight(arc int32) float64 {
	if l.Weight == nil {
		return 1
	}
	return l.Weight[arc]
}

// Strength returns the total weight of the arcs from v.
func (l *List) Strength(v int) float64 {
	if l.Weight == nil {
		return float64(l.OutDegree(v))
	}
	total := 0.0
	for _, weight := range l.Weight[l.Start[v]:l.Start[v+1]] {
		total += weight
	}
	return total
}

// Probabilities returns, for each arc i → j, the entry p_ji of the
// column-stochastic matrix P.
func (l *List) Probabilities() []float64 {
	p := make([]float64, len(l.Target))
	for v := range l.N {
		strength := l.Strength(v)
		for arc := l.Start[v]; arc < l.Start[v+1]; arc++ {
			p[arc] = l.ArcWeight(arc) / strength
		}
	}
	return p
}

// Senders returns where each arc starts.
func (l *List) Senders() []int32 {
	senders := make([]int32, len(l.Target))
	for v := range int32(l.N) {
		for arc := l.Start[v]; arc < l.Start[v+1]; arc++ {
			senders[arc] = v
		}
	}
	return senders
}

// Between returns the weight of the arc from v to w, or 0 if there is none.
// Each vertex's targets must be in increasing order.
func (l *List) Between(v, w int) float64 {
	place, found := slices.BinarySearch(l.Out(v), int32(w))
	if !found {
		return 0
	}
	return l.ArcWeight(l.Start[v] + int32(place))
}

// Each calls visit with the ends of each arc, and its value.
func (l *List) Each(values []float64, visit func(from, to int32, value float64)) {
	for v := range int32(l.N) {
		for arc := l.Start[v]; arc < l.Start[v+1]; arc++ {
			visit(v, l.Target[arc], values[arc])
		}
	}
}
