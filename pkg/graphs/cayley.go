package graphs

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"pushsum/internal/base/printable"
	"pushsum/internal/graph/network"
	"pushsum/internal/graph/permgroup"
)

// These limits keep the search for a group's order under a second.
const (
	maxPoints     = 1000
	maxGenerators = 200
)

func init() {
	registerFields("cayley:1,0,2/1,2,0", func(f *fields) func() Graph {
		var generators [][]int
		for images := range strings.SplitSeq(f.next(), "/") {
			generators = append(generators, f.toInts(images, ","))
		}
		return func() Graph { return Cayley(generators...) }
	})
}

// Cayley returns "cayley:1,0,2/1,2,0", the Cayley graph of the group that these
// permutations generate. Each lists the images of 0..k−1. The vertices are the
// group's elements, with the identity as vertex 0, and x is joined to s·x for
// each generator s. Inverses are added, repeats merged and the identity dropped.
//
// The group may have up to 40 million elements, which admits S₁₁, and the graph
// up to 250 million arcs. There may be 200 generators, on up to 1,000 points.
func Cayley(generators ...[]int) Graph {
	parts := make([]string, len(generators))
	for i, generator := range generators {
		parts[i] = joinInts(generator, ",")
	}
	spec := "cayley:" + strings.Join(parts, "/")
	steps, err := cayleySteps(generators)
	if err != nil {
		return failf("%s: %w", printable.Shorten(spec), err)
	}
	group := permgroup.Generate(steps)
	if err := checkOrder(group.Order(), len(steps)); err != nil {
		return failf("%s: %w", printable.Shorten(spec), err)
	}
	return fromFamily(network.Family{
		Spec: spec, N: int(group.Order()), Degree: len(steps),
		Table: func(ctx context.Context) ([]int32, error) { return group.CayleyTable(ctx, steps) },
	})
}

func checkOrder(order float64, degree int) error {
	switch {
	case order > permgroup.MaxOrder:
		return fmt.Errorf("the group has more than %g elements, and the limit is %d", permgroup.MaxOrder, network.MaxVertices)
	case order > network.MaxVertices:
		return fmt.Errorf("the group has %.0f elements, and the limit is %d", order, network.MaxVertices)
	case order*float64(degree) > network.MaxArcs:
		return fmt.Errorf("%.0f vertices of degree %d make more arcs than the limit of %d", order, degree, network.MaxArcs)
	}
	return nil
}

// cayleySteps returns the distinct generators and inverses, without the identity.
func cayleySteps(generators [][]int) ([]permgroup.Perm, error) {
	if len(generators) < 1 || len(generators) > maxGenerators {
		return nil, fmt.Errorf("there are %d generators, and there must be from 1 to %d", len(generators), maxGenerators)
	}
	points := len(generators[0])
	if points > maxPoints {
		return nil, fmt.Errorf("the generators move %d points, and the limit is %d", points, maxPoints)
	}
	var steps []permgroup.Perm
	for number, images := range generators {
		if len(images) != points {
			return nil, fmt.Errorf("generator %d has %d images, and the first has %d", number+1, len(images), points)
		}
		generator, seen := make(permgroup.Perm, points), make([]bool, points)
		for i, image := range images {
			if image < 0 || image >= points || seen[image] {
				return nil, fmt.Errorf("generator %d is no permutation, because of its image %d; it must list each of 0 to %d once", number+1, image, points-1)
			}
			generator[i], seen[image] = int32(image), true
		}
		for _, step := range []permgroup.Perm{generator, generator.Inverse()} {
			if !step.IsIdentity() && !slices.ContainsFunc(steps, func(known permgroup.Perm) bool { return slices.Equal(known, step) }) {
				steps = append(steps, step)
			}
		}
	}
	if len(steps) == 0 {
		return nil, fmt.Errorf("the generators move nothing, so the graph has one vertex; at least 2 are needed")
	}
	return steps, nil
}
