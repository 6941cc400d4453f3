package moment

import "pushsum/internal/numeric/simd"

const (
	width = simd.PanelWidth
	tile  = width * width
)

// A layout says how N×N matrices are stored. They are padded with zeros to a
// multiple of width, and cut into panels of width columns, each stored by rows.
// A full matrix has whole panels. A packed matrix is symmetric, and has each
// panel only from its diagonal tile down.
type layout struct {
	n, panels int
}

func newLayout(n int) layout { return layout{n, (n + width - 1) / width} }

func (l layout) panelSize() int  { return l.panels * tile }
func (l layout) fullSize() int   { return l.panels * l.panelSize() }
func (l layout) packedSize() int { return l.offset(l.panels) }

// offset returns where panel j starts in a packed matrix.
func (l layout) offset(j int) int { return j * (2*l.panels - j + 1) / 2 * tile }

// lower returns the stored part of panel j of a packed matrix.
func (l layout) lower(packed []float64, j int) []float64 { return packed[l.offset(j):l.offset(j+1)] }

// panel returns panel j of a full matrix.
func (l layout) panel(full []float64, j int) []float64 {
	return full[j*l.panelSize() : (j+1)*l.panelSize()]
}

// index returns where the entry (i, k), with i ≥ k, is in a packed matrix.
func (l layout) index(i, k int) int {
	j := k / width
	return l.offset(j) + (i-j*width)*width + k%width
}

// unpack sets dst to the whole of panel j of a packed matrix.
func (l layout) unpack(dst, packed []float64, j int) {
	for i := range j {
		simd.TransposeTile(dst[i*tile:], l.lower(packed, i)[(j-i)*tile:])
	}
	copy(dst[j*tile:], l.lower(packed, j))
}

// transposedPanel sets dst to panel j of the transpose of a full matrix.
func (l layout) transposedPanel(dst, full []float64, j int) {
	for i := range l.panels {
		simd.TransposeTile(dst[i*tile:], l.panel(full, i)[j*tile:])
	}
}

// mirror copies the lower half of a diagonal tile to its upper half.
func mirror(diagonalTile []float64) {
	t := (*[tile]float64)(diagonalTile)
	for r := range width {
		for c := range r {
			t[c*width+r] = t[r*width+c]
		}
	}
}

// mirrorAll makes a packed matrix exactly symmetric.
func (l layout) mirrorAll(packed []float64) {
	for j := range l.panels {
		mirror(l.lower(packed, j))
	}
}

// mix sets dst = a·x + b·y.
func mix(dst []float64, a float64, x []float64, b float64, y []float64) {
	simd.Combine(dst, []float64{a, b}, [][]float64{x, y}, 0)
}

// rescale sets dst = a·x.
func rescale(dst []float64, a float64, x []float64) {
	simd.Combine(dst, []float64{a}, [][]float64{x}, 0)
}
