package adjacency

// LongestHops estimates the diameter of a strongly connected graph from below,
// by going three times to the vertex that is farthest from the last.
func (l *List) LongestHops() int {
	hops, queue := make([]int32, l.N), make([]int32, 0, l.N)
	longest, from := int32(0), int32(0)
	for range 3 {
		for v := range hops {
			hops[v] = -1
		}
		hops[from], queue = 0, append(queue[:0], from)
		for next := 0; next < len(queue); next++ {
			from = queue[next]
			for _, w := range l.Out(int(from)) {
				if hops[w] < 0 {
					hops[w], queue = hops[from]+1, append(queue, w)
				}
			}
		}
		longest = max(longest, hops[from])
	}
	return int(longest)
}
