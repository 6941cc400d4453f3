package graphs

import (
	"strconv"
	"strings"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/network"
	"pushsum/internal/graph/suffix"
)

func init() {
	registerFields("points:RANGE:0,0/1,0.5", func(f *fields) func() Graph {
		radioRange := f.float()
		var x, y []float64
		for point := range strings.SplitSeq(f.next(), "/") {
			if strings.Count(point, ",") != 1 {
				f.fail(strconv.Quote(printable.Shorten(point)) + " is not a point x,y")
				break
			}
			first, second, _ := strings.Cut(point, ",")
			x, y = append(x, f.toFloat(first)), append(y, f.toFloat(second))
		}
		return func() Graph { return FromPositions(x, y, radioRange) }
	})
}

// FromPositions returns "points:RANGE:x,y/x,y/…", in which vertex v lies at
// (x[v], y[v]), and two vertices are joined when they are at most radioRange
// apart. A distance that equals the range but for the rounding of the
// coordinates counts. The coordinates are in the plane and in the range's unit,
// so project longitudes and latitudes first.
//
// A drawing keeps the positions. The limits are 10 million vertices and 10
// million edges. The graph may be disconnected: see [Graph.LargestComponent].
func FromPositions(x, y []float64, radioRange float64) Graph {
	if len(x) != len(y) {
		return failf("FromPositions got %d values of x and %d of y, and needs one of each for every vertex", len(x), len(y))
	}
	if len(x) > maxGenerated {
		return failf("there are %d positions, and the limit is %d", len(x), maxGenerated)
	}
	list := network.EdgeList{Spec: pointsSpec(x, y, radioRange), N: len(x), Positions: make([][2]float64, len(x))}
	if err := checkGenerated(list.Spec, list.N, 0); err != nil {
		return wrap(nil, err)
	}
	points := make([][3]float64, len(x))
	for v := range x {
		points[v], list.Positions[v] = [3]float64{x[v], y[v]}, [2]float64{x[v], y[v]}
	}
	var err error
	if list.Edges, err = network.WithinRange(points, radioRange, maxGenerated); err != nil {
		return failf("%s: %w", printable.Shorten(list.Spec), err)
	}
	return wrap(network.FromEdges(list))
}

func pointsSpec(x, y []float64, radioRange float64) string {
	spec := append(suffix.AppendNumber([]byte("points:"), radioRange), ':')
	for v := range x {
		if v > 0 {
			spec = append(spec, '/')
		}
		spec = suffix.AppendNumber(append(suffix.AppendNumber(spec, x[v]), ','), y[v])
	}
	return string(spec)
}
