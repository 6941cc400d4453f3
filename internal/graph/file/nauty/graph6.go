package nauty

import (
	"errors"
	"fmt"
	"math/bits"

	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/network"
)

// decodeGraph6 reads an adjacency matrix: for graph6 its upper triangle by
// columns, and for digraph6 all of it by rows.
func decodeGraph6(n int, data string, directed bool, add func(from, to int) error) error {
	edges := 0
	for _, c := range []byte(data) {
		edges += bits.OnesCount8(c - sixBitZero)
	}
	if edges > build.MaxEdges {
		return build.ErrTooManyEdges
	}
	column, columnStart := 1, 0
	for i, c := range []byte(data) {
		for set := c - sixBitZero; set != 0; {
			top := bits.Len8(set) - 1
			set &^= 1 << top
			bit := 6*i + 5 - top
			from, to := bit/n, bit%n
			if !directed {
				for ; bit >= columnStart+column; column++ {
					columnStart += column
				}
				from, to = bit-columnStart, column
			}
			if err := add(from, to); err != nil {
				return err
			}
		}
	}
	return nil
}

// EncodeGraph6 writes an undirected graph without weights.
func EncodeGraph6(list network.EdgeList) ([]byte, error) {
	if list.Directed {
		return nil, errors.New("graph6 cannot hold a directed graph; use .d6, .graphml or .edges")
	}
	return encodeMatrix(nil, 0, list, func(e network.Edge) int {
		low, high := min(e.From, e.To), max(e.From, e.To)
		return high*(high-1)/2 + low
	})
}

// EncodeDigraph6 writes a directed graph without weights.
func EncodeDigraph6(list network.EdgeList) ([]byte, error) {
	if !list.Directed {
		return nil, errors.New("digraph6 is for directed graphs; use .g6 or .s6")
	}
	return encodeMatrix([]byte{'&'}, '&', list, func(e network.Edge) int { return e.From*list.N + e.To })
}

func encodeMatrix(line []byte, kind byte, list network.EdgeList, bitOf func(network.Edge) int) ([]byte, error) {
	if build.IsWeighted(list) {
		return nil, errWeightsLost
	}
	size := matrixBytes(kind, int64(list.N))
	if size > build.MaxBytes-16 {
		return nil, fmt.Errorf("a matrix of %d vertices would pass the limit of %d MiB; use .s6 or .edges", list.N, build.MaxBytes>>20)
	}
	line = appendOrder(line, list.N)
	start := len(line)
	line = append(line, make([]byte, size+1)...)
	for _, e := range list.Edges {
		bit := bitOf(e)
		line[start+bit/6] |= 1 << (5 - bit%6)
	}
	for i := start; i < len(line); i++ {
		line[i] += sixBitZero
	}
	line[len(line)-1] = '\n'
	return line, nil
}

var errWeightsLost = errors.New("this format cannot hold weights; use .graphml or .edges")
