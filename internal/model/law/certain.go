package law

import "math"

// IsCertain reports whether every step has the same matrix. A little
// noise is not none: a defective eigenvalue moves by a root of it.
func (l *Law) IsCertain() bool {
	chances := l.Arcs.Probabilities()
	for v := range l.Arcs.N {
		for arc := l.Arcs.Start[v]; arc < l.Arcs.Start[v+1]; arc++ {
			if !l.SameButForRounding(v, l.R2[arc], l.U[v]*chances[arc]) { // E c_a² is not (E c_a)²
				return false
			}
		}
	}
	return true
}

// SameButForRounding spots two of v's moments that cancel in truth, as an even
// split's do. Each may come from a sum over v's arcs.
func (l *Law) SameButForRounding(v int, a, b float64) bool {
	const epsilon = 0x1p-52
	return math.Abs(a-b) <= float64(8+l.Arcs.OutDegree(v)/2)*epsilon*math.Abs(a)
}
