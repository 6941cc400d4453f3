package graphs_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/dev/pyenv"
	"pushsum/internal/dev/testkit"
	"pushsum/pkg/graphs"
)

// writeTables has NumPy, pandas and NetworkX save random graphs in each layout, beside a GraphML copy.
const writeTables = `
import os, sys
import networkx as nx, numpy as np, pandas as pd

os.chdir(sys.argv[1])
random = np.random.default_rng(1)
for trial, n in enumerate([4, 5, 9, 40] * 2):
    directed = trial >= 4
    g = nx.gnp_random_graph(n, 0.4, seed=trial, directed=directed)
    nx.add_cycle(g, range(n))
    named = {v: f"site{v}" for v in g}

    def case(name, graph, write, option=""):
        path = f"{trial}-{name}"
        write(path)
        nx.write_graphml(graph, path + ".graphml")
        print(path, option)

    arcs = "directed" * directed
    case("a.adjlist", g, lambda path: nx.write_adjlist(g, path), arcs)
    case("b.txt", nx.relabel_nodes(g, named), lambda path: nx.write_adjlist(nx.relabel_nodes(g, named), path, delimiter=","), arcs)
    case("c.csv", g, nx.to_pandas_adjacency(g).astype(bool).to_csv)
    for _, _, data in g.edges(data=True):
        data["weight"] = float(random.integers(1, 99)) / 8
    a, frame = nx.to_numpy_array(g) + np.eye(n), nx.to_pandas_adjacency(nx.relabel_nodes(g, named))
    case("d.txt", g, lambda path: np.savetxt(path, a))
    case("e.csv.gz", g, lambda path: np.savetxt(path, a, delimiter=",", fmt="%g", header="mixing"))
    case("f.csv", g, pd.DataFrame(a).to_csv)
    case("g.csv", g, lambda path: pd.DataFrame(a).to_csv(path, index=False))
    case("h.csv", nx.relabel_nodes(g, named), lambda path: frame.iloc[:, ::-1].to_csv(path, sep=";", decimal=","))
    case("i.txt", nx.relabel_nodes(g, named), lambda path: frame.to_string(path))

    points = random.random((n, 3 if directed else 2)) * 100
    field = nx.Graph(nx.random_geometric_graph(n, 60, pos=dict(enumerate(points))).edges)
    field.add_nodes_from(range(n))
    case("j.csv", field, pd.DataFrame(points, columns=list("xyz")[: points.shape[1]]).to_csv, "range:60")
`

func TestTablesThatPythonWrites(t *testing.T) {
	folder := t.TempDir()
	cases := strings.Split(strings.TrimSpace(pyenv.Run(t, writeTables, folder)), "\n")
	if len(cases) != 80 {
		t.Fatalf("Python wrote %d files, want 80", len(cases))
	}
	for _, line := range cases {
		words := strings.Fields(line)
		path := filepath.Join(folder, words[0])
		g := graphs.Read(path, words[1:]...)
		if g.Err() != nil {
			t.Error(g.Err())
			continue
		}
		checkSameEdges(t, g, graphs.Read(path+".graphml"))
	}
}

func TestSpecHoldsTheOptionsOfOtherLayouts(t *testing.T) {
	t.Chdir(t.TempDir())
	saveText(t, "a", "kind\tp\tq\tlength\nlink\t1\t2\t2\nlink\t2\t3\t4\nnoise\t3\t-90\t1\n")
	saveText(t, "b", "0/0\n3/4\n3/10\n")
	for _, c := range []struct {
		path, spec, same string
		options          []string
	}{
		{"a", "file:a+format:edgelist+separator:tab+directed+reversed+rows:link+inverse:4", "arcs:3:1-0*0.5,2-1*0.25",
			[]string{"inverse", "weight:4", "rows:link", "reversed", "directed", "separator:\t", "format:EdgeList"}},
		{"b", "file:b+separator:%2F+coordinates:2,1+range:5e%2B0", "edges:3:0-1", []string{"range:5e+0", "separator:/", "coordinates:2,1"}},
	} {
		if g := graphs.Read(c.path, c.options...); g.String() != c.spec {
			t.Errorf("the spec is %s, want %s", g, c.spec)
		}
		copied, err := graphs.Parse(c.spec).Gonum()
		if got := graphs.FromGonum(copied).String(); err != nil || got != c.same {
			t.Errorf("%s is %s, %v; want %s", c.spec, got, err, c.same)
		}
	}
}

func TestFramesOfOtherThingsAreNoEdges(t *testing.T) {
	frame := func(csv string) dataframe.DataFrame { return dataframe.ReadCSV(strings.NewReader(csv)) }
	testkit.Refused(t, graphs.FromFrame(frame("unit,x,y\n1,2.5,4\n2,3.5,7\n3,2.5,9\n")).Err(), "FromPositions")
	testkit.Refused(t, graphs.FromFrame(frame("a,b,km\n1,2,4\n2,3,2\n")).Err(), "inverse:km", "3 vertices, 2 edges")
	if g := graphs.FromFrame(frame("a,b,km\n0,1,4\n1,2,2\n"), "inverse:km"); g.String() != "edges:3:0-1*0.25,1-2*0.5" {
		t.Errorf("with inverse:km the graph is %s", g)
	}
}
