package estimate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// vectors are the guesses at T's right and left Perron vectors at one q̃, with yᵀ·h = 1.
type vectors struct {
	h, y         []float64
	lastH, lastY []float64
	steps        int     // since the last restart
	age          float64 // the steps without momentum that would have gone as far
}

// start makes the first guesses at a q̃: the plain vectors, and those of the slow modes and of the last q̃ that are spread out.
func (r *run) start() {
	last := r.vectors
	r.vectors, r.traps = vectors{h: slices.Clone(r.plainH), y: slices.Clone(r.plainY)}, traps{}
	r.sortModes()
	if last.h != nil && r.spread(last.h, last.y) >= leastSpread {
		r.add(last.h, last.y, 2)
	} else {
		r.lastTrap = [2][]float64{last.h, last.y}
	}
	r.restart()
}

// spread is 1 for the plain vectors, and about the part of the graph that others live on.
func (s *System) spread(h, y []float64) float64 {
	return floats.Dot(h, s.plainY) * floats.Dot(y, s.plainH) / floats.Dot(h, y)
}

// add puts in a pair of vectors with yᵀ·h equal to a part, and with the proportion of h to y that the present ones have.
func (r *run) add(h, y []float64, part float64) {
	size := floats.Dot(h, y) / part
	scale := math.Sqrt(floats.Dot(r.h, r.plainY) / floats.Dot(r.y, r.plainH) * floats.Dot(y, r.plainH) / floats.Dot(h, r.plainY) / size)
	if size > 0 && scale > 0 && !math.IsInf(scale, 0) {
		floats.AddScaled(r.h, scale, h)
		floats.AddScaled(r.y, 1/(scale*size), y)
	}
}

// restart follows a change to the vectors.
func (r *run) restart() {
	floats.Scale(1/floats.Dot(r.h, r.y), r.y)
	r.steps, r.age, r.samples = 0, 0, nil
}

// measure returns what each site reads of a panel's columns, and the noise that it makes of them.
func (s *System) measure(z []float64, columns *[width]float64) (h, y []float64) {
	h, y = make([]float64, s.sites()), make([]float64, s.sites())
	reading{s}.measure(h, z, columns)
	noise{s}.measure(y, z, columns)
	for site := range y {
		y[site] = max(0, y[site]) // a sum of squares, but for rounding
	}
	return h, y
}

// momentum is Polyak's for an eigenvalue that lies the leak below 1. More than the cap would amplify the probes' noise too much.
func (r *run) momentum() float64 {
	const least, most = 0.4, 0.8
	if r.contested {
		return most
	}
	return max(least, min(most, math.Pow(1-math.Sqrt(r.leak()), 2)))
}

// advance takes the passes' images, with some of the last step again.
func (r *run) advance() {
	r.steps++
	// The first steps are large, and are not to be repeated.
	momentum := min(r.momentum(), float64(r.steps-2)/float64(r.steps+1))
	r.age += 1 / (1 - max(0, momentum))
	step := func(image, now, last, other []float64) []float64 {
		size := floats.Dot(image, other)
		if !(size > 0) {
			return slices.Clone(now)
		}
		for site, value := range image {
			value = max(value/size, now[site]/10) // taking out the probes' noise can leave a negative number
			if momentum > 0 {
				value = max(value/2, value+momentum*(now[site]-last[site]))
			}
			image[site] = value
		}
		return image
	}
	h, y := step(r.passes[0].image, r.h, r.lastH, r.y), step(r.passes[1].image, r.y, r.lastY, r.h)
	scale := 1 / math.Sqrt(floats.Dot(h, y))
	r.lastH, r.lastY, r.h, r.y = r.h, r.y, h, y
	for _, vector := range [][]float64{r.lastH, r.lastY, r.h, r.y} {
		floats.Scale(scale, vector)
	}
}
