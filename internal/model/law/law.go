// Package law holds the first two moments of one step of a protocol, which is
// all that the exact rate depends on.
package law

import (
	"fmt"

	"pushsum/internal/graph/adjacency"
)

// Moments are a protocol's u, α, β and r², where they are the same at every vertex.
type Moments struct {
	U, Alpha, Beta, R2 float64
	// Total is r² + β(1 − c), the mean square of the fraction of q̃ that a sender
	// parts with. It is exactly 1 without loss, which keeps b_j free of rounding.
	Total float64
}

// A Law holds the moments of c_a, the fraction of its sender's mass that crosses
// the arc a in a step at q̃ = 1. For an arc a from vertex i, and another arc b from k,
//
//	E c_a     = Factor[i]·U[i]·p_a
//	E c_a²    = Factor[i]·R2[a]·E c_a
//	E c_a·c_b = κ_ik·E c_a·E c_b + what Products and Pairs add
//
// where p_a is a's part of the weight of the arcs from i, and κ_ii is Beta[i]/U[i].
// The paper's form, with no Products or Pairs, is the fast case.
type Law struct {
	// Arcs are those that carry mass. They need not be the graph's, nor in increasing order.
	Arcs            *adjacency.List
	Factor, U, Beta []float64 // one for each vertex
	R2              []float64 // one for each arc
	Coupling
	Products []Product
	Pairs    []Pair
	// KeepsSome is set if it is known that no vertex can give all its mass away, even at q̃ = 1.
	KeepsSome bool
	// Lone is R2 without the products of two messages on one arc, or nil if no arc carries two.
	Lone []float64
}

// A Coupling says how much likelier two different vertices are to send together
// than if they were independent.
type Coupling struct {
	Kappa float64   // κ_ik for all i ≠ k, unless Joint is set
	Joint []float64 // nil, or κ_ik at [i*N+k], symmetric, with any diagonal
}

// Between returns κ_ik for two different vertices of n.
func (c Coupling) Between(i, k, n int) float64 {
	if c.Joint != nil {
		return c.Joint[i*n+k]
	}
	return c.Kappa
}

// A Product adds κ_ik·Mean[a]·Mean[b] to E c_a·c_b, for all arcs a ≠ b. A mixture
// has one for each of its protocols whose means differ from the whole's.
type Product struct {
	Mean []float64 // for each of the law's arcs; it may be 0
	Self []float64 // κ_ii for each vertex
	Coupling
}

// A Pair adds Value, which may be negative, to E c_A·c_B for two arcs A < B.
// Pairs are in increasing order of A and then of B, and none is repeated.
type Pair struct {
	A, B  int32
	Value float64
}

// CheckShare returns an error unless a sender can give away this share.
func CheckShare(qTilde float64) error {
	if !(qTilde > 0 && qTilde <= 1) {
		return fmt.Errorf("protocol: q̃ is %v; it must be in (0, 1]", qTilde)
	}
	return nil
}
