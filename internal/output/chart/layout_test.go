package chart

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
)

func TestACycleComesOutRound(t *testing.T) {
	const n = 30
	var links []Link
	for v := range n {
		links = append(links, Link{From: v, To: (v + 1) % n})
	}
	places := Layout(n, links)
	centre := centroid(places)
	radius := r2.Norm(r2.Sub(places[0], centre))
	for v, place := range places {
		side := r2.Norm(r2.Sub(place, places[(v+1)%n]))
		if !(math.Abs(r2.Norm(r2.Sub(place, centre))/radius-1) <= 0.02 && math.Abs(side/(2*radius*math.Sin(math.Pi/n))-1) <= 0.05) {
			t.Errorf("vertex %d is off the regular polygon, at %v", v, place)
		}
	}
	if !slices.Equal(places, Layout(n, links)) {
		t.Error("a second layout differs")
	}
}

func TestLoneVerticesStayApart(t *testing.T) {
	for n := 1; n < 5; n++ {
		places := Layout(n, nil)
		for v, place := range places {
			if !finite(place.X+place.Y) || v > 0 && !(r2.Norm(r2.Sub(place, places[0])) >= 0.5) {
				t.Errorf("%d vertices are at %v", n, places)
			}
		}
	}
}
