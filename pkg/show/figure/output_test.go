package figure

import (
	"bytes"
	"encoding/xml"
	"image"
	"image/png"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"pushsum/internal/base/printable"
	"pushsum/internal/dev/testkit"
	"pushsum/internal/graph/network"
	"pushsum/internal/output/notebook"
	"pushsum/pkg/graphs"
	"pushsum/pkg/show"
)

// svgTexts returns the text of a figure's SVG, which must be well formed, and have only finite coordinates.
func svgTexts(t rapid.TB, f Figure) (texts []string) {
	var svg bytes.Buffer
	if err := f.Write(&svg, "svg"); err != nil {
		t.Fatal(err)
	}
	for decoder := xml.NewDecoder(&svg); ; {
		token, err := decoder.Token()
		if err == io.EOF {
			return texts
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.CharData:
			texts = append(texts, string(token))
		case xml.StartElement:
			for _, attribute := range token.Attr {
				if attribute.Name.Local != "href" && (strings.Contains(attribute.Value, "NaN") || strings.Contains(attribute.Value, "Inf")) {
					t.Fatalf("%s has %v", token.Name.Local, attribute)
				}
			}
		}
	}
}

func TestAnyNumbersDraw(t *testing.T) {
	number := rapid.OneOf(rapid.Float64(), rapid.SampledFrom([]float64{
		0, 1, -1, 1 + 1e-15, 1 + 1e-12, math.NaN(), math.Inf(1), math.Inf(-1), math.MaxFloat64, -math.MaxFloat64, 5e-324, 1e-305}))
	testkit.Check(t, func(t *rapid.T) {
		rows := rapid.IntRange(0, 4).Draw(t, "rows")
		values := rapid.SliceOfN(number, rows, rows)
		df := show.Columns("x", values.Draw(t, "x"), "y", values.Draw(t, "y"), "z", values.Draw(t, "z"))
		f := Figure{}
		if heat := Heatmap(df, "x", "y", "z"); rapid.Bool().Draw(t, "heatmap") && heat.Err() == nil {
			f = heat
		}
		f = f.Line(df, "x", "y").Band("z", "x").Scatter(df, "y", "z").Band("x", "y").HLine(number.Draw(t, "rule"), "rule").Size(3, 2)
		ranged := func(f Figure) Figure { return f.YRange(number.Draw(t, "low"), number.Draw(t, "high")) }
		for _, change := range []func(Figure) Figure{Figure.LogX, Figure.LogY, Figure.LogColor, ranged} {
			if changed := change(f); rapid.Bool().Draw(t, "change") && changed.Err() == nil {
				f = changed
			}
		}
		if texts := svgTexts(t, f); !slices.Contains(texts, "rule") {
			t.Fatalf("the legend is missing from %q", texts)
		}
		const coarse = 40 // dots to the inch, which keeps the test quick
		if err := show.Must(f.page()).WritePNG(io.Discard, coarse); err != nil {
			t.Fatal(err)
		}
	})
}

func TestPointsLeftOutAreCounted(t *testing.T) {
	df := show.Columns("x", []int{1, 2, 3, 4}, "y", []float64{1, 0, math.Inf(-1), math.NaN()})
	if texts := svgTexts(t, Line(df, "x", "y").LogY()); !slices.Contains(texts, "(2 not drawn: no place on a log scale)") {
		t.Errorf("got %q", texts)
	}
}

func TestNamesStayTextInSVG(t *testing.T) {
	names := []string{"</text><a>", `&amp;"]]>`, "$x^2$", "nul\x00"}
	g := graphs.Graph(network.Wrap(network.FromEdges(network.EdgeList{N: 4, Names: names, Edges: []network.Edge{{From: 0, To: 1}}})))
	df := show.Columns("name", names, "x", []int{1, 2, 3, 4})
	for _, f := range []Figure{Graph(g), Scatter(df, "x", "name"), Scatter(df, "x", "x").By("name")} {
		texts := svgTexts(t, f)
		for _, name := range names {
			if !slices.Contains(texts, printable.Line(name)) {
				t.Errorf("%q is not among %q", name, texts)
			}
		}
	}
}

// risingHeat is dark at the bottom and bright at the top.
var risingHeat = Heatmap(show.Columns("x", []int{0, 0}, "y", []int{0, 1}), "x", "y", "y").Size(4, 3)

func checkRisingHeat(t *testing.T, picture []byte) image.Image {
	t.Helper()
	img, err := png.Decode(bytes.NewReader(picture))
	if err != nil {
		t.Fatal(err)
	}
	size := img.Bounds().Size()
	_, top, _, _ := img.At(size.X/2, size.Y/4).RGBA()
	_, bottom, _, _ := img.At(size.X/2, 2*size.Y/3).RGBA()
	if top>>8 < 0xe0 || bottom>>8 > 0x10 {
		t.Errorf("green is %#x at the top and %#x at the bottom, but the top should be bright", top>>8, bottom>>8)
	}
	return img
}

func TestSavedPNG(t *testing.T) {
	path := filepath.Join(t.TempDir(), "figures", "heat.PNG")
	risingHeat.Save(path)
	if size := checkRisingHeat(t, show.Must(os.ReadFile(path))).Bounds().Size(); size != image.Pt(1200, 900) {
		t.Errorf("4 by 3 inches gave %v", size)
	}
	_, err := notebook.Capture(func() { risingHeat.Save(path + ".gif") })
	if _, statErr := os.Stat(path + ".gif"); err == nil || !strings.Contains(err.Error(), "svg, png or pdf") || statErr == nil {
		t.Errorf("an unknown format gave %v, and its file %v", err, statErr)
	}
}

func TestSavedPDFIsTheRightWayUp(t *testing.T) {
	if _, err := exec.LookPath("pdftoppm"); err != nil {
		t.Skip("needs pdftoppm, from poppler-utils")
	}
	path := filepath.Join(t.TempDir(), "heat.pdf")
	risingHeat.Save(path)
	picture, err := exec.Command("pdftoppm", "-png", "-r", "50", path).Output()
	if err != nil {
		t.Fatal(err)
	}
	checkRisingHeat(t, picture)
}

func BenchmarkNoisyLine(b *testing.B) {
	noise := show.Tabulate("x", show.Linspace(0, 1, 100_000), "y", func(x float64) float64 { return math.Sin(1e9 * x * x) })
	for b.Loop() {
		show.Must(0, Line(noise, "x", "y").Band("x", "y").Write(io.Discard, "png"))
	}
}
