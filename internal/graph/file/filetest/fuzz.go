package filetest

import (
	"strings"
	"testing"
	"unicode/utf8"

	"pushsum/internal/graph/file"
	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/network"
)

// fuzzedOptions are chosen by a fuzzed byte.
var fuzzedOptions = []build.Options{
	{}, {Directed: true}, {Undirected: true}, {Header: true}, {NoHeader: true}, {Unweighted: true}, {Sum: true},
	{From: "2", To: "1"}, {From: "a", To: "b", Header: true}, {Weight: "3"}, {Weight: "value"}, {Encoding: "shift_jis"},
	{Inverse: true}, {Inverse: true, Weight: "3"}, {Reversed: true}, {Separator: ":"}, {Rows: "link"}, {Range: "2"}, {Range: "9km"}, {Range: "1", Coordinates: "2,1"},
}

// Fuzz feeds one format's parser, or with nil the choice among them all.
func Fuzz(f *testing.F, format *build.Format, seeds ...string) {
	for _, seed := range seeds {
		f.Add([]byte(seed), byte(0))
	}
	f.Fuzz(func(t *testing.T, data []byte, choice byte) {
		options := fuzzedOptions[int(choice)%len(fuzzedOptions)]
		if format != nil {
			options.Format = format.Name
		}
		graphs, err := file.Parse(data, "", options)
		checkOutcome(t, graphs, err)
	})
}

// checkOutcome wants a short error, or graphs that are sound and survive being written.
func checkOutcome(t *testing.T, graphs *build.Graphs, err error) {
	for k := 1; err == nil && k <= min(graphs.Len(), 3); k++ {
		var list network.EdgeList
		if list, err = graphs.Graph(k); err == nil && list.N <= 1000 {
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
		data, err := file.Encode(name, list)
		if err != nil {
			continue
		}
		back, err := ReadText(string(data))
		if err != nil || Draw(back) != Draw(g) && len(list.Edges) > 0 {
			t.Fatalf("%s does not read back as %s: %v\n%s", name, Draw(g), err, strings.ToValidUTF8(string(data), "?"))
		}
	}
}
