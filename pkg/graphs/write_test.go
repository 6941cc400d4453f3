package graphs_test

import (
	"fmt"
	"html"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"pushsum/internal/dev/pyenv"
	"pushsum/internal/dev/testkit"
	"pushsum/pkg/graphs"
)

// drawGraphML draws a weakly connected graph, with these names if there are any.
func drawGraphML(t *rapid.T, names []string, directed, weighted bool) string {
	if names == nil {
		for v := range rapid.IntRange(2, 70).Draw(t, "n") {
			names = append(names, fmt.Sprint(v))
		}
	}
	text := fmt.Sprintf("<graphml><graph edgedefault='%s'>", map[bool]string{true: "directed", false: "undirected"}[directed])
	for _, name := range names {
		text += fmt.Sprintf("<node id='%s'/>", html.EscapeString(name))
	}
	for v := 1; v < len(names); v++ {
		for _, earlier := range rapid.SliceOfNDistinct(rapid.IntRange(0, v-1), 1, min(v, 3), rapid.ID).Draw(t, "neighbours") {
			from, to, weight := names[v], names[earlier], 1.0
			if rapid.Bool().Draw(t, "reversed") {
				from, to = to, from
			}
			if weighted {
				weight = rapid.Float64Range(1e-30, 1e30).Draw(t, "weight")
			}
			text += fmt.Sprintf("<edge source='%s' target='%s'><data key='weight'>%v</data></edge>", html.EscapeString(from), html.EscapeString(to), weight)
		}
	}
	return text + "</graph></graphml>"
}

func TestFilesSurviveARoundTrip(t *testing.T) {
	t.Chdir(t.TempDir())
	testkit.Check(t, func(r *rapid.T) {
		directed, weighted := rapid.Bool().Draw(r, "directed"), rapid.Bool().Draw(r, "weighted")
		var names []string
		if rapid.Bool().Draw(r, "named") {
			names = rapid.SliceOfNDistinct(rapid.StringMatching(`[A-Ző][a-z0-9_é]{3,6}`), 2, 12, rapid.ID).Draw(r, "names")
		}
		saveText(t, "drawn", drawGraphML(r, names, directed, weighted))
		g := graphs.Read("drawn")
		formats := []string{".edges", ".csv", ".tsv", ".graphml"}
		switch {
		case names != nil || weighted:
		case directed:
			formats = append(formats, ".d6")
		default:
			formats = append(formats, ".g6", ".s6")
		}
		for _, format := range formats {
			path := "written" + format + rapid.SampledFrom([]string{"", ".gz"}).Draw(r, "packing")
			if err := graphs.Write(path, g); err != nil {
				r.Fatal(err)
			}
			checkSameEdges(r, graphs.Parse(graphs.Read(path).String()), g)
		}
	})
}

func TestAwkwardNamesSurviveOrAreRefused(t *testing.T) {
	t.Chdir(t.TempDir())
	awkward := rapid.OneOf(
		rapid.StringMatching(`[-a1 0.,;|#%"'=({})<&]{1,4}`),
		rapid.SampledFrom([]string{"source", "target", "u", "v", "graph", "NA", "01", "1", "1.0", "//", "=A1", "directed"}))
	testkit.Check(t, func(r *rapid.T) {
		names := rapid.SliceOfNDistinct(awkward, 2, 5, rapid.ID).Draw(r, "names")
		saveText(t, "drawn", drawGraphML(r, names, rapid.Bool().Draw(r, "directed"), rapid.Bool().Draw(r, "weighted")))
		g := graphs.Read("drawn")
		for _, path := range []string{"x.graphml", "x.edges", "x.csv", "x.tsv"} {
			if err := graphs.Write(path, g); err != nil && path != "x.graphml" {
				testkit.Refused(r, err, ".graphml")
			} else {
				checkSameEdges(r, graphs.Read(path), g)
			}
		}
	})
}

func TestNamesStayTextInASpreadsheet(t *testing.T) {
	t.Chdir(t.TempDir())
	saveText(t, "in.tsv", "=1+1\t@x\n@x\t007\n")
	g := graphs.Read("in.tsv")
	if err := graphs.Write("out.csv", g); err != nil {
		t.Fatal(err)
	}
	if text, _ := os.ReadFile("out.csv"); string(text) != "source,target\n'=1+1,'@x\n'@x,'007\n" {
		t.Errorf("wrote %q", text)
	}
	checkSameEdges(t, graphs.Read("out.csv"), g)
}

func TestWriteRefusesToLoseAnything(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, c := range []struct{ path, spec, mention string }{
		{"x.g6", "exponential:5", "directed"},
		{"x.s6", "exponential:5", "directed"},
		{"x.d6", "cycle:5", "directed"},
		{"x.g6", "edges:3:0-1*2,1-2", "weights"},
		{"x.s6", "edges:3:0-1*2,1-2", "weights"},
		{"x.edges", "edges:3:0-1", `"2" has no edge`},
		{"x.json", "cycle:5", ".graphml"},
		{"x.g6", "cycle:57000", "256 MiB"},
		{"x.s6", "cycle:5000001", "5000000"},
		{"x.s6", "complete:4473", "10000000"},
		{"x.s6", "cycle:0", "graphs:"},
	} {
		saveText(t, c.path, "kept")
		testkit.Refused(t, graphs.Write(c.path, graphs.Parse(c.spec)), c.mention)
		if text, _ := os.ReadFile(c.path); string(text) != "kept" {
			t.Errorf("%s was changed", c.path)
		}
	}
}

