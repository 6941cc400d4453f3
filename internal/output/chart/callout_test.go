package chart

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/plot/vg"
)

func TestCalloutsStandClearHoweverCloseTheirVertices(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, spread := range []float64{0, 5, 40, 290} {
		var points []vg.Point
		var names []string
		for v := range 200 {
			points = append(points, vg.Point{X: vg.Length(5 + spread*random.Float64()), Y: vg.Length(5 + spread*random.Float64())})
			names = append(names, fmt.Sprint("mote ", v))
		}
		chosen := random.Perm(len(points))[:12]
		callouts := typesetter{}.placeCallouts(points, names, chosen, 4, wholePage)
		for i, v := range chosen {
			out := callouts[i]
			if out.text != names[v] || out.vertex != points[v] || !out.inside(wholePage) {
				t.Errorf("spread %v: vertex %d has %+v", spread, v, out)
			}
			for j, other := range callouts {
				if j != i && out.overlaps(other.nameTag) || out.overlaps(nameTag{centre: other.vertex}) {
					t.Errorf("spread %v: %s hides the name or the vertex of %s", spread, out.text, other.text)
				}
			}
		}
	}
}
