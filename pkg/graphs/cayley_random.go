package graphs

import (
	"fmt"
	"math"
	"slices"

	"pushsum/internal/graph/permgroup"
)

// RandomSymmetricCayley returns a Cayley graph of all k! permutations of k
// points, for k from 2 to 11. It draws this many generators, none of them the
// identity or equal to another or its inverse, until they generate the whole
// group. Its spec lists the generators, so it is reproduced without the seed.
func RandomSymmetricCayley(k, generators, seed int) Graph {
	return randomCayley("S", k, generators, seed)
}

// RandomAlternatingCayley is [RandomSymmetricCayley] for the k!/2 even
// permutations, for k from 3 to 11.
func RandomAlternatingCayley(k, generators, seed int) Graph {
	return randomCayley("A", k, generators, seed)
}

func randomCayley(letter string, k, count, seed int) Graph {
	name, even := fmt.Sprintf("%s_%d", letter, k), letter == "A"
	smallest, order := 2, math.Round(math.Gamma(float64(k)+1))
	if even {
		smallest, order = 3, order/2
	}
	if k < smallest {
		return failf("%s: the number of points is %d, and must be at least %d", name, k, smallest)
	}
	if count < 1 || count > maxGenerators || count == 1 && k > smallest {
		return failf("%s: the number of generators is %d, and must be from 2 to %d", name, count, maxGenerators)
	}
	if err := checkOrder(order, 2*count); err != nil {
		return failf("%s: %w", name, err)
	}
	random := newRandom(seed)
	var generators [][]int
	var steps []permgroup.Perm
	for range 100 * maxGenerators {
		candidate := random.Perm(k)
		if even && isOdd(candidate) {
			candidate[0], candidate[1] = candidate[1], candidate[0]
		}
		own, err := cayleySteps([][]int{candidate})
		if err != nil || slices.ContainsFunc(steps, func(step permgroup.Perm) bool { return slices.Equal(step, own[0]) }) {
			continue
		}
		generators, steps = append(generators, candidate), append(steps, own...)
		if len(generators) == count {
			if permgroup.Generate(steps).Order() == order {
				return Cayley(generators...)
			}
			generators, steps = nil, nil
		}
	}
	return failf("%s does not have %d generators that differ from each other and from their inverses; it has %d", name, count, len(generators))
}

func isOdd(permutation []int) bool {
	odd := false
	for i, a := range permutation {
		for _, b := range permutation[:i] {
			odd = odd != (b > a)
		}
	}
	return odd
}
