package graphfile

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pushsum/internal/network"
)

// A reading is a file's text with what must come of it.
type reading struct {
	name, text string
	options    string // separated by spaces
	want       string // as draw gives it
	note       string // part of the notes
	fault      string // part of the error, if there must be one
}

func checkReadings(t *testing.T, readings []reading) {
	t.Helper()
	for _, r := range readings {
		t.Run(r.name, func(t *testing.T) {
			g, err := readText(r.text, strings.Fields(r.options)...)
			switch {
			case r.fault != "" && err == nil:
				t.Fatalf("read %s, want the error %q", draw(g), r.fault)
			case err != nil && (r.fault == "" || !strings.Contains(err.Error(), r.fault)):
				t.Fatalf("error %q, want %q", err, r.want+r.fault)
			case err != nil:
				return
			}
			if got := draw(g); got != r.want {
				t.Errorf("read %s, want %s", got, r.want)
			}
			if notes := strings.Join(g.Notes(), "; "); !strings.Contains(notes, r.note) {
				t.Errorf("notes %q, want %q", notes, r.note)
			}
		})
	}
}

// readText returns the last graph in text.
func readText(text string, words ...string) (*network.Network, error) {
	options, err := ParseOptions(words)
	if err != nil {
		return nil, err
	}
	file, err := Parse([]byte(text), "", options)
	if err != nil {
		return nil, err
	}
	list, err := file.Graph(file.Len())
	if err != nil {
		return nil, err
	}
	list.Spec = "test"
	return network.FromEdges(list)
}

// draw spells a graph by its names, as in "a-b*2 b-c*1 lonely" or "a>b", whatever its numbering.
func draw(g *network.Network) string {
	edges, _ := g.Edges()
	linked := make([]bool, g.N())
	var parts []string
	for _, e := range edges {
		linked[e.From], linked[e.To] = true, true
		from, to := g.Name(e.From), g.Name(e.To)
		part := min(from, to) + "-" + max(from, to)
		if g.Directed() {
			part = from + ">" + to
		}
		if g.Weighted() {
			part += fmt.Sprint("*", e.Weight)
		}
		parts = append(parts, part)
	}
	for v := range linked {
		if !linked[v] {
			parts = append(parts, g.Name(v))
		}
	}
	slices.Sort(parts)
	return strings.Join(parts, " ")
}

func gzipped(text string) string {
	var packed bytes.Buffer
	stream, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	_, _ = stream.Write([]byte(text))
	_ = stream.Close()
	return packed.String()
}

const (
	numbers  = "1-2 1-3 2-3"
	names    = "Ann-Bob Ann-Cy Bob-Cy"
	weighted = "1-2*0.5 1-3*3 2-3*2"
	ring     = "1>2 2>3 3>1"
)
