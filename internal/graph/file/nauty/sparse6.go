package nauty

import (
	"cmp"
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/network"
)

// sparse6 is a stream of pairs: a bit that moves the current vertex on by
// one, and a vertex, which is either a neighbour or a later vertex to jump to.

func decodeSparse6(n int, data string, add func(from, to int) error) error {
	if n == 0 {
		return nil
	}
	width := bits.Len(uint(n - 1))
	bit := func(i int) int { return int(data[i/6]-sixBitZero) >> (5 - i%6) & 1 }
	current := 0
	for i := 0; i+width < 6*len(data); i += width + 1 {
		current += bit(i)
		other := 0
		for j := range width {
			other = other<<1 | bit(i+1+j)
		}
		switch {
		case current >= n || other >= n:
			if len(data)-i/6 > 2 { // padding runs off the end in this way, but is shorter
				return fmt.Errorf("the edges go on past the last of the %d vertices", n)
			}
			return nil
		case other > current:
			current = other
		default:
			if err := add(other, current); err != nil {
				return err
			}
		}
	}
	return nil
}

// A bitWriter appends bits to a line, six to a byte.
type bitWriter struct {
	line []byte
	free int // bits left in the last byte
}

func (w *bitWriter) write(value, width int) {
	for width--; width >= 0; width-- {
		if w.free == 0 {
			w.line, w.free = append(w.line, sixBitZero), 6
		}
		w.free--
		w.line[len(w.line)-1] += byte(value>>width&1) << w.free
	}
}

// EncodeSparse6 writes an undirected graph without weights.
func EncodeSparse6(list network.EdgeList) ([]byte, error) {
	if list.Directed {
		return nil, errors.New("sparse6 cannot hold a directed graph; use .d6, .graphml or .edges")
	}
	if build.IsWeighted(list) {
		return nil, errWeightsLost
	}
	edges := slices.Clone(list.Edges)
	for i, e := range edges {
		edges[i].From, edges[i].To = min(e.From, e.To), max(e.From, e.To)
	}
	slices.SortFunc(edges, func(a, b network.Edge) int { return cmp.Or(a.To-b.To, a.From-b.From) })
	width := bits.Len(uint(list.N - 1))
	w := bitWriter{line: appendOrder([]byte{':'}, list.N)}
	current := 0
	for _, e := range edges {
		step := e.To - current
		if step > 1 {
			w.write(1<<width|e.To, width+1)
			step = 0
		}
		w.write(step<<width|e.From, width+1)
		current = e.To
	}
	// Here a padding of ones alone would read as a loop at the last vertex.
	if list.N == 1<<width && current == list.N-2 && w.free > width {
		w.write(0, 1)
	}
	w.write(63, w.free)
	return append(w.line, '\n'), nil
}
