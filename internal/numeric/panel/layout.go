// Package panel stores square matrices in narrow blocks of columns, so that a
// sparse matrix can be applied to a whole block with vector instructions.
package panel

import "pushsum/internal/numeric/simd"

// A panel has Width columns, and a tile is Width of its rows.
const (
	Width = simd.PanelWidth
	Tile  = Width * Width
)

// A Layout says how N×N matrices are stored. They are padded with zeros to a
// multiple of Width, and cut into panels of Width columns, each stored by rows.
// A full matrix has whole panels. A packed matrix is symmetric, and has each
// Panel only from its diagonal tile down.
type Layout struct {
	N, Panels int
}

// NewLayout returns the layout of n×n matrices.
func NewLayout(n int) Layout { return Layout{n, (n + Width - 1) / Width} }

// PanelSize, FullSize and PackedSize are the lengths of a panel and of the two kinds of matrix.
func (l Layout) PanelSize() int  { return l.Panels * Tile }
func (l Layout) FullSize() int   { return l.Panels * l.PanelSize() }
func (l Layout) PackedSize() int { return l.Offset(l.Panels) }

// Offset returns where panel j starts in a packed matrix.
func (l Layout) Offset(j int) int { return j * (2*l.Panels - j + 1) / 2 * Tile }

// Lower returns the stored part of panel j of a packed matrix.
func (l Layout) Lower(packed []float64, j int) []float64 { return packed[l.Offset(j):l.Offset(j+1)] }

// Panel returns panel j of a full matrix.
func (l Layout) Panel(full []float64, j int) []float64 {
	return full[j*l.PanelSize() : (j+1)*l.PanelSize()]
}

// Index returns where the entry (i, k), with i ≥ k, is in a packed matrix.
func (l Layout) Index(i, k int) int {
	j := k / Width
	return l.Offset(j) + (i-j*Width)*Width + k%Width
}

// Unpack sets dst to the whole of panel j of a packed matrix.
func (l Layout) Unpack(dst, packed []float64, j int) {
	for i := range j {
		if next := i + 1; next < j {
			simd.PrefetchTile(l.Lower(packed, next)[(j-next)*Tile:])
		}
		simd.TransposeTile(dst[i*Tile:], l.Lower(packed, i)[(j-i)*Tile:])
	}
	copy(dst[j*Tile:], l.Lower(packed, j))
}

// TransposedPanel sets dst to panel j of the transpose of a full matrix, from its first-th tile down.
func (l Layout) TransposedPanel(dst, full []float64, j, first int) {
	for i := first; i < l.Panels; i++ {
		if next := i + 1; next < l.Panels {
			simd.PrefetchTile(l.Panel(full, next)[j*Tile:])
		}
		simd.TransposeTile(dst[i*Tile:], l.Panel(full, i)[j*Tile:])
	}
}

// Mirror copies the lower half of a diagonal tile to its upper half.
func Mirror(diagonalTile []float64) {
	t := (*[Tile]float64)(diagonalTile)
	for r := range Width {
		for c := range r {
			t[c*Width+r] = t[r*Width+c]
		}
	}
}

// MirrorAll makes a packed matrix exactly symmetric.
func (l Layout) MirrorAll(packed []float64) {
	for j := range l.Panels {
		Mirror(l.Lower(packed, j))
	}
}
