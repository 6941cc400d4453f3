package graphs_test

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"pushsum/internal/dev/testkit"
	"pushsum/internal/graph/network"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
)

func TestEditsChangeTheEdgesAndTheSpec(t *testing.T) {
	path, ring := graphs.Path(4), graphs.DirectedCirculant(3, 1)
	for _, c := range []struct {
		g          graphs.Graph
		spec, same string
	}{
		{path.WithWeights(1, 2.5, 1e22), "path:4+weights:1,2.5,1e22", "edges:4:0-1,1-2*2.5,2-3*1e22"},
		{path.WithWeights(3, 2, 1).WithWeights(1e6, 1e-7, 1), "path:4+weights:1000000,1e-07,1", "edges:4:0-1*1e6,1-2*1e-7,2-3"},
		{path.WithEdge(3, 0, 1).WithEdge(0, 2, 2.5), "path:4+add:0-3,0-2*2.5", "edges:4:0-1,1-2,2-3,0-3,0-2*2.5"},
		{path.WithoutEdge(1, 0).WithoutEdge(2, 3), "path:4+remove:0-1,2-3", "edges:4:1-2"},
		{path.WithWeights(7, 7, 7).WithEdge(0, 3, 2), "path:4+weights:7,7,7+add:0-3*2", "edges:4:0-1,1-2,2-3,0-3*2"},
		{path.WithWeights(1, 2, 3).WithoutEdge(0, 1).WithWeights(5, 4), "path:4+weights:1,2,3+remove:0-1+weights:5,4", "edges:4:1-2*5,2-3*4"},
		{ring.WithEdge(1, 0, 3).WithoutEdge(2, 0), "directed-circulant:3:1+add:1-0*3+remove:2-0", "arcs:3:0-1,1-0*3,1-2"},
		{graphs.Parse("edges:3:").WithEdge(0, 1, 2).WithEdge(1, 2, 2), "edges:3:+add:0-1*2+add:1-2*2", "edges:3:0-1,1-2*2"},
		{graphs.Parse("path:3+weights: 1e+06, 2e+0+add:2-0*1e+1"), "path:3+weights:1000000,2+add:0-2*10", "edges:3:0-1*1e6,1-2*2,0-2*10"},
	} {
		if c.g.String() != c.spec {
			t.Errorf("the spec is %s, want %s", c.g, c.spec)
		}
		checkSameEdges(t, c.g, graphs.Parse(c.same))
		checkSameEdges(t, graphs.Parse(c.spec), graphs.Parse(c.same))
	}
}

func TestEditsInAnyOrderSurviveTheirSpec(t *testing.T) {
	t.Chdir(t.TempDir())
	saveText(t, "links.csv", "from,to,km\na,b,2\nb,c,4\nc,a,1\nc,c,1\nd,e,5\n")
	saveText(t, "many.g6", "A_\nBg\nBw\n")
	saveText(t, "field.txt", "name x y\na 0 0\nb 1 0\nc 1 1\nd 7 7\n")
	saveText(t, "odd+add:0-1", "0 1\n1 2\n")
	bases := []graphs.Graph{
		graphs.Cycle(4), graphs.Petersen(), graphs.DirectedCirculant(4, 1), graphs.RandomGeometric(7, 0.4, 1),
		graphs.Parse("edges:4:0-1*1e+30,1-2"), graphs.Parse("edges:3:"), graphs.Parse("points:1.5:0,0/1,1/2,0/9,9"),
		graphs.Read("links.csv", "directed", "inverse:km"), graphs.Parse("file:many.g6#3"), graphs.Read("field.txt", "range:1.2"), graphs.Read("odd+add:0-1"),
	}
	weight := rapid.SampledFrom([]float64{1, 1, 2, 1.0 / 3, 1e-9, 1e6, 1e40})
	testkit.Check(t, func(t *rapid.T) {
		g := rapid.SampledFrom(bases).Draw(t, "base")
		if g.Err() != nil {
			t.Fatal(g.Err())
		}
		for range rapid.IntRange(1, 8).Draw(t, "edits") {
			vertex, count := rapid.IntRange(0, g.N()-1), g.Edges().Nrow()
			from, to := vertex.Draw(t, "from"), vertex.Draw(t, "to")
			possible := slices.DeleteFunc([]graphs.Graph{
				g.WithWeights(rapid.SliceOfN(weight, count, count).Draw(t, "weights")...),
				g.WithEdge(from, to, weight.Draw(t, "weight")), g.WithoutEdge(from, to), g.LargestComponent(), g.AssumeTransitive(),
			}, func(g graphs.Graph) bool { return g.Err() != nil })
			g = rapid.SampledFrom(possible).Draw(t, "edit")
		}
		whole := func(g graphs.Graph) []any {
			return []any{g.String(), g.Edges().Maps(), g.Names(), g.Notes(), g.Directed(), positionsOf(t, g)}
		}
		if got, want := whole(graphs.Parse(g.String())), whole(g); !reflect.DeepEqual(got, want) {
			t.Errorf("%v came back as %v", want, got)
		}
	})
}

func TestEditsKeepWhatBelongsToTheVertices(t *testing.T) {
	t.Chdir(t.TempDir())
	saveText(t, "field.txt", "name x y\na 0 0\nb 1 0\nc 1 1\n")
	base := graphs.Read("field.txt", "range:1.2")
	g := base.WithEdge(0, 2, 1).WithoutEdge(0, 1).WithWeights(2, 3)
	if got := fmt.Sprint(g.Names(), positionsOf(t, g)); got != "[a b c] [[0 0] [1 0] [1 1]]" {
		t.Errorf("got %s", got)
	}
	if net, _ := network.Handle(g).Open(); net.Fingerprint() == "" {
		t.Error("the graph forgot that it came from a file")
	}
	if notes := graphs.Parse("edges:3:0-1,1-1+add:1-2").Notes(); !slices.Equal(notes, []string{"dropped 1 loop"}) {
		t.Errorf("the notes are %q", notes)
	}
}

