// Package simd holds the inner loops of the simulator and of the operator Φ*.
// Each has a portable version, and one in AVX2/FMA assembly that is chosen at
// run time. The tests hold the two equal to rounding.
package simd
