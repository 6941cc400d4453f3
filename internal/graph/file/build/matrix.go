package build

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"pushsum/internal/graph/adjacency"
	"pushsum/internal/graph/network"
)

// FromMatrix reads entry (i, j) as the weight of an arc from i to j. A
// symmetric matrix gives an undirected graph.
func FromMatrix(matrix mat.Matrix) (network.EdgeList, error) {
	rows, columns := matrix.Dims()
	if rows != columns || rows == 0 {
		return network.EdgeList{}, fmt.Errorf("the matrix has %d rows and %d columns, but a graph's matrix is square and not empty", rows, columns)
	}
	if rows > MaxVertices {
		return network.EdgeList{}, ErrTooManyVertices
	}
	b := &Builder{N: rows}
	var err error
	visit := func(i, j int, weight float64) {
		switch {
		case err != nil || weight == 0:
		case !isWeight(weight):
			err = fmt.Errorf("entry (%d, %d) is %v, %s", i, j, weight, weightRule)
		default:
			err = b.Add(i, j, weight, true, 0)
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
	b.FoldIfSymmetric()
	return b.Finish(0)
}

// FoldIfSymmetric makes a matrix that equals its transpose an undirected graph.
func (b *Builder) FoldIfSymmetric() {
	var above, below []Link
	for _, l := range b.Links {
		if l.line = 0; math.IsNaN(l.weight) || b.Options.Unweighted {
			l.weight = 1
		}
		switch {
		case l.weight == 0:
		case l.From < l.To:
			above = append(above, l)
		case l.From > l.To:
			l.From, l.To = l.To, l.From
			below = append(below, l)
		}
	}
	if len(above) != len(below) {
		return
	}
	for _, half := range [][]Link{above, below} {
		adjacency.SortPairs(half, b.N, Link.ends)
	}
	if !slices.Equal(above, below) {
		return
	}
	b.Links = slices.DeleteFunc(b.Links, func(l Link) bool { return l.From > l.To && (l.weight != 0 || b.Options.Unweighted) })
	for i := range b.Links {
		b.Links[i].Directed = false
	}
}
