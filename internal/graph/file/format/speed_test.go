package format_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"pushsum/internal/graph/file"
	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/network"
)

// A largeGraph has edges in no order among a quarter as many vertices, which count from 1.
type largeGraph struct {
	n     int
	edges [][2]int
}

func newLargeGraph(edges int) largeGraph {
	random, g := rand.New(rand.NewPCG(1, 1)), largeGraph{n: edges / 4}
	for v := range g.n {
		for k := range 4 { // one jump from each of four ranges, so that no edge repeats
			g.edges = append(g.edges, [2]int{v + 1, (v+1+k*(g.n/9)+random.IntN(g.n/9))%g.n + 1})
		}
	}
	random.Shuffle(edges, func(i, j int) { g.edges[i], g.edges[j] = g.edges[j], g.edges[i] })
	return g
}

func byRows(before, node, between, edge, after string) func(largeGraph) string {
	return func(g largeGraph) string {
		data := []byte(strings.NewReplacer("$N", fmt.Sprint(g.n), "$M", fmt.Sprint(len(g.edges))).Replace(before))
		for v := 1; v <= g.n && node != ""; v++ {
			data = fmt.Appendf(data, node, v)
		}
		data = append(bytes.TrimSuffix(data, []byte(",")), between...)
		for _, e := range g.edges {
			data = fmt.Appendf(data, edge, e[0], e[1])
		}
		return string(bytes.TrimSuffix(data, []byte(","))) + after
	}
}

func byLists(metis bool) func(largeGraph) string {
	return func(g largeGraph) string {
		lists := make([][]byte, g.n+1)
		for v := range lists {
			if !metis {
				lists[v] = fmt.Append(nil, v)
			}
		}
		for _, e := range g.edges {
			lists[e[0]], lists[e[1]] = fmt.Append(lists[e[0]], " ", e[1]), fmt.Append(lists[e[1]], " ", e[0])
		}
		if lists[0] = nil; metis {
			lists[0] = fmt.Append(nil, g.n, len(g.edges))
		}
		return string(bytes.Join(lists, []byte("\n")))
	}
}

func asNPZ(g largeGraph) string {
	var rows, columns []int64
	var values []float64
	for _, e := range g.edges {
		rows, columns, values = append(rows, int64(e[0]-1)), append(columns, int64(e[1]-1)), append(values, 1)
	}
	return coo(int64(g.n), rows, columns, values...)
}

// BenchmarkRead takes files of two sizes from their bytes to a network.
func BenchmarkRead(b *testing.B) {
	for _, f := range []struct {
		name  string
		write func(largeGraph) string
	}{
		{"edges", byRows("", "", "", "%d %d\n", "")},
		{"csv", byRows("source,target,weight\n", "", "", "v%d,v%d,%[2]d.5\n", "")},
		{"adjlist", byLists(false)},
		{"metis", byLists(true)},
		{"npz", asNPZ},
		{"mtx", byRows("%%MatrixMarket matrix coordinate pattern symmetric\n$N $N $M\n", "", "", "%d %d\n", "")},
		{"dimacs", byRows("p edge $N $M\n", "", "", "e %d %d\n", "")},
		{"lg", byRows("$N,$M,u,g\n", "", "", "%d,%d\n", "")},
		{"pajek", byRows("*Vertices $N\n", "%d \"v%[1]d\"\n", "*Edges\n", "%d %d 1.5\n", "")},
		{"gml", byRows("graph [\n", "node [ id %d ]\n", "", "edge [ source %d target %d ]\n", "]")},
		{"graphml", byRows("<graphml><graph>", "<node id='%d'/>\n", "", "<edge source='%d' target='%d'/>\n", "</graph></graphml>")},
		{"gexf", byRows("<gexf><graph><nodes>", "<node id='%d'/>\n", "</nodes><edges>", "<edge source='%d' target='%d'/>\n", "</edges></graph></gexf>")},
		{"nodelink", byRows(`{"nodes":[`, `{"id":%d},`, `],"links":[`, `{"source":%d,"target":%d},`, "]}")},
	} {
		for _, edges := range []int{200_000, 2_000_000} {
			b.Run(fmt.Sprint(f.name, "/", edges), func(b *testing.B) {
				data := []byte(f.write(newLargeGraph(edges)))
				b.ReportAllocs()
				for b.Loop() {
					graphs, err := file.Parse(data, "", build.Options{})
					if err != nil {
						b.Fatal(err)
					}
					list, _ := graphs.Graph(1)
					list.Spec = f.name
					if _, err := network.FromEdges(list); err != nil || len(list.Edges) != edges {
						b.Fatalf("read %d edges: %v", len(list.Edges), err)
					}
				}
			})
		}
	}
}
