package graphs

import (
	"context"
	"fmt"
	"slices"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/network"
	"pushsum/internal/graph/spectrum"
	"pushsum/internal/numeric/combin"
)

func init() {
	registerSides("torus:5x6x7", Torus)
	registerSides("grid:5x6", Grid)
	registerInts("path:N", func(v []int) Graph { return Path(v[0]) })
}

func registerSides(form string, generate func(sides ...int) Graph) {
	registerFields(form, func(f *fields) func() Graph {
		sides := f.ints("x")
		return func() Graph { return generate(sides...) }
	})
}

// Torus returns "torus:5x6x7", the product of cycles with these sides. Vertices
// are numbered with the last coordinate changing fastest. A side of 1 adds no
// edge and a side of 2 adds one, so Torus(2, 2, 2) is the cube.
func Torus(sides ...int) Graph {
	spec := "torus:" + joinInts(sides, "x")
	box, err := newBox(spec, sides)
	if err != nil {
		return wrap(nil, err)
	}
	degree := 0
	for _, side := range box.sides {
		degree += min(2, side-1)
	}
	return fromFamily(network.Family{
		Spec: spec, N: box.n, Degree: degree,
		EdgeTransitive: slices.Min(box.sides) == slices.Max(box.sides),
		Spectrum:       func(ctx context.Context) (spectrum.Measure, error) { return spectrum.Torus(ctx, box.sides) },
		Compressed:     func(ctx context.Context) (spectrum.Measure, error) { return spectrum.CompressedTorus(ctx, box.sides) },
		Table: func(context.Context) ([]int32, error) {
			table := make([]int32, 0, box.n*degree)
			box.eachAxis(func(v, coordinate, side, stride int) {
				table = append(table, int32(v+((coordinate+1)%side-coordinate)*stride))
				if side > 2 {
					table = append(table, int32(v+((coordinate+side-1)%side-coordinate)*stride))
				}
			})
			return table, nil
		},
	})
}

// Grid returns "grid:5x6", the torus without the edges that wrap around. It has no symmetry to use.
func Grid(sides ...int) Graph { return grid("grid:"+joinInts(sides, "x"), sides) }

// Path returns "path:N", in which i is joined to i + 1, for n ≥ 2.
func Path(n int) Graph { return grid(fmt.Sprintf("path:%d", n), []int{n}) }

func grid(spec string, sides []int) Graph {
	box, err := newBox(spec, sides)
	if err != nil {
		return wrap(nil, err)
	}
	count := 0.0
	for _, side := range box.sides {
		count += float64(box.n - box.n/side)
	}
	if err := checkGenerated(spec, box.n, count); err != nil {
		return wrap(nil, err)
	}
	edges := make([]network.Edge, 0, int(count))
	box.eachAxis(func(v, coordinate, side, stride int) {
		if coordinate+1 < side {
			edges = append(edges, network.Edge{From: v, To: v + stride})
		}
	})
	return wrap(network.FromEdges(network.EdgeList{Spec: spec, N: box.n, Edges: edges}))
}

// A box is the set of points with whole coordinates below its sides, which are at least 2.
type box struct {
	sides []int
	n     int
}

func newBox(spec string, sides []int) (box, error) {
	b := box{n: 1}
	for _, side := range sides {
		if side < 1 {
			return b, fmt.Errorf("graphs: %s: a side is %d, and must be at least 1", printable.Shorten(spec), side)
		}
		var fits bool
		if b.n, fits = combin.Product(b.n, side); !fits {
			return b, tooManyVertices(spec).Err()
		}
		if side > 1 {
			b.sides = append(b.sides, side)
		}
	}
	if b.n < 2 {
		return b, fmt.Errorf("graphs: %s has one vertex; a side of at least 2 is needed", printable.Shorten(spec))
	}
	return b, nil
}

// eachAxis visits each axis of each point in order. A step along the axis adds stride to v.
func (b box) eachAxis(visit func(v, coordinate, side, stride int)) {
	for v := range b.n {
		stride := b.n
		for _, side := range b.sides {
			stride /= side
			visit(v, v/stride%side, side, stride)
		}
	}
}
