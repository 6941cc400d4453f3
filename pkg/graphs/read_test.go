package graphs_test

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"pushsum/internal/dev/testkit"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
)

const sampleFiles = "../../internal/graph/file/testdata/"

func saveText(t testing.TB, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

// namedEdges spells out a graph by its vertices' names, whatever its numbering.
func namedEdges(t testkit.T, g graphs.Graph) []string {
	t.Helper()
	edges, names := g.Edges(), g.Names()
	from, to, weight := testkit.Column(t, edges, "from"), testkit.Column(t, edges, "to"), testkit.Column(t, edges, "weight")
	spelled := []string{fmt.Sprint(g.N(), " vertices, directed: ", g.Directed())}
	for i := range from {
		a, b := fmt.Sprint(from[i]), fmt.Sprint(to[i])
		if names != nil {
			a, b = names[int(from[i])], names[int(to[i])]
		}
		if !g.Directed() && a > b {
			a, b = b, a
		}
		spelled = append(spelled, fmt.Sprintf("%q %q %v", a, b, weight[i]))
	}
	slices.Sort(spelled)
	return spelled
}

func checkSameEdges(t testkit.T, got, want graphs.Graph) {
	t.Helper()
	if a, b := namedEdges(t, got), namedEdges(t, want); !slices.Equal(a, b) {
		t.Errorf("%s is\n%v, want\n%v", got, a, b)
	}
}

func TestSampleFilesGiveTheirGaps(t *testing.T) {
	for _, want := range []struct {
		file       string
		n, edges   int
		gapAtAHalf float64
	}{
		{"petersen-header-crlf.g6", 10, 15, 0.431715654623},
		{"petersen-is-sparse6.g6", 10, 15, 0.431715654623},
		{"one-edge.s6", 2, 1, 1},
		{"square-gaps.txt", 4, 4, 0.625},
		{"square-spreadsheet.csv", 4, 4, 0.625},
		{"square-networkx.edgelist", 4, 4, 0.625},
	} {
		g := graphs.Parse("file:" + sampleFiles + want.file)
		testkit.Close(t, want.file, testkit.Cell(t, rate.Bound(g, protocol.Sync(), 0.5), "gap"), want.gapAtAHalf, 1e-11)
		if g.N() != want.n || g.Edges().Nrow() != want.edges || g.Weighted() {
			t.Errorf("%s is %v", want.file, namedEdges(t, g))
		}
	}
	testkit.Refused(t, graphs.Read(sampleFiles+"bad-byte.g6").Err(), "graphs:", "bad-byte.g6", "line 1", "byte 7", "0x20")

	triangles := graphs.Read(sampleFiles + "two-triangles.txt")
	testkit.Refused(t, rate.Bound(triangles, protocol.Sync(), 0.5).Err, "2 components", "3, 3")
	checkSameEdges(t, graphs.Parse(triangles.LargestComponent().String()), graphs.Cycle(3))
}

func TestSpecHoldsEveryOption(t *testing.T) {
	t.Chdir(t.TempDir())
	saveText(t, "a.csv", "km+m #/%;to whom;who\n1;b;\xf5\n2;c;b\n4;c;b\n3;\xf5;c\n")
	g := graphs.Read("a.csv", "sum", "weight:km+m #/%", "to:to whom", "from:who", "encoding:windows-1250", "header", "directed")
	const spec = "file:a.csv+directed+header+from:who+to:to%20whom+weight:km%2Bm%20%23%2F%25+sum+encoding:windows-1250"
	if g.String() != spec {
		t.Errorf("the spec is %s, want %s", g, spec)
	}
	want := []string{`"b" "c" 6`, `"c" "ő" 3`, `"ő" "b" 1`, "3 vertices, directed: true"}
	if got := namedEdges(t, graphs.Parse(spec)); !slices.Equal(got, want) {
		t.Errorf("the spec gives %v, want %v", got, want)
	}
}

func TestPathsThatLookLikeSpecs(t *testing.T) {
	t.Chdir(t.TempDir())
	saveText(t, "a", "7 8\n")
	for _, path := range []string{"a#1", "a#2", "a+directed", "a+largest", "a+transitive", "a+weight:x", "a ", "c++ #x", "b:c", "run#3"} {
		saveText(t, path, "0 1\n1 2\n")
		for _, options := range [][]string{nil, {"undirected"}} {
			checkSameEdges(t, graphs.Parse(graphs.Read(path, options...).String()), graphs.Path(3))
		}
	}
	checkSameEdges(t, graphs.Parse("file:run#3"), graphs.Path(3))
}

func TestFileOfManyGraphs(t *testing.T) {
	t.Chdir(t.TempDir())
	saveText(t, "many.g6", "A_\nBg\nBw\n")
	all, err := graphs.ReadAll("many.g6")
	if err != nil || len(all) != 3 {
		t.Fatalf("read %d graphs: %v", len(all), err)
	}
	for i, want := range []graphs.Graph{graphs.Path(2), graphs.Path(3), graphs.Cycle(3)} {
		spec := fmt.Sprint("file:many.g6#", i+1)
		if all[i].String() != spec {
			t.Errorf("the spec is %s, want %s", all[i], spec)
		}
		checkSameEdges(t, all[i], want)
		checkSameEdges(t, graphs.Parse(spec), want)
	}
	testkit.Refused(t, graphs.Read("many.g6").Err(), "3 graphs", "#1 to #3")
	testkit.Refused(t, graphs.Parse("file:many.g6#4").Err(), "no graph 4", "3 graphs")
	testkit.Refused(t, graphs.Parse("file:many.g6#0").Err(), "counted from 1")
	testkit.Refused(t, graphs.Parse("file:many.g6#1+directd").Err(), "+directd", "options")
}

func TestChangedFileIsReadAgain(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, age := range []time.Duration{time.Hour, time.Minute, 0} {
		for i, version := range []struct {
			text string
			want graphs.Graph
		}{{"A_\nBg\n", graphs.Path(3)}, {"A_\nBw\n", graphs.Cycle(3)}} {
			saveText(t, "many.g6", version.text)
			// Fresh versions get the same time, as on a file system with coarse ticks.
			changed := time.Now().Truncate(time.Second).Add(-age * time.Duration(i+1))
			if err := os.Chtimes("many.g6", changed, changed); err != nil {
				t.Fatal(err)
			}
			checkSameEdges(t, graphs.Parse("file:many.g6#2"), version.want)
			checkSameEdges(t, graphs.Parse("file:many.g6#2"), version.want)
		}
	}
}

func TestReadRefuses(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := graphs.Parse("file:missing.csv#2+directed").Err(); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gives %v", err)
	}
	testkit.Refused(t, graphs.Parse("file:").Err(), "file:PATH")
	testkit.Refused(t, graphs.Read("a", "transposed").Err(), `"transposed"`, "weight:COLUMN")
	testkit.Refused(t, graphs.Read("a", "directed", "undirected").Err(), "exclude")
	testkit.Refused(t, graphs.Read("a", "from:1").Err(), "go together")

	saveText(t, "many.g6", strings.Repeat("A_\n", 1_000_001))
	_, err := graphs.ReadAll("many.g6")
	testkit.Refused(t, err, "1000001 graphs", "file:PATH#K")
	checkSameEdges(t, graphs.Parse("file:many.g6#1000001"), graphs.Path(2))

	saveText(t, "large.s6", strings.Repeat(":~~??RCl?\n", 10)+":An\n") // 5 million vertices each
	_, err = graphs.ReadAll("large.s6")
	testkit.Refused(t, err, "50000000 vertices and edges")
}