const readWithNetworkX = `
import json
import sys

import networkx as nx
import pandas as pd


def read(path: str, kind: type) -> nx.Graph:
    suffix = path.removesuffix(".gz").rsplit(".", 1)[1]
    if suffix == "csv":
        table = pd.read_csv(path, comment="#", float_precision="round_trip")
        return nx.from_pandas_edgelist(table, edge_attr="weight" if "weight" in table else None, create_using=kind)
    if suffix in ("edges", "tsv"):
        return nx.read_weighted_edgelist(path, delimiter="\t" if suffix == "tsv" else None, create_using=kind)
    return {"g6": nx.read_graph6, "s6": nx.read_sparse6, "graphml": nx.read_graphml}[suffix](path)


for path in sys.argv[1:]:
    graph = read(path, nx.DiGraph if path.startswith("directed") else nx.Graph)
    lines = [f"{len(graph)} vertices, directed: {str(graph.is_directed()).lower()}"]
    for *ends, weight in graph.edges(data="weight", default=1):
        names = [str(end) for end in ends]
        quoted = [json.dumps(name, ensure_ascii=False) for name in (names if graph.is_directed() else sorted(names))]
        lines.append(" ".join([*quoted, repr(weight).removesuffix(".0")]))
    print("\t".join(lines))
`

func TestNetworkXReadsWhatIsWritten(t *testing.T) {
	pyenv.Python(t)
	t.Chdir(t.TempDir())
	saveText(t, "towns", "Győr\tSan José\t0.30000000000000004\nSan José\tA&B, <c>\t2\n")
	const plain = ".edges .edges.gz .tsv .csv .graphml"
	var paths []string
	var written []graphs.Graph
	for name, c := range map[string]struct{ spec, formats string }{
		"petersen": {"petersen", plain + " .graphml.gz .g6 .s6"},
		"pair":     {"path:2", plain + " .g6 .s6"},
		"cube":     {"hypercube:4", ".g6 .s6"},
		"large":    {"regular:300:3:1", ".g6 .s6"},
		"padded":   {"edges:4:0-1,0-2,1-2", ".g6 .s6 .graphml"},
		"weighted": {"edges:3:0-1*0.1,1-2*1e-09", plain},
		"directed": {"arcs:3:0-1*2,1-0,1-2,2-0", plain},
		"named":    {"file:towns", ".tsv .csv .graphml"},
	} {
		for format := range strings.FieldsSeq(c.formats) {
			g := graphs.Parse(c.spec)
			if err := graphs.Write(name+format, g); err != nil {
				t.Fatal(err)
			}
			paths, written = append(paths, name+format), append(written, g)
		}
	}
	readings := strings.Split(pyenv.Run(t, readWithNetworkX, paths...), "\n")
	for i, g := range written {
		if got, want := slices.Sorted(strings.SplitSeq(readings[i], "\t")), namedEdges(t, g); !slices.Equal(got, want) {
			t.Errorf("NetworkX reads %s as\n%v, want\n%v", paths[i], got, want)
		}
	}
}

func TestReadsWhatNetworkXWrites(t *testing.T) {
	pyenv.Python(t)
	t.Chdir(t.TempDir())
	pyenv.Run(t, `
import networkx as nx

wheel = nx.Graph()
wheel.add_weighted_edges_from([("hub", "Győr", 0.5), ("hub", "b", 2), ("b", "Győr", 1e-7), ("b", "c", 3)])
nx.write_edgelist(wheel, "w.dict")
nx.write_weighted_edgelist(wheel, "w.edges.gz")
nx.write_gml(wheel, "w.gml")
nx.write_graphml(wheel, "w.graphml")
nx.to_pandas_edgelist(wheel).to_csv("w.csv", sep=";", decimal=",", encoding="utf-16")
for n in (2, 3, 4, 8, 16, 17, 64, 100):
    nx.write_sparse6(nx.path_graph(n), f"{n}.s6")
    nx.write_graph6(nx.path_graph(n), f"{n}.g6")
`)
	want := []string{`"Győr" "b" 1e-07`, `"Győr" "hub" 0.5`, `"b" "c" 3`, `"b" "hub" 2`, "4 vertices, directed: false"}
	for _, path := range []string{"w.dict", "w.edges.gz", "w.gml", "w.graphml", "w.csv"} {
		if got := namedEdges(t, graphs.Read(path)); !slices.Equal(got, want) {
			t.Errorf("%s is %v, want %v", path, got, want)
		}
	}
	for _, n := range []int{2, 3, 4, 8, 16, 17, 64, 100} {
		checkSameEdges(t, graphs.Read(fmt.Sprint(n, ".s6")), graphs.Path(n))
		checkSameEdges(t, graphs.Read(fmt.Sprint(n, ".g6")), graphs.Path(n))
	}
}

func ExampleWrite() {
	folder, _ := os.MkdirTemp("", "example")
	defer func() { _ = os.RemoveAll(folder) }()
	path := filepath.Join(folder, "ring.edges")
	if err := graphs.Write(path, graphs.DirectedCirculant(3, 1)); err != nil {
		fmt.Println(err)
	}
	text, _ := os.ReadFile(path)
	fmt.Print(string(text))
	// Output:
	// # directed
	// 0 1
	// 1 2
	// 2 0
}
