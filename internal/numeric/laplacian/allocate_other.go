//go:build !linux

package laplacian

func allocate(length int) []float64 { return make([]float64, length) }
