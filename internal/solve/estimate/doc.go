// Package estimate brackets the gap of a large network whose mean step is reversible.
//
// The mean step's generator K has eigenvalues k_a, and shrinks the second moment's entry
// for the modes a and b by δ_ab = k_a + k_b − κ·k_a·k_b. All else is noise, which is made at
// sites: at a vertex, in proportion to its mean square, and under pairwise gossip at an edge, in
// proportion to the mean square across it. So a number h for each site decides the eigenvector:
//
//	h = T(g)·h,   T(g)·h = reading(noise(h)_ab / (δ_ab − g))
//
// T is non-negative, and the gap is the g at which its Perron root is 1.
//
// The outermost modes of K are found and treated exactly (spectrum.go). For the others, 1/(δ_ab − g) is
// a short sum of products f(k_a)·f(k_b) (kernel.go), and each f(K) is applied to random probes
// (sites.go, colours.go). A round (round.go) takes h and the left vector y one step on, with
// independent probes, and gives yᵀ·T(g)·h as a function of g. The vectors' errors enter
// that only as a product. The rounds' scatter and drift give the interval (interval.go), and
// traps.go allows for a vector that lives on a few vertices and has not shown yet.
//
// All rates inside are in units of the most that a vertex sends on average.
package estimate
