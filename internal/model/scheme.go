// Package model is the protocol behind protocol.Protocol: what the bound, the
// operator and the simulator each need to know of who sends what.
package model

// Moments are a protocol's u, α, β and r², where they are the same at every vertex.
type Moments struct {
	U, Alpha, Beta, R2 float64
	// Total is r² + β(1 − c), the mean square of the fraction of q̃ that a sender
	// parts with. It is exactly 1 without loss, which keeps b_j free of rounding.
	Total float64
}

// A Law holds the first two moments of a step on an explicit graph. With
// q̃_i = q̃·Share[i], and c_ji the fraction of its mass that i sends to j:
//
//	E c_ji      = q̃_i·U[i]·p_ji
//	E c_ji²     = q̃_i²·U[i]·R2[i]·p_ji
//	E c_ji·c_li = q̃_i²·U[i]·Beta[i]·p_ji·p_li   for j ≠ l
//	E c_ji·c_lk = κ_ik·E c_ji·E c_lk            for i ≠ k
//
// except that E c_ji·c_ij is larger by Reply·q̃_j·E c_ji.
type Law struct {
	Share, U, Beta, R2 []float64 // one for each vertex
	Kappa              float64   // κ_ik for all i ≠ k, unless Joint is set
	Joint              []float64 // nil, or κ_ik at [i*N+k], symmetric, with any diagonal
	Reply              float64   // pairwise gossip: the chance that a message is answered in the same step
}
