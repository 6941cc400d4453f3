// Package walkregular tests whether every power of a symmetric P has a constant
// diagonal, which is what makes the rate polynomial exact.
//
// All arithmetic is exact, modulo a random prime. A "no" is certain. A "yes" is
// wrong with probability below 1e-10, for any graph: see [Holds].
package walkregular

import (
	"context"
	"math/bits"
	"slices"

	"pushsum/internal/graph/adjacency"
)

// MaxVertices is the limit of [Holds], whose cost is cubic.
const MaxVertices = 4000

// A modular graph has its weights in a field.
type modular struct {
	*adjacency.List
	field
	weights []uint64 // nil if they are all 1
}

func reduce(arcs *adjacency.List) modular {
	g := modular{List: arcs, field: randomField()}
	for _, weight := range arcs.Weight {
		g.weights = append(g.weights, g.fromFloat(weight))
	}
	return g
}

func (g modular) weight(arc int32) uint64 {
	if g.weights == nil {
		return 1
	}
	return g.weights[arc]
}

// times sets product to the weight matrix times x.
func (g modular) times(product, x []uint64) {
	for v := range product {
		var high, low uint64
		for arc := g.Start[v]; arc < g.Start[v+1]; arc++ {
			term, carry := x[g.Target[arc]], uint64(0)
			if g.weights != nil {
				term = g.multiply(term, g.weights[arc])
			}
			low, carry = bits.Add64(low, term, 0)
			high += carry
		}
		product[v] = bits.Rem64(high, low, uint64(g.field))
	}
}

// Refuted looks, in linear time, for two vertices that differ in strength or in
// their short closed walks. It settles most graphs that are not walk-regular;
// if it finds nothing, nothing follows.
func Refuted(arcs *adjacency.List) bool {
	const samples, budget = 6, 3e7
	g := reduce(arcs)
	walks, next := slices.Repeat([]uint64{1}, g.N), make([]uint64, g.N)
	if g.times(next, walks); slices.Min(next) != slices.Max(next) {
		return true
	}
	steps := min(g.N, 64, max(4, budget/samples/len(g.Target)))
	var atFirst []uint64
	for sample := range samples {
		clear(walks)
		walks[sample*(g.N-1)/(samples-1)] = 1
		var closed []uint64
		for range steps {
			g.times(next, walks)
			closed = append(closed, g.dot(walks, next), g.dot(next, next))
			walks, next = next, walks
		}
		if atFirst == nil {
			atFirst = closed
		} else if !slices.Equal(closed, atFirst) {
			return true
		}
	}
	return false
}

// Holds reports whether a connected graph with symmetric weights, which
// [Refuted] has let pass, is walk-regular.
//
// The diagonal of (x·I − W)⁻¹ generates the closed walks of every length, so it
// is compared at one random x. If two vertices differ, then the characteristic
// polynomials of W without each differ by an integer polynomial of degree below
// N, with coefficients of under 4.5e6 bits. The test misses that only if the prime
// divides all of them (at most 8e4 of the 1.4e16 primes do) or x is a root (N in 2⁵⁹).
func Holds(ctx context.Context, arcs *adjacency.List) (bool, error) {
	g := reduce(arcs)
	order := narrowOrder(arcs)
	for ctx.Err() == nil {
		if factors, ok := factorise(ctx, g, order, g.random()); ok {
			return factors.inverseHasConstantDiagonal(ctx)
		}
	}
	return false, context.Cause(ctx)
}

// narrowOrder is a reversed breadth-first order, which keeps the factors' rows short.
func narrowOrder(arcs *adjacency.List) []int32 {
	order, seen := []int32{0}, make([]bool, arcs.N)
	seen[0] = true
	for i := 0; i < len(order); i++ {
		for _, w := range arcs.Out(int(order[i])) {
			if !seen[w] {
				seen[w] = true
				order = append(order, w)
			}
		}
	}
	slices.Reverse(order)
	return order
}
