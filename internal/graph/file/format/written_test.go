package format_test

import (
	_ "embed"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pushsum/internal/dev/pyenv"
	"pushsum/internal/graph/file/filetest"
	"pushsum/internal/graph/network"
)

//go:embed testdata/written.py
var writeFiles string

func readFile(t *testing.T, folder, name string) (*network.Network, error) {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(folder, name))
	if err != nil {
		t.Fatal(err)
	}
	return filetest.ReadText(string(data))
}

func TestFilesThatPythonWrites(t *testing.T) {
	folder := t.TempDir()
	var cases []struct {
		File string
		network.EdgeList
	}
	if err := json.Unmarshal([]byte(pyenv.Run(t, writeFiles, folder)), &cases); err != nil || len(cases) == 0 {
		t.Fatalf("%d cases: %v", len(cases), err)
	}
	for _, c := range cases {
		c.N, c.Spec = len(c.Names), c.File
		want, err := network.FromEdges(c.EdgeList)
		if err != nil {
			t.Fatal(err)
		}
		got, err := readFile(t, folder, c.File)
		if err != nil {
			t.Errorf("%s: %v", c.File, err)
			continue
		}
		names := make([]string, got.N())
		for v := range names {
			names[v] = got.Name(v)
		}
		if filetest.Draw(got) != filetest.Draw(want) || !slices.Equal(names, c.Names) {
			t.Errorf("%s: read %s on %q, want %s on %q", c.File, filetest.Draw(got), names, filetest.Draw(want), c.Names)
		}
	}
}

// Each refusal must hold a line of Python, which is run to see that it leads to the graph.
func TestExportLinesWork(t *testing.T) {
	const (
		setUp = `
import math, os, pickle, sys, networkx as nx, numpy as np, pandas, scipy.io, scipy.sparse
os.chdir(sys.argv[1])
G = nx.path_graph(5)
A, E = nx.to_numpy_array(G), np.array(G.edges)
`
		path = "0-1 1-2 2-3 3-4"
	)
	cases := []struct{ write, line, exported, want string }{
		{`scipy.io.savemat(f, {"A": A})`, `scipy.sparse.save_npz("matrix.npz", scipy.sparse.csr_array(scipy.io.loadmat(path)["A"]))`, "matrix.npz", path},
		{`scipy.io.savemat(f, {"A": scipy.sparse.csc_array(A)}, format="4")`, `scipy.sparse.save_npz("matrix.npz", scipy.sparse.csr_array(scipy.io.loadmat(path)["A"]))`, "matrix.npz", path},
		{`pickle.dump(G, f)`, `nx.write_graphml(G, "graph.graphml")`, "graph.graphml", path},
		{`pickle.dump(G, f, 0)`, `nx.write_graphml(G, "graph.graphml")`, "graph.graphml", path},
		{`nx.write_multiline_adjlist(G, f)`, `nx.write_graphml(nx.read_multiline_adjlist(path), "graph.graphml")`, "graph.graphml", path},
		{`np.save(f, a := E)`, `np.savetxt("rows.txt", a, fmt="%.17g")`, "rows.txt", path},
		{`np.save(f, a := E.T)`, `np.savetxt("rows.txt", a.T, fmt="%.17g")`, "rows.txt", path},
		{`np.save(f, a := E.astype(str))`, `np.savetxt("edges.tsv", a.astype(str), fmt="%s", delimiter="\t")`, "edges.tsv", path},
		{`np.save(f, a := np.rec.fromarrays(E.T, names="source,target"))`, `pandas.DataFrame(a).to_csv("edges.csv", index=False)`, "edges.csv", path},
		{`np.save(f, a := A.ravel())`, `np.save("matrix.npy", a.reshape(math.isqrt(a.size), -1))`, "matrix.npy", path},
		{`np.save(f, a := np.dstack([A, A]))`, `np.save("stack.npy", np.moveaxis(a, 2, 0))`, "stack.npy", path},
		{`np.save(f, a := A.astype(object))`, `np.save("matrix.npy", a.astype(float))`, "matrix.npy", path},
		{`np.save(f, a := scipy.sparse.csr_matrix(A))`, `scipy.sparse.save_npz("matrix.npz", a)`, "matrix.npz", path},
		{`np.save(f, a := np.ones((1, 4)))`, `scipy.sparse.save_npz("matrix.npz", scipy.sparse.bmat([[None, scipy.sparse.csr_array(a)], [a.T, None]]))`, "matrix.npz", "0-1 0-2 0-3 0-4"},
		{`np.savez(f, **{(name := "A"): A, "E": E})`, `np.save("matrix.npy", np.load(path)[name])`, "matrix.npy", path},
	}
	root, script := t.TempDir(), setUp
	folder := func(i int) string { return string(rune('a' + i)) }
	for i, c := range cases {
		script += "os.mkdir(sys.argv[1] + '/" + folder(i) + "'); os.chdir(sys.argv[1] + '/" + folder(i) + "')\n" +
			"with open(path := 'refused', 'wb') as f: " + c.write + "\n" + c.line + "\n"
	}
	pyenv.Run(t, script, root)
	for i, c := range cases {
		if _, err := readFile(t, filepath.Join(root, folder(i)), "refused"); err == nil || !strings.Contains(err.Error(), c.line) {
			t.Errorf("after %s the error is %v, want the line %s", c.write, err, c.line)
		}
		if g, err := readFile(t, filepath.Join(root, folder(i)), c.exported); err != nil {
			t.Errorf("after %s: %v", c.line, err)
		} else if got := filetest.Draw(g); got != c.want {
			t.Errorf("after %s, read %s, want %s", c.line, got, c.want)
		}
	}
}