// BenchmarkParseOneOfMany names the graphs of a census one by one, as a study does.
func BenchmarkParseOneOfMany(b *testing.B) {
	const census = 100_000
	path, old := filepath.Join(b.TempDir(), "census.g6"), time.Now().Add(-time.Hour)
	saveText(b, path, strings.Repeat("IheA@GUAo\n", census))
	if err := os.Chtimes(path, old, old); err != nil {
		b.Fatal(err)
	}
	for k := 0; b.Loop(); k++ {
		if err := graphs.Parse(fmt.Sprint("file:", path, "#", k%census+1)).Err(); err != nil {
			b.Fatal(err)
		}
	}
}

func ExampleRead() {
	folder, _ := os.MkdirTemp("", "example")
	defer func() { _ = os.RemoveAll(folder) }()
	path := filepath.Join(folder, "links.csv")
	_ = os.WriteFile(path, []byte("Source;Target\nGyőr;Pécs\nPécs;Eger\nEger;Pécs\nEger;Eger\n"), 0o600)

	g := graphs.Read(path)
	fmt.Println(g.Names(), g.Notes())
	g = graphs.Read(path, "directed")
	fmt.Println(filepath.Base(g.String()), g.Notes())
	// Output:
	// [Győr Pécs Eger] [dropped 1 loop merged 1 repeated edge]
	// links.csv+directed [dropped 1 loop]
}
