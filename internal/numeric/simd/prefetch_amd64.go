package simd

//go:noescape
func prefetchTile(src *[tileSize]float64)
