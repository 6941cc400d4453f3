// Package design changes a network, or its vertices' shares, so that push-sum is faster on it.
//
// All of it rests on one pair of eigenmatrices, which gives the gap's derivative by every
// weight and share at once (gauge.go). A climb (climb.go) follows that, for the largest
// gap (largest.go) or for candidates among which simulation chooses (quickest.go). New links
// and failures are screened by it, and confirmed by the exact solvers (links.go, failures.go).
package design
