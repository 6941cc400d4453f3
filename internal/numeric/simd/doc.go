// Package simd holds inner loops over the rows of a matrix: sparse products, and
// moving parts of rows to other rows.
//
// Each has a portable version, and one in AVX2/FMA assembly that is chosen at
// run time. The tests hold the two equal to rounding.
package simd
