package graphfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"pushsum/internal/network"
)

// fuzzedOptions are chosen by a fuzzed byte.
var fuzzedOptions = []Options{
	{}, {Directed: true}, {Undirected: true}, {Header: true}, {NoHeader: true}, {Unweighted: true}, {Sum: true},
	{From: "2", To: "1"}, {From: "a", To: "b", Header: true}, {Weight: "3"}, {Weight: "value"}, {Encoding: "shift_jis"},
}

func FuzzParse(f *testing.F) {
	paths, _ := filepath.Glob("testdata/*.*")
	for _, path := range paths {
		if data, err := os.ReadFile(path); err == nil {
			f.Add(data, byte(0))
		}
	}
	for _, seed := range []string{gzipped("1 2\n"), "\xff\xfe1\x00 \x002\x00", "a\xe9 b\n", "```\n1 2\n```", "graph [ ]", "graph {a}", "<graphml/>"} {
		f.Add([]byte(seed), byte(0))
	}
	f.Fuzz(func(t *testing.T, data []byte, choice byte) {
		file, err := Parse(data, "", fuzzedOptions[int(choice)%len(fuzzedOptions)])
		checkOutcome(t, file, err)
	})
}

func FuzzEdgeList(f *testing.F) {
	fuzzReader(f, readEdgeList, "# directed\n1 2 0.5\n2 3 1\n", "Title\n\nSource;Target;Weight\na;\"b;c\";1,5\n", "3 3\n1 2\n2 3\n3 1\n",
		"(0, 1) (1, 1) {'weight': 2}\n", ",a,b\n0,x,y\n1,y,'=z\n", "% bip positive\n1 1 2 3\n", "sep=|\nnode1|node2\n1.0|01\n", "0 1 1\n1 0 1\n1 1 0\n")
}

func FuzzNauty(f *testing.F) {
	fuzzReader(f, readNauty, ">>graph6<<IheA@GUAo\nDQc\n", ":Fa@x^\n:An\n", "&DI?AO?\n", ":~?@?_Q")
}

func FuzzMatrixMarket(f *testing.F) {
	fuzzReader(f, readMatrixMarket, "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 1\n2 1 1\n",
		"%%MatrixMarket matrix array real symmetric\n2 2\n0\n1\n0\n", "%%MatrixMarket matrix coordinate pattern symmetric\n%2 2 1\n2 1\n")
}

func FuzzGraphML(f *testing.F) {
	fuzzReader(f, readGraphML, `<graphml><key id="w" attr.name="weight"><default>2</default></key><graph edgedefault="directed">`+
		`<node id="n0"><graph><node id="n1"><data key="label">a</data></node></graph></node><node id="n2"/>`+
		`<edge source="n1" target="n2" directed="false"><data key="w">1</data></edge></graph></graphml>`)
}

func FuzzGML(f *testing.F) {
	fuzzReader(f, readGML, `graph [ directed 1 node [ id 0 label "a&amp;" ] node [ id 1 g [ x 1 ] ] edge [ source 0 target 1 weight 2 ] ]`)
}

func FuzzDOT(f *testing.F) {
	fuzzReader(f, readDOT, `graph G { edge [weight=2]; a:n -- {b "c" + "d"} -- subgraph s {<e>} /* x */ } digraph { 0 [label=a] 0 -> -1.5 [dir=both] }`)
}

func fuzzReader(f *testing.F, read func(string, Options) (*File, error), seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed, byte(0))
	}
	f.Fuzz(func(t *testing.T, raw string, choice byte) {
		if text, _, err := decode([]byte(raw), ""); err == nil {
			file, err := read(text, fuzzedOptions[int(choice)%len(fuzzedOptions)])
			checkOutcome(t, file, err)
		}
	})
}

// checkOutcome wants a short error, or graphs that are sound and survive being written.
func checkOutcome(t *testing.T, file *File, err error) {
	for k := 1; err == nil && k <= min(file.Len(), 3); k++ {
		var list network.EdgeList
		if list, err = file.Graph(k); err == nil && list.N <= 1000 {
			checkSound(t, list)
		}
	}
	if err != nil && len(err.Error()) > 2000 {
		t.Errorf("the error is %d bytes long", len(err.Error()))
	}
}

func checkSound(t *testing.T, list network.EdgeList) {
	seen := map[string]bool{"": true}
	for _, name := range list.Names {
		if seen[name] || !utf8.ValidString(name) {
			t.Fatalf("the name %q is empty, repeated or broken", name)
		}
		seen[name] = true
	}
	list.Spec = "fuzzed"
	g, err := network.FromEdges(list)
	if err != nil {
		t.Fatalf("the reader passed a graph that is refused later: %v", err)
	}
	list.Edges, _ = g.Edges()
	for _, name := range []string{"x.edges", "x.csv", "x.tsv", "x.graphml"} {
		data, err := Encode(name, list)
		if err != nil {
			continue
		}
		back, err := readText(string(data))
		if err != nil || draw(back) != draw(g) && len(list.Edges) > 0 {
			t.Fatalf("%s does not read back as %s: %v\n%s", name, draw(g), err, strings.ToValidUTF8(string(data), "?"))
		}
	}
}