func TestAnEditedGraphIsBoundedAsItsEdgesAre(t *testing.T) {
	for spec, same := range map[string]string{
		"cycle:4+weights:1,1,1,5":                   "edges:4:0-1,0-3,1-2,2-3*5",
		"cycle:5+remove:0-4":                        "path:5",
		"path:5+add:0-4":                            "cycle:5",
		"edges:3:0-1,1-2,0-2+transitive+remove:0-2": "path:3",
	} {
		gap := func(spec string) float64 {
			return testkit.Cell(t, rate.Bound(graphs.Parse(spec), protocol.Sync(), 0.5), "gap")
		}
		testkit.Close(t, spec, gap(spec), gap(same), 1e-9)
	}
	testkit.Refused(t, rate.Bound(graphs.Path(3).WithoutEdge(0, 1).WithWeights(2), protocol.Sync(), 0.5).Err, "disconnected")
}

func TestBadEditsNameTheirFault(t *testing.T) {
	path := graphs.Path(3)
	for mention, g := range map[string]graphs.Graph{
		"that is 2, and it got 3":   path.WithWeights(1, 2, 3),
		"that is 2, and it got 0":   graphs.Parse("path:3+weights:"),
		"from 0 to 1 has weight 0":  path.WithWeights(0, 0),
		"weight NaN":                path.WithWeights(1, math.NaN()),
		"weight +Inf":               path.WithEdge(0, 2, math.Inf(1)),
		"from 0 to 2 has weight 0":  path.WithEdge(0, 2, 0),
		"0 to 1 is already there":   path.WithEdge(1, 0, 1),
		"0 to 2 is already there":   graphs.Parse("path:3+add:0-2,2-0"),
		"is a loop":                 path.WithEdge(1, 1, 1),
		"-1 to 2 leaves":            path.WithEdge(-1, 2, 1),
		"0 to 3 leaves":             path.WithoutEdge(0, 3),
		"0 to 2 is not there":       path.WithoutEdge(0, 2),
		"0 to 1 is not there":       graphs.Parse("path:3+remove:0-1,1-0"),
		"arc from 1 to 0 is not":    graphs.DirectedCirculant(3, 1).WithoutEdge(1, 0),
		`(named "2" and "3")`:       graphs.Parse("edges:5:2-3,3-4+largest+add:0-1"),
		`"x" is not a number`:       graphs.Parse("path:3+weights:1,x"),
		`"a" is not a whole number`: graphs.Parse("path:3+add:a-b"),
		"names no edge":             graphs.Parse("path:3+add:"),
		"takes no weight":           graphs.Parse("path:3+remove:0-1*2"),
		"limit for changing":        graphs.Hypercube(40).WithEdge(0, 3, 1),
		"empty":                     graphs.Graph{}.WithWeights(),
	} {
		testkit.Refused(t, g.Err(), "graphs: ", mention)
	}
}

func TestAFileNamedLikeAnEditIsStillAFile(t *testing.T) {
	t.Chdir(t.TempDir())
	saveText(t, "a", "7 8\n")
	for _, path := range []string{"a+add:0-2", "a+remove:0-1", "a+weights:2", "a+weights:final.txt", "a+largest+add:0-2"} {
		saveText(t, path, "0 1\n1 2\n")
		for _, spec := range []string{"file:" + path, "file:" + path + "+largest", "file:" + path + "+undirected", graphs.Read(path).String()} {
			checkSameEdges(t, graphs.Parse(spec), graphs.Path(3))
		}
		checkSameEdges(t, graphs.Parse("file:"+path+"+add:0-2"), graphs.Cycle(3))
	}
}

func TestAnEditedGraphIsWrittenWithItsNamesAndWeights(t *testing.T) {
	t.Chdir(t.TempDir())
	saveText(t, "links.txt", "Győr Pécs\nPécs Eger\nEger Tata\n")
	g := graphs.Read("links.txt").WithEdge(0, 3, 1).WithoutEdge(0, 1).WithWeights(1.0/3, 1e-9, 2e30)
	for _, path := range []string{"g.edges", "g.csv", "g.tsv", "g.graphml"} {
		if err := graphs.Write(path, g); err != nil {
			t.Fatal(err)
		}
		checkSameEdges(t, graphs.Read(path), g)
	}
	if names := graphs.Read("g.graphml").Names(); !slices.Equal(names, g.Names()) {
		t.Errorf("GraphML has the vertices in the order %v, want %v", names, g.Names())
	}
}

func BenchmarkWithWeights(b *testing.B) {
	g, weights := graphs.RandomRegular(500, 4, 1), make([]float64, 1000)
	for i := range weights {
		weights[i] = math.Sqrt(float64(i + 2))
	}
	for b.Loop() {
		if g = g.WithWeights(weights...); g.Err() != nil {
			b.Fatal(g.Err())
		}
	}
}

func ExampleGraph_WithEdge() {
	fmt.Println(graphs.Cycle(8).WithEdge(0, 4, 2.5).WithEdge(2, 6, 1).WithoutEdge(0, 1))
	// Output: cycle:8+add:0-4*2.5,2-6+remove:0-1
}
