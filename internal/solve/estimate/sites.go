package estimate

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"

	"pushsum/internal/numeric/laplacian"
	"pushsum/internal/numeric/random"
	"pushsum/internal/numeric/simd"
)

const width = laplacian.Width

// A gauge gives each site a quadratic form in z: what it reads, or the noise that it makes.
type gauge interface {
	// probe sets a panel to random columns. Over all the panels of a colouring, their second
	// moment is on average the sum of the sites' forms with these weights.
	probe(z, weights []float64, c *colouring, panel int, source *random.Source)
	// measure adds each site's form of a panel's columns, which have weights.
	measure(sums, z []float64, columns *[width]float64)
	// between returns the weighted sum of the forms, between each two modes. It overwrites spare.
	between(modes *laplacian.Modes, weights, spare []float64) *simd.Tile
}

type (
	reading struct{ *System }
	noise   struct{ *System }
)

func sign(source *random.Source) float64 { return float64(2*source.Below(2) - 1) }

func (s reading) probe(z, weights []float64, c *colouring, panel int, source *random.Source) {
	clear(z)
	for v, mass := range s.walk.Mass {
		if column, ok := c.column(v, panel); ok {
			z[v*width+column] = sign(source) * math.Sqrt(weights[v]) / mass
		}
	}
	s.probeExchanges(z, func(site int, _ exchange) float64 { return weights[site] }, c, panel, source)
}

func (s noise) probe(z, weights []float64, c *colouring, panel int, source *random.Source) {
	clear(z)
	for v := range s.walk.N() {
		s.probeVertex(z, v, math.Sqrt(weights[v]), c, panel, source)
	}
	s.probeExchanges(z, func(site int, e exchange) float64 { return weights[site] * e.weight }, c, panel, source)
}

// probeVertex gives each arc from v a colour of its own, as far as there are enough. Each
// column then gets as much of (K·z)_v as makes the square of the whole come out right.
func (s noise) probeVertex(z []float64, v int, size float64, c *colouring, panel int, source *random.Source) {
	flow := &s.walk.Flow
	first, end := flow.Start[v], flow.Start[v+1]
	var along [width]float64
	colour, used := c.firstOfArcs[v], uint(0)
	for arc := first; arc < end; arc++ {
		if column, ok := c.place(colour, panel); ok && s.scatter[arc] > 0 {
			root, signed := math.Sqrt(s.scatter[arc]), sign(source)*size
			s.push(z, int32(v), flow.Index[arc], column, signed*root)
			along[column] += signed * flow.Value[arc] / root
			used |= 1 << column
		}
		colour++
	}
	switch joint := s.joint[v]; {
	case joint == 0:
		return
	case joint < 0:
		reach := s.reach(v)
		floats.Scale((math.Sqrt(max(0, 1+joint*reach))-1)/reach, along[:])
	default:
		column, ok := c.place(colour, panel)
		if !ok {
			return
		}
		along[column], used = sign(source)*size*math.Sqrt(joint), 1<<column
	}
	for ; used != 0; used &= used - 1 {
		column := bits.TrailingZeros(used)
		for arc := first; arc < end; arc++ {
			s.push(z, int32(v), flow.Index[arc], column, along[column]*flow.Value[arc])
		}
	}
}

func (s *System) probeExchanges(z []float64, weight func(site int, e exchange) float64, c *colouring, panel int, source *random.Source) {
	for i, e := range s.exchanges {
		site := s.walk.N() + i
		if column, ok := c.column(site, panel); ok {
			s.push(z, e.from, e.to, column, sign(source)*math.Sqrt(weight(site, e)))
		}
	}
}

// push moves some mass of one column from w to v.
func (s *System) push(z []float64, v, w int32, column int, mass float64) {
	z[int(v)*width+column] += mass / s.walk.Mass[v]
	z[int(w)*width+column] -= mass / s.walk.Mass[w]
}

func (s reading) measure(sums, z []float64, columns *[width]float64) {
	s.walk.EachPiece(func(from, to int) { simd.AddSquares(sums[from:to], laplacian.Rows(z, from, to), columns) })
	s.measureExchanges(sums, z, columns, func(exchange) float64 { return 1 })
}

func (s noise) measure(sums, z []float64, columns *[width]float64) {
	s.walk.EachPiece(func(from, to int) { simd.AddEnergies(sums, z, &s.walk.Flow, s.scatter, s.joint, from, to, columns) })
	s.walk.Count(1)
	s.measureExchanges(sums, z, columns, func(e exchange) float64 { return e.weight })
}

