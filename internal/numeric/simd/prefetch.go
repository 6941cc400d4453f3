package simd

// PrefetchTile asks for the first PanelWidth rows of a panel, and does not wait for them.
// The processor cannot foresee a jump from tile to tile, and another core's cache is slow to answer.
func PrefetchTile(src []float64) { prefetchTile((*[tileSize]float64)(src)) }
