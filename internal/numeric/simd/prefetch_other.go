//go:build !amd64

package simd

// Go has no portable way to ask, and no result depends on it.
func prefetchTile(*[tileSize]float64) {}
