package network

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"
)

// roundoff is the relative error of rounding to a float64.
const roundoff = 0x1p-53

// WithinRange joins the points that are at most reach apart. Each edge has
// From < To and weight 0. A distance that only rounding has put past reach
// counts. More than most edges are an error. Errors have no package prefix, as
// the caller knows where the points came from.
func WithinRange(points [][3]float64, reach float64, most int) ([]Edge, error) {
	if !(reach > 0) || math.IsInf(reach, 0) {
		return nil, fmt.Errorf("the range is %v, and must be positive and finite", reach)
	}
	if len(points) > MaxVertices {
		return nil, fmt.Errorf("there are %d points, and the limit is %d", len(points), MaxVertices)
	}
	for v, point := range points {
		for axis, x := range point {
			if math.IsNaN(x) || math.IsInf(x, 0) {
				return nil, fmt.Errorf("point %d has %c = %v, and coordinates must be finite", v, "xyz"[axis], x)
			}
		}
	}
	// Counting first spares a refused graph the memory for its edges.
	pairs, count := pairsInRange(intoCells(points, reach), reach), 0
	for range pairs {
		if count++; count > most {
			return nil, fmt.Errorf("the range %v joins more than %d pairs of the %d points, which is the limit on edges; choose a smaller range, in the unit of the coordinates",
				reach, most, len(points))
		}
	}
	edges := make([]Edge, 0, count)
	for v, w := range pairs {
		edges = append(edges, Edge{From: int(min(v, w)), To: int(max(v, w))})
	}
	return edges, nil
}

// gap returns the least distance between two numbers that round to a and b.
func gap(a, b float64) float64 { return max(0, math.Abs(a-b)-(halfStep(a)+halfStep(b))) }

// halfStep returns half the distance from x to the next float64 away from 0.
func halfStep(x float64) float64 {
	const exponent = 0x7ff << 52
	return math.Float64frombits(math.Float64bits(x)&exponent) * roundoff
}

func inRange(p, q *[3]float64, reach float64) bool {
	sum := 0.0
	for axis := range p {
		part := gap(p[axis], q[axis]) / reach // squares of the gaps themselves could overflow or vanish
		sum += float64(part * part)           // not fused, so that every processor finds the same graph
	}
	return sum <= 1+12*roundoff // the rounding of reach and of this sum
}

// A site is a point in its cell.
type site struct {
	at     [3]float64
	cell   [3]int32
	vertex int32
}

// intoCells groups the points in boxes about reach wide, in the order of their
// numbers, so that a point's neighbours lie in its box and those around it. A
// box begins at a point, not at a multiple of reach: the quotient of a
// coordinate and reach may be too large to tell boxes apart.
func intoCells(points [][3]float64, reach float64) (cells [][]site) {
	sites := make([]site, len(points))
	for v, point := range points {
		sites[v] = site{at: point, vertex: int32(v)}
	}
	type coordinate struct {
		x      float64
		vertex int32
	}
	sorted := make([]coordinate, len(points))
	for axis := range 3 {
		for v, point := range points {
			sorted[v] = coordinate{point[axis], int32(v)}
		}
		slices.SortFunc(sorted, func(a, b coordinate) int { return cmp.Compare(a.x, b.x) })
		const width = 1 + 1e-9 // safely more than inRange allows
		first, number := 0, int32(0)
		for i, c := range sorted {
			if gap(sorted[first].x, c.x)/reach > width {
				first, number = i, number+1
			}
			sites[c.vertex].cell[axis] = number
		}
	}
	slices.SortFunc(sites, func(a, b site) int { return compareCells(a.cell, b.cell) })
	for len(sites) > 0 {
		size := 1
		for size < len(sites) && sites[size].cell == sites[0].cell {
			size++
		}
		cells, sites = append(cells, sites[:size]), sites[size:]
	}
	return cells
}

func compareCells(a, b [3]int32) int {
	return int(cmp.Or(a[0]-b[0], a[1]-b[1], a[2]-b[2]))
}

// pairsInRange yields each pair of vertices in range once. A fixed part of the
// pairs within a cell are in range, and they come first, so the work is bounded
// by the pairs yielded even if the caller stops early.
func pairsInRange(cells [][]site, reach float64) iter.Seq2[int32, int32] {
	return func(yield func(v, w int32) bool) {
		join := func(s *site, others []site) bool {
			for i := range others {
				if inRange(&s.at, &others[i].at, reach) && !yield(s.vertex, others[i].vertex) {
					return false
				}
			}
			return true
		}
		for _, cell := range cells {
			for i := range cell {
				if !join(&cell[i], cell[:i]) {
					return
				}
			}
		}
		for cell, beside := range touchingCells(cells) {
			for i := range cell {
				if !join(&cell[i], beside) {
					return
				}
			}
		}
	}
}

// touchingCells yields each pair of cells that share a face, an edge or a corner once.
func touchingCells(cells [][]site) iter.Seq2[[]site, []site] {
	return func(yield func(cell, beside []site) bool) {
		// The 13 later cells around a cell lie in five columns along z.
		for _, step := range [][2]int32{{0, 0}, {0, 1}, {1, -1}, {1, 0}, {1, 1}} {
			next := 0
			for i, cell := range cells {
				x, y, z := cell[0].cell[0]+step[0], cell[0].cell[1]+step[1], cell[0].cell[2]
				for next < len(cells) && (next <= i || compareCells(cells[next][0].cell, [3]int32{x, y, z - 1}) < 0) {
					next++
				}
				for _, beside := range cells[next:] {
					if compareCells(beside[0].cell, [3]int32{x, y, z + 1}) > 0 {
						break
					}
					if !yield(cell, beside) {
						return
					}
				}
			}
		}
	}
}
