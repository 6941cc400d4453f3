package chart

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r2"
)

// Layout places n vertices so that distances on the page follow distances in
// the graph. It minimises the stress Σ (|p_i − p_j|/d_ij − 1)² by moving one
// pair at a time, with shrinking steps. The same graph always gets the same places.
//
// gonum's Isomap puts vertices of a symmetric graph on top of each other, and
// its spring layout leaves even a cycle tangled.
func Layout(n int, links []Link) []r2.Vec {
	pairs, longest := distances(n, links)
	random := rand.New(rand.NewPCG(1, 1))
	var best []r2.Vec
	least := math.Inf(1)
	const rounds, workOfRestarts = 40, 20_000
	for range min(20, 1+workOfRestarts/(1+len(pairs))) {
		places := make([]r2.Vec, n)
		for v := range places {
			places[v] = r2.Vec{X: random.Float64(), Y: random.Float64()}
		}
		for round := range rounds {
			step := longest * longest * math.Pow(0.01/(longest*longest), float64(round)/(rounds-1))
			random.Shuffle(len(pairs), func(i, j int) { pairs[i], pairs[j] = pairs[j], pairs[i] })
			for _, p := range pairs {
				apart := r2.Sub(places[p.From], places[p.To])
				move := r2.Scale(min(1, step/(p.Weight*p.Weight))*(1-p.Weight/max(r2.Norm(apart), 1e-9))/2, apart)
				places[p.From], places[p.To] = r2.Sub(places[p.From], move), r2.Add(places[p.To], move)
			}
		}
		if s := stress(places, pairs); s < least {
			best, least = places, s
		}
	}
	if n <= maxOnCircle && hidesEdge(best, links) {
		best = onCircle(best)
	}
	return laidFlat(best)
}

// maxOnCircle is the most vertices whose chords can be followed by eye.
const maxOnCircle = 16

// hidesEdge reports whether an edge passes so near a third vertex that it seems to end there.
func hidesEdge(places []r2.Vec, links []Link) bool {
	const clearance = 0.17 // an edge is about 1 long
	for _, link := range links {
		along := r2.Sub(places[link.To], places[link.From])
		for v, place := range places {
			offset := r2.Sub(place, places[link.From])
			part := r2.Dot(offset, along) / r2.Norm2(along)
			if v != link.From && v != link.To && part > 0 && part < 1 && r2.Norm(r2.Sub(offset, r2.Scale(part, along))) < clearance {
				return true
			}
		}
	}
	return false
}

// onCircle spaces the vertices evenly, in the order of their bearings.
func onCircle(places []r2.Vec) []r2.Vec {
	centre := centroid(places)
	bearings, order := make([]float64, len(places)), make([]int, len(places))
	for v, place := range places {
		bearings[v] = math.Atan2(place.Y-centre.Y, place.X-centre.X)
	}
	floats.ArgsortStable(bearings, order)
	for i, v := range order {
		places[v].Y, places[v].X = math.Sincos(2 * math.Pi * float64(i) / float64(len(order)))
	}
	return places
}

func centroid(places []r2.Vec) (centre r2.Vec) {
	for _, place := range places {
		centre = r2.Add(centre, r2.Scale(1/float64(len(places)), place))
	}
	return centre
}

// distances returns each pair of vertices, weighted by the number of edges
// between them. Components stand a little further apart than the longest path.
func distances(n int, links []Link) (pairs []Link, longest float64) {
	neighbours := make([][]int, n)
	for _, link := range links {
		neighbours[link.From] = append(neighbours[link.From], link.To)
		neighbours[link.To] = append(neighbours[link.To], link.From)
	}
	for source := range n {
		hops := make([]float64, n)
		for queue := []int{source}; len(queue) > 0; queue = queue[1:] {
			for _, v := range neighbours[queue[0]] {
				if v != source && hops[v] == 0 {
					hops[v], queue = hops[queue[0]]+1, append(queue, v)
				}
			}
		}
		for v := range source {
			pairs, longest = append(pairs, Link{source, v, hops[v]}), max(longest, hops[v])
		}
	}
	longest++
	for i := range pairs {
		if pairs[i].Weight == 0 {
			pairs[i].Weight = longest
		}
	}
	return pairs, longest
}

func stress(places []r2.Vec, pairs []Link) (sum float64) {
	for _, p := range pairs {
		excess := r2.Norm(r2.Sub(places[p.From], places[p.To]))/p.Weight - 1
		sum += excess * excess
	}
	return sum
}

// laidFlat turns the drawing so that its longest axis is horizontal, or, if it
// is round, so that vertex 0 is at the top.
func laidFlat(places []r2.Vec) []r2.Vec {
	centre := centroid(places)
	var xx, xy, yy float64
	for _, place := range places {
		d := r2.Sub(place, centre)
		xx, xy, yy = xx+d.X*d.X, xy+d.X*d.Y, yy+d.Y*d.Y
	}
	angle := -math.Atan2(2*xy, xx-yy) / 2
	if math.Hypot(2*xy, xx-yy) < 0.05*(xx+yy) {
		angle = math.Pi/2 - math.Atan2(places[0].Y-centre.Y, places[0].X-centre.X)
	}
	for v, place := range places {
		places[v] = r2.Rotate(place, angle, centre)
	}
	return places
}
