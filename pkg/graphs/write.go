package graphs

import (
	"fmt"
	"io"

	"pushsum/internal/base/atomicfile"
	"pushsum/internal/base/printable"
	"pushsum/internal/graph/file"
	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/network"
)

// Write saves a graph in the format that the path's extension names. It
// creates the folder, and replaces any file that is there:
//
//	.edges .edgelist .txt  an edge list with spaces, and weights in a third column
//	.tsv                   the same with tabs
//	.csv                   the same with commas, under the header source,target
//	.g6 .s6 .d6            graph6, sparse6 and digraph6, which number the vertices
//	.graphml               GraphML
//
// A further .gz packs the file. A format that would lose a vertex, a direction
// or a weight is an error. None keeps the vertices' positions. The limits are those of [Read].
func Write(path string, g Graph) error {
	net, err := g.use()
	if err != nil {
		return err
	}
	if err := write(path, net); err != nil {
		return fmt.Errorf("graphs: cannot write %s to %s: %w", net.Label(), printable.Shorten(path), err)
	}
	return nil
}

func write(path string, net *network.Network) error {
	if net.N() > build.MaxVertices || edgeCount(net) > build.MaxEdges {
		return fmt.Errorf("it has %d vertices and %.10g edges, and the limits for a file are %d and %d",
			net.N(), edgeCount(net), build.MaxVertices, build.MaxEdges)
	}
	edges, err := net.Edges()
	if err != nil {
		return err
	}
	data, err := file.Encode(path, network.EdgeList{N: net.N(), Names: net.Names(), Edges: edges, Directed: net.Directed()})
	if err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// edgeCount returns the number of edges, or of arcs in a directed graph.
func edgeCount(net *network.Network) float64 {
	if net.Directed() {
		return net.Arcs()
	}
	return net.Arcs() / 2
}
