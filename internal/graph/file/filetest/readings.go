// Package filetest has what the tests of all graph formats share.
package filetest

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"pushsum/internal/graph/file"
	"pushsum/internal/graph/file/build"
	"pushsum/internal/graph/file/scan"
	"pushsum/internal/graph/network"
)

// A Reading is a file's text with what must come of it.
type Reading struct {
	Name, Text string
	File       string            // the name of the file, if it matters
	Options    string            // separated by spaces
	Want       string            // as Draw gives it
	Note       string            // part of the notes
	Fault      string            // part of the error, if there must be one
	Hints      map[string]string // unless nil, all the options that the error offers, and the graph of each
}

// Check holds each text to its reading.
func Check(t *testing.T, readings []Reading) {
	t.Helper()
	for _, r := range readings {
		t.Run(r.Name, func(t *testing.T) {
			g, err := ReadNamed(r.File, r.Text, strings.Fields(r.Options)...)
			switch {
			case r.Fault != "" && err == nil:
				t.Fatalf("read %s, want the error %q", Draw(g), r.Fault)
			case err != nil && (r.Fault == "" || !strings.Contains(err.Error(), r.Fault)):
				t.Fatalf("error %q, want %q", err, r.Want+r.Fault)
			case err != nil:
				if r.Hints != nil {
					checkHints(t, r, err)
				}
				return
			}
			if got := Draw(g); got != r.Want {
				t.Errorf("read %s, want %s", got, r.Want)
			}
			if notes := strings.Join(g.Notes(), "; "); !strings.Contains(notes, r.Note) {
				t.Errorf("notes %q, want %q", notes, r.Note)
			}
		})
	}
}

// ReadText returns the last graph in text.
func ReadText(text string, words ...string) (*network.Network, error) {
	return ReadNamed("", text, words...)
}

// ReadNamed is like ReadText, for a file with a name.
func ReadNamed(name, text string, words ...string) (*network.Network, error) {
	options, err := build.ParseOptions(words)
	if err != nil {
		return nil, err
	}
	graphs, err := file.Parse([]byte(text), name, options)
	if err != nil {
		return nil, err
	}
	list, err := graphs.Graph(graphs.Len())
	if err != nil {
		return nil, err
	}
	list.Spec = "test"
	return network.FromEdges(list)
}

// Draw spells a graph by its names, as in "a-b*2 b-c*1 lonely" or "a>b", whatever its numbering.
func Draw(g *network.Network) string {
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

// Gzipped returns text, packed.
func Gzipped(text string) string {
	var packed bytes.Buffer
	stream, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	_, _ = stream.Write([]byte(text))
	_ = stream.Close()
	return packed.String()
}

// Triangles, as Draw gives them.
const (
	Numbers  = "1-2 1-3 2-3"
	Names    = "Ann-Bob Ann-Cy Bob-Cy"
	Weighted = "1-2*0.5 1-3*3 2-3*2"
	Ring     = "1>2 2>3 3>1"
)

var offered = &scan.Pattern{Source: `(?:give|or) the options? (.+?) to `}

// Hints returns the sets of options that an error offers, each joined by spaces.
func Hints(err error) (hints []string) {
	if err == nil {
		return nil
	}
	for _, match := range offered.Regexp().FindAllStringSubmatch(err.Error(), -1) {
		hints = append(hints, strings.NewReplacer(", ", " ", " and ", " ").Replace(match[1]))
	}
	return hints
}

// checkHints wants an error to offer just these options, and each to give its graph.
func checkHints(t *testing.T, r Reading, err error) {
	t.Helper()
	got := map[string]string{}
	for _, hint := range Hints(err) {
		g, err := ReadNamed(r.File, r.Text, strings.Fields(r.Options+" "+hint)...)
		if got[hint] = fmt.Sprint(err); err == nil {
			got[hint] = Draw(g)
		}
	}
	if !maps.Equal(got, r.Hints) {
		t.Errorf("the error %q leads to\n%q, want\n%q", err, got, r.Hints)
	}
}
