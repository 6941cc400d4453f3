package recipes

import (
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"pushsum/datasets"
	"pushsum/pkg/show"
)

// rounding is how far a number may move between processors, as a part of its size.
const rounding = 1e-6

const advice = "is stale, so run `go run . datasets`"

// difference describes the first place where two frames differ by more than rounding.
func difference(stored, fresh dataframe.DataFrame) string {
	if stored.Err != nil || fresh.Err != nil || !slices.Equal(stored.Names(), fresh.Names()) || stored.Nrow() != fresh.Nrow() {
		return fmt.Sprintf("it has %d rows of %v (%v), not %d of %v (%v)", stored.Nrow(), stored.Names(), stored.Err, fresh.Nrow(), fresh.Names(), fresh.Err)
	}
	for c, name := range stored.Names() {
		for row := range stored.Nrow() {
			a, b := stored.Elem(row, c), fresh.Elem(row, c)
			near := a.Type() == series.Float && math.Abs(a.Float()/b.Float()-1) <= rounding
			if !near && a.Val() != b.Val() {
				return fmt.Sprintf("%s in row %d is %v, not %v", name, row+1, a.Val(), b.Val())
			}
		}
	}
	return ""
}

func TestNothingIsStale(t *testing.T) {
	root := t.TempDir()
	if err := Build(t.Context(), root, func(string) {}); err != nil {
		t.Fatal(err)
	}
	for _, name := range datasets.Names() {
		if found := difference(datasets.Load(name), show.ReadCSV(filepath.Join(root, "datasets", name+".csv"))); found != "" {
			t.Errorf("%s %s: %s", name, advice, found)
		}
	}
	if built := show.Must(os.ReadDir(filepath.Join(root, "datasets"))); len(built) != len(datasets.Names()) {
		t.Errorf("the list of datasets %s: it is %v, not %v", advice, datasets.Names(), built)
	}
	if changed := changedPixels(picture(t, "../../.."), picture(t, root)); changed > 100 {
		t.Errorf("%s %s: %d pixels differ", figurePath, advice, changed)
	}
}

func picture(t *testing.T, root string) image.Image {
	t.Helper()
	file, err := os.Open(filepath.Join(root, figurePath))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	img, err := png.Decode(file)
	if err != nil {
		t.Fatal(err)
	}
	return img
}

// changedPixels ignores the faint changes that rounding makes along edges.
func changedPixels(a, b image.Image) (count int) {
	grey := func(img image.Image, x, y int) int { return int(color.GrayModel.Convert(img.At(x, y)).(color.Gray).Y) }
	size := a.Bounds().Union(b.Bounds()).Size()
	for y := range size.Y {
		for x := range size.X {
			if change := grey(a, x, y) - grey(b, x, y); max(change, -change) > 48 {
				count++
			}
		}
	}
	return count
}

func TestOnlyRoundingIsForgiven(t *testing.T) {
	stored := datasets.Load("figure-1b")
	for factor, stale := range map[float64]bool{1 + 1e-12: false, 1 + 1e-5: true, math.NaN(): true} {
		fresh := show.With(stored, "zeta", func(r show.Row) float64 { return factor * r.Float("zeta") })
		if found := difference(stored, fresh); (found != "") != stale {
			t.Errorf("a factor of %v gave %q", factor, found)
		}
	}
}
