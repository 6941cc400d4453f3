package estimate

import (
	"cmp"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A colouring puts each site's probe in one column of one panel, with a random sign. Only sites of one
// colour disturb each other's measurement. So the weightiest sites all differ in colour, and
// the others differ from those nearby. With a colour for every site, nothing is random.
type colouring struct {
	colours     int32   // a power of two
	ofSite      []int32 // for what a site reads, and for an exchange's noise
	firstOfArcs []int32 // a vertex's noise takes a run of colours
}

// place returns the column of a colour, and whether that is in a given panel.
func (c *colouring) place(colour int32, panel int) (column int, ok bool) {
	colour &= c.colours - 1
	return int(colour % width), int(colour/width) == panel
}

func (c *colouring) column(site, panel int) (int, bool) { return c.place(c.ofSite[site], panel) }

func (s *System) newColouring(panels int, importance []float64) *colouring {
	n := s.walk.N()
	c := &colouring{int32(panels * width), make([]int32, len(importance)), make([]int32, n)}
	// Each vertex's masks have a bit for each colour, modulo 64, that it touches or that a neighbour does.
	own, near := make([]uint64, n), make([]uint64, n)
	unused := ^uint64(0) << min(64, c.colours)
	var next, nextOfArcs int32
	for rank, site := range weightiestFirst(importance) {
		var ends []int32
		var close, further uint64
		if int(site) < n {
			ends = []int32{site}
			c.firstOfArcs[site] = nextOfArcs
			nextOfArcs = (nextOfArcs + int32(len(s.neighbours(site))) + 1) & (c.colours - 1)
			for _, w := range s.neighbours(site) {
				close, further = close|own[w], further|near[w]
			}
		} else {
			e := s.exchanges[int(site)-n]
			ends, close, further = []int32{e.from, e.to}, own[e.from]|own[e.to], near[e.from]|near[e.to]
		}
		if int32(rank) >= c.colours {
			free := cmp.Or(^(close | further | unused), ^(close | unused), ^unused)
			next += int32(bits.TrailingZeros64(bits.RotateLeft64(free, -int(next))))
		}
		next &= c.colours - 1
		c.ofSite[site] = next
		for _, v := range ends {
			own[v] |= 1 << (next % 64)
			// A hub's many exchanges would each go over all its neighbours.
			for _, w := range s.neighbours(v)[:min(len(s.neighbours(v)), 64)] {
				near[w] |= 1 << (next % 64)
			}
		}
		next = (next + 1) & (c.colours - 1)
	}
	return c
}

func (s *System) neighbours(v int32) []int32 {
	return s.walk.Flow.Index[s.walk.Flow.Start[v]:s.walk.Flow.Start[v+1]]
}

// weightiestFirst sorts the sites that stand out, and leaves the others after them in their order.
func weightiestFirst(importance []float64) []int32 {
	limit := 4 * floats.Sum(importance) / float64(len(importance))
	var first, others []int32
	for site, own := range importance {
		if own > limit {
			first = append(first, int32(site))
		} else {
			others = append(others, int32(site))
		}
	}
	slices.SortFunc(first, func(a, b int32) int { return cmp.Or(cmp.Compare(importance[b], importance[a]), cmp.Compare(a, b)) })
	return append(first, others...)
}