func (s *System) measureExchanges(sums, z []float64, columns *[width]float64, weight func(exchange) float64) {
	if len(s.exchanges) == 0 {
		return
	}
	for i, e := range s.exchanges {
		from, to, sum := laplacian.Row(z, int(e.from)), laplacian.Row(z, int(e.to)), 0.0
		for c, column := range columns {
			d := from[c] - to[c]
			sum += column * d * d
		}
		sums[s.walk.N()+i] += weight(e) * sum
	}
	s.walk.Count(2)
}

func (s reading) between(modes *laplacian.Modes, weights, spare []float64) *simd.Tile {
	s.apply(spare, modes.Vectors, weights, s.edgeWeights(weights))
	return s.walk.Gram(modes.Vectors, spare, s.ones())
}

// edgeWeights spreads the exchanges' weights over the arcs. It returns nil if there are none.
func (s reading) edgeWeights(weights []float64) (onArcs []float64) {
	if len(s.exchanges) > 0 {
		onArcs = make([]float64, len(s.back))
	}
	for i, e := range s.exchanges {
		onArcs[e.arc], onArcs[s.back[e.arc]] = weights[s.walk.N()+i], weights[s.walk.N()+i]
	}
	return onArcs
}

// apply multiplies a panel by the matrix of the weighted forms.
func (s reading) apply(dst, z, weights, onArcs []float64) {
	if onArcs != nil {
		s.walk.Apply(dst, z, onArcs)
	}
	s.walk.EachPiece(func(from, to int) {
		if onArcs == nil {
			clear(laplacian.Rows(dst, from, to))
		}
		simd.AddScaledRows(laplacian.Rows(dst, from, to), laplacian.Rows(z, from, to), weights[from:to])
	})
}

func (s noise) between(modes *laplacian.Modes, weights, spare []float64) *simd.Tile {
	flow, onArcs, joint := &s.walk.Flow, make([]float64, len(s.back)), make([]float64, s.walk.N())
	s.walk.EachPiece(func(from, to int) {
		for v := from; v < to; v++ {
			joint[v] = weights[v] * s.joint[v]
			for arc := flow.Start[v]; arc < flow.Start[v+1]; arc++ {
				onArcs[arc] = weights[v]*s.scatter[arc] + weights[flow.Index[arc]]*s.scatter[s.back[arc]]
			}
		}
	})
	for i, e := range s.exchanges {
		onArcs[e.arc] += weights[s.walk.N()+i] * e.weight
		onArcs[s.back[e.arc]] += weights[s.walk.N()+i] * e.weight
	}
	s.walk.Apply(spare, modes.Vectors, onArcs)
	sum := s.walk.Gram(modes.Vectors, spare, s.ones())
	floats.Add(sum[:], s.walk.Gram(modes.Images, modes.Images, joint)[:])
	return sum
}

func (s *System) ones() []float64 { return slices.Repeat([]float64{1}, s.walk.N()) }

// onSlowModes returns weights w for which the noise of a smooth mode z with the eigenvalue k is about 2k·Σ w·z².
func (s noise) onSlowModes(weights []float64) []float64 {
	flow, w := &s.walk.Flow, make([]float64, s.walk.N())
	for i, e := range s.exchanges {
		w[e.from] += weights[len(w)+i] * e.weight / 2
		w[e.to] += weights[len(w)+i] * e.weight / 2
	}
	for v := range w {
		first, end := flow.Start[v], flow.Start[v+1]
		w[v] = (w[v] + weights[v]*floats.Sum(s.scatter[first:end])) / floats.Sum(flow.Value[first:end])
	}
	return w
}

// plainVectors returns an h and a y that favour no part of the graph. They are near the
// true ones where q̃ is near 1, which is where the rounds would take longest to find them.
func (s *System) plainVectors() (h, y []float64) {
	flow := &s.walk.Flow
	for v, mass := range s.walk.Mass {
		first, end := flow.Start[v], flow.Start[v+1]
		values := flow.Value[first:end]
		sent, scatter := floats.Sum(values), 2*floats.Sum(s.scatter[first:end])
		h, y = append(h, 1/mass), append(y, max(0, difference(scatter, -s.joint[v]*(sent*sent+floats.Dot(values, values)))))
	}
	for _, e := range s.exchanges {
		h, y = append(h, h[e.from]+h[e.to]), append(y, 2*e.weight)
	}
	if total := floats.Dot(h, y); total > 0 {
		floats.Scale(1/total, y)
	}
	return h, y
}
