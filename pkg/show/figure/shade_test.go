package figure

import (
	"bytes"
	"fmt"
	"image/png"
	"testing"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/dev/testkit"
	"pushsum/internal/output/frame"
	"pushsum/pkg/graphs"
	"pushsum/pkg/show"
)

// effects has a row for each vertex, from, to and effect.
func effects(rows ...[]any) dataframe.DataFrame {
	table := frame.NewTable("vertex", "from", "to", "effect")
	for _, row := range rows {
		table.Add(row...)
	}
	return table.Frame()
}

func TestShadeByColoursEdgesAndVertices(t *testing.T) {
	path, arcs := graphs.Path(4).WithWeights(5, 6, 7), graphs.Parse("arcs:2:0-1,1-0")
	for want, f := range map[string]Figure{
		"[NaN 0.5 NaN NaN] [-1 NaN 2]": Graph(path).ShadeBy(effects([]any{"", 3, 2, 2.0}, []any{"1", nil, nil, 0.5}, []any{"", 0, 1, -1.0}), "effect"),
		"[NaN NaN 4 NaN] [NaN 3 NaN]":  Graph(path).ShadeBy(effects([]any{nil, 1.0, 2.0, 3}, []any{2.0, nil, nil, 4}), "effect"), // as read from CSV
		"[] [5 6 7]":                   Graph(path).ShadeBy(path.Edges(), "weight"),
		"[1 2 3 4] [5 6 7]":            Graph(path).Shade([]float64{1, 2, 3, 4}).ShadeBy(path.Edges(), "weight"),
		"[NaN NaN NaN 9] []":           Graph(path).ShadeBy(effects([]any{"3", 0, 1, 9}), "effect"),
		"[] [NaN 8]":                   Graph(arcs).ShadeBy(effects([]any{"", 1, 0, 8}), "effect"),
	} {
		if net := chartOf(t, f).Network; fmt.Sprint(net.Shades, net.LinkShades) != want {
			t.Errorf("got %v and %v, want %s", net.Shades, net.LinkShades, want)
		}
	}
	plain := Graph(path)
	if _ = plain.ShadeBy(path.Edges(), "weight"); chartOf(t, plain).Network.LinkShades != nil {
		t.Error("ShadeBy changed the figure that it was called on")
	}
}

func TestShadeByNamesABadEdge(t *testing.T) {
	path := Graph(graphs.Path(3))
	for mention, f := range map[string]Figure{
		"edge from 0 to 2, which":      path.ShadeBy(effects([]any{"", 0, 2, 1}), "effect"),
		"edge from 0.5 to 1, which":    path.ShadeBy(effects([]any{"", 0.5, 1, 1}), "effect"),
		"edge from 1 to 0, which":      Graph(graphs.DirectedCirculant(3, 1)).ShadeBy(effects([]any{"", 1, 0, 1}), "effect"),
		"rows for the edge from 1":     path.ShadeBy(effects([]any{"", 0, 1, 1}, []any{"", 1, 0, 1}), "effect"),
		"neither a vertex nor both":    path.ShadeBy(effects([]any{"", 0, nil, 1}), "effect"),
		"the numbers of each edge's e": path.ShadeBy(show.Columns("from", []string{"a"}, "to", []string{"b"}, "x", []int{1}), "x"),
	} {
		testkit.Refused(t, f.Err(), mention)
	}
}

func TestTheBottleneckAloneIsDrawnRed(t *testing.T) {
	g := graphs.Parse("points:1:0,0/1,0/2,0/3,0").WithWeights(1e6, 1, 1e6)
	var picture bytes.Buffer
	if err := Graph(g).ShadeBy(effects([]any{"", 0, 1, -0.01}, []any{"", 1, 2, 0.9}, []any{"", 2, 3, 0}), "effect").Write(&picture, "png"); err != nil {
		t.Fatal(err)
	}
	img, err := png.Decode(&picture)
	if err != nil {
		t.Fatal(err)
	}
	// The path runs along the middle, and the colour bar takes the last fifth or so.
	for edge, across := range []float64{0.17, 0.41, 0.65} {
		red, green, _, _ := img.At(int(across*float64(img.Bounds().Dx())), img.Bounds().Dy()/2).RGBA()
		if (red > 2*green) != (edge == 1) || green > 0xc000 {
			t.Errorf("edge %d has red %#x and green %#x", edge, red, green)
		}
	}
}
