package graphfile

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"pushsum/internal/network"
)

// FromMatrix reads entry (i, j) as the weight of an arc from i to j. A
// symmetric matrix gives an undirected graph.
func FromMatrix(matrix mat.Matrix) (network.EdgeList, error) {
	rows, columns := matrix.Dims()
	if rows != columns || rows == 0 {
		return network.EdgeList{}, fmt.Errorf("the matrix has %d rows and %d columns, but a graph's matrix is square and not empty", rows, columns)
	}
	if rows > MaxVertices {
		return network.EdgeList{}, errTooManyVertices
	}
	b := &builder{n: rows}
	var err error
	visit := func(i, j int, weight float64) {
		switch {
		case err != nil || weight == 0:
		case !isWeight(weight):
			err = fmt.Errorf("entry (%d, %d) is %v, %s", i, j, weight, weightRule)
		default:
			err = b.add(i, j, weight, true, 0)
		}
	}
	if sparse, ok := matrix.(mat.NonZeroDoer); ok {
		sparse.DoNonZero(visit)
	} else {
		for i := 0; i < rows && err == nil; i++ {
			for j := range columns {
				visit(i, j, matrix.At(i, j))
			}
		}
	}
	if err != nil {
		return network.EdgeList{}, err
	}
	b.foldIfSymmetric()
	return b.finish(0)
}

// foldIfSymmetric makes a matrix that equals its transpose an undirected graph.
func (b *builder) foldIfSymmetric() {
	var above, below []link
	for _, l := range b.links {
		if l.line = 0; math.IsNaN(l.weight) || b.options.Unweighted {
			l.weight = 1
		}
		switch {
		case l.weight == 0:
		case l.from < l.to:
			above = append(above, l)
		case l.from > l.to:
			l.from, l.to = l.to, l.from
			below = append(below, l)
		}
	}
	if len(above) != len(below) {
		return
	}
	for _, half := range [][]link{above, below} {
		slices.SortFunc(half, func(x, y link) int {
			if x.from != y.from {
				return int(x.from - y.from)
			}
			return int(x.to - y.to)
		})
	}
	if !slices.Equal(above, below) {
		return
	}
	b.links = slices.DeleteFunc(b.links, func(l link) bool { return l.from > l.to && (l.weight != 0 || b.options.Unweighted) })
	for i := range b.links {
		b.links[i].directed = false
	}
}
