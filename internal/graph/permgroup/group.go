// Package permgroup finds the order and the Cayley graph of a permutation
// group from its generators, without listing the group's elements.
package permgroup

import "slices"

// A Perm lists the images of 0..k−1.
type Perm []int32

// Inverse returns p⁻¹.
func (p Perm) Inverse() Perm {
	inverse := make(Perm, len(p))
	for i, image := range p {
		inverse[image] = int32(i)
	}
	return inverse
}

// IsIdentity reports whether p moves nothing.
func (p Perm) IsIdentity() bool { return p.firstMoved() < 0 }

func (p Perm) firstMoved() int32 {
	for i, image := range p {
		if image != int32(i) {
			return int32(i)
		}
	}
	return -1
}

// compose sets p to a∘b, which applies b first. p may be b.
func (p Perm) compose(a, b Perm) Perm {
	for i, image := range b {
		p[i] = a[image]
	}
	return p
}

// A level is one subgroup of a stabiliser chain. The next level fixes its base point.
type level struct {
	generators []Perm
	orbit      []int32 // of the base point, which comes first
	place      []int32 // each point's index in orbit, or −1
	carry      []Perm  // carry[i] takes the base point to orbit[i]
	carryBack  []Perm
}

// A Group is a stabiliser chain, built by the Schreier–Sims method.
type Group struct {
	points int
	levels []*level
}

// MaxOrder is where [Generate] gives up: it bounds the work spent on a group
// that is far too large anyway.
const MaxOrder = 1e20

// Generate returns the group of these permutations of one set of points. If
// its order is above MaxOrder, the result is only good for saying so.
func Generate(generators []Perm) *Group {
	g := &Group{points: len(generators[0])}
	for _, generator := range generators {
		g.include(0, generator)
	}
	return g
}

// Order returns the number of elements.
func (g *Group) Order() float64 { return g.orderFrom(0) }

func (g *Group) orderFrom(depth int) float64 {
	order := 1.0
	for _, l := range g.levels[depth:] {
		order *= float64(len(l.orbit))
	}
	return order
}

// sift writes p as a product of one carry from each level from depth on. It
// returns p's number in that subgroup, and whether p is in it. p is overwritten.
func (g *Group) sift(depth int, p Perm) (index int, member bool) {
	for _, l := range g.levels[depth:] {
		place := l.place[p[l.orbit[0]]]
		if place < 0 {
			return 0, false
		}
		p.compose(l.carryBack[place], p)
		index = index*len(l.orbit) + int(place)
	}
	return index, p.IsIdentity()
}

// include extends the subgroup at depth by p, which fixes all earlier base points.
func (g *Group) include(depth int, p Perm) {
	var scratch [16]int32
	if _, member := g.sift(depth, append(scratch[:0], p...)); member {
		return
	}
	if depth == len(g.levels) {
		g.levels = append(g.levels, newLevel(g.points, p.firstMoved()))
	}
	l := g.levels[depth]
	l.generators = append(l.generators, slices.Clone(p))
	known, product := len(l.orbit), make(Perm, g.points)
	for i := 0; i < len(l.orbit); i++ {
		untried := l.generators
		if i < known {
			untried = untried[len(untried)-1:]
		}
		for _, generator := range untried {
			if g.Order() > MaxOrder {
				return
			}
			product.compose(generator, l.carry[i])
			if place := l.place[product[l.orbit[0]]]; place < 0 {
				l.reach(product[l.orbit[0]], slices.Clone(product))
			} else {
				g.include(depth+1, product.compose(l.carryBack[place], product))
			}
		}
	}
}

func newLevel(points int, base int32) *level {
	l := &level{place: slices.Repeat([]int32{-1}, points)}
	identity := make(Perm, points)
	for i := range identity {
		identity[i] = int32(i)
	}
	l.reach(base, identity)
	return l
}

func (l *level) reach(point int32, carry Perm) {
	l.place[point] = int32(len(l.orbit))
	l.orbit = append(l.orbit, point)
	l.carry = append(l.carry, carry)
	l.carryBack = append(l.carryBack, carry.Inverse())
}
