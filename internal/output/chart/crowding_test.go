package chart

import (
	"math"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

var wholePage = vg.Rectangle{Max: vg.Point{X: 400, Y: 300}}

func TestPlacesKeepTheirScale(t *testing.T) {
	for _, step := range []r2.Vec{{X: 3}, {Y: 0.1}, {X: 100, Y: 1}, {X: 1, Y: 1}} {
		origin := r2.Vec{X: 500_000, Y: 5_200_000}
		places := []r2.Vec{origin, origin, r2.Add(origin, step), r2.Add(origin, r2.Vec{X: 5 * step.X, Y: -2 * step.Y})}
		points := fit(places, draw.Canvas{Rectangle: wholePage})
		onPage := func(v, w int) float64 {
			return math.Hypot(float64(points[v].X-points[w].X), float64(points[v].Y-points[w].Y))
		}
		zoom := onPage(0, 3) / r2.Norm(r2.Sub(places[0], places[3]))
		for v := range places {
			for w := range v {
				if want := zoom * r2.Norm(r2.Sub(places[v], places[w])); !(zoom > 0 && math.Abs(onPage(v, w)-want) <= 1e-9) {
					t.Errorf("%v and %v are %v apart on the page, want %v", places[v], places[w], onPage(v, w), want)
				}
			}
		}
	}
}

func TestCrowdedNamesStandClear(t *testing.T) {
	column := func(spacing vg.Length) (points []vg.Point, names []string) {
		for v := range 12 {
			points, names = append(points, vg.Point{X: 200, Y: 20 + spacing*vg.Length(v)}), append(names, strconv.Itoa(v))
		}
		return points, names
	}
	if points, names := column(20); isCrowded(points, names, 8.5) {
		t.Error("discs that stand apart count as crowded")
	}
	points, names := column(7)
	tags := typesetter{}.nameTags(points, names, 2, wholePage)
	if !isCrowded(points, names, 8.5) || len(tags) != len(names) {
		t.Errorf("a tight column has the tags %v", tags)
	}
	for i, tag := range tags {
		if slices.ContainsFunc(tags[:i], tag.overlaps) {
			t.Errorf("%s is printed over another name", tag.text)
		}
	}
}

func TestVerticesInOnePlaceShareATag(t *testing.T) {
	points, names := slices.Repeat([]vg.Point{{X: 200, Y: 100}}, 3), []string{"a", "b", "c"}
	if tags := (typesetter{}).nameTags(points, names, 4, wholePage); !isCrowded(points, names, 8.5) || len(tags) != 1 || tags[0].text != "a, b, c" {
		t.Errorf("the tags are %v", tags)
	}
}
