package graphs

import (
	"reflect"
	"strconv"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/mat"

	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/file/table"
	"pushsum/internal/graph/network"
)

// FromGonum copies a gonum graph, with its directions and weights. Vertices
// are numbered in the order of their IDs, and named by their DOT IDs if they
// have any, or by IDs other than 0 to N−1. The spec lists the edges. The limits
// are those of [Read].
func FromGonum(g graph.Graph) Graph {
	if isNil(g) {
		return failf("FromGonum: the graph is nil")
	}
	list, err := build.FromGonum(g)
	return converted("FromGonum", list, err)
}

// FromMatrix returns the graph in which entry (i, j) is the weight of the arc
// from i to j, and 0 is no arc. A matrix that is exactly symmetric gives an
// undirected graph. The diagonal is dropped. The spec lists the edges. The
// limits are those of [Read].
func FromMatrix(adjacency mat.Matrix) Graph {
	if isNil(adjacency) {
		return failf("FromMatrix: the matrix is nil")
	}
	list, err := build.FromMatrix(adjacency)
	return converted("FromMatrix", list, err)
}

// FromFrame returns the graph with an edge for each row of a frame, such as
// [Graph.Edges] makes. It finds the columns as [Read] does under a header, and
// takes its options for edge lists: the graph is undirected unless "directed" is given.
// The spec lists the edges.
func FromFrame(edges dataframe.DataFrame, options ...string) Graph {
	if edges.Err != nil {
		return wrap(nil, edges.Err)
	}
	settled, err := build.ParseOptions(options)
	if err != nil {
		return failf("FromFrame: %w", err)
	}
	if edges.Nrow() > build.MaxEdges {
		return failf("FromFrame: the frame has %d rows, and the limit is %d", edges.Nrow(), build.MaxEdges)
	}
	names := edges.Names()
	list, err := table.FromCells(names, edges.Nrow(), func(row, column int) string {
		cell := edges.Elem(row, column)
		switch {
		case cell.IsNA():
			return ""
		case cell.Type() == series.Float: // String would keep six decimals
			return strconv.FormatFloat(cell.Float(), 'g', -1, 64)
		}
		return cell.String()
	}, settled)
	return converted("FromFrame", list, err)
}

func converted(caller string, list network.EdgeList, err error) Graph {
	if err != nil {
		return failf("%s: %w", caller, err)
	}
	return wrap(network.FromEdges(list))
}

func isNil(value any) bool {
	v := reflect.ValueOf(value)
	return !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil()
}
