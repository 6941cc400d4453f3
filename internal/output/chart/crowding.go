package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

// isCrowded reports whether names would be printed over each other, or most discs would hide their edges.
func isCrowded(points []vg.Point, names []string, radius vg.Length) bool {
	var tags []nameTag
	for v, name := range names {
		if name == "" {
			continue
		}
		tag := newNameTag(name, points[v])
		if slices.ContainsFunc(tags, tag.overlaps) {
			return true
		}
		tags = append(tags, tag)
	}
	return usualSpacing(points) < 2*radius
}

// usualSpacing returns the median distance from a point to the nearest one elsewhere, or +Inf if there is none.
func usualSpacing(points []vg.Point) vg.Length {
	nearest := slices.Repeat([]vg.Length{vg.Length(math.Inf(1))}, len(points))
	for v, point := range points {
		for _, other := range points {
			if apart := point.Sub(other); other != point {
				nearest[v] = min(nearest[v], apart.Dot(apart))
			}
		}
	}
	slices.Sort(nearest)
	return vg.Length(math.Sqrt(float64(nearest[len(nearest)/2])))
}

// A nameTag is a box on the page, with the text that fills it.
type nameTag struct {
	text         string
	centre, half vg.Point
}

func newNameTag(text string, centre vg.Point) nameTag {
	return nameTag{text, centre, vg.Point{X: width(text, tickSize)/2 + 1, Y: tickSize / 2}}
}

func (a nameTag) overlaps(b nameTag) bool {
	apart, reach := a.centre.Sub(b.centre), a.half.Add(b.half)
	return max(apart.X, -apart.X) < reach.X && max(apart.Y, -apart.Y) < reach.Y
}

func (a nameTag) inside(r vg.Rectangle) bool {
	low, high := a.centre.Sub(a.half), a.centre.Add(a.half)
	return low.X >= r.Min.X && low.Y >= r.Min.Y && high.X <= r.Max.X && high.Y <= r.Max.Y
}

// nameTags puts each name on the first free side of its disc, or leaves it out
// if none is free. Vertices in one place share a tag.
func (t typesetter) nameTags(points []vg.Point, names []string, radius vg.Length, room vg.Rectangle) []nameTag {
	shared := map[vg.Point]string{}
	taken := make([]nameTag, len(points))
	for v, point := range points {
		taken[v] = nameTag{centre: point, half: vg.Point{X: radius, Y: radius}}
		if shared[point] != "" {
			shared[point] += ", "
		}
		shared[point] += names[v]
	}
	for _, point := range points {
		if shared[point] == "" {
			continue
		}
		tag := newNameTag(t.fit(shared[point], tickSize, maxNameWidth), point)
		delete(shared, point)
		x, y := radius+tag.half.X+0.5, radius+tag.half.Y+0.5
		for _, side := range []vg.Point{{Y: y}, {Y: -y}, {X: x}, {X: -x}} {
			if tag.centre = point.Add(side); tag.inside(room) && !slices.ContainsFunc(taken, tag.overlaps) {
				taken = append(taken, tag)
				break
			}
		}
	}
	return taken[len(points):]
}
