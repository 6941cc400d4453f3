// Package graphs makes the networks on which push-sum runs: symmetric families,
// Cayley graphs, random models, and your own files.
//
// Every graph has a spec, such as "torus:5x6x7", which [Graph.String] gives and
// [Parse] reads back. A generator never fails by itself: a bad graph carries its
// error to the call that uses it, or to [Graph.Err].
//
// Cycles, tori, circulants, and complete, Hamming, Johnson, Kneser and Paley
// graphs know their spectrum, so a bound builds none of their edges. They may
// have up to 2⁶³ − 1 vertices. Only a circulant other than the cycle has its
// Fourier modes listed for a bound, and may have 2²⁴ of them. A job that needs the
// edges, such as a simulation, takes up to 40 million vertices and 250 million arcs.
package graphs
