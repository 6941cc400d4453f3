package estimate

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"pushsum/internal/numeric/laplacian"
)

// vectors are the guesses at T's right and left Perron vectors, with yᵀ·h = 1.
type vectors struct {
	h, y         []float64
	lastH, lastY []float64 // nil at a new q̃
	steps        int       // at this q̃
}

// start makes the first guesses at a q̃. A vector that lives on a few vertices would take many rounds to
// grow out of a plain one, so each slow mode is put in by how much its own noise slows it.
func (r *run) start(ctx context.Context) error {
	plainH, plainY := r.plainVectors()
	if !(floats.Dot(plainH, plainY) > 0) { // nothing is random
		floats.AddConst(1, plainY)
	}
	floats.Scale(1/floats.Dot(plainH, plainY), plainY)
	next := vectors{h: slices.Clone(plainH), y: slices.Clone(plainY)}
	add := func(h, y []float64, part float64) {
		for site := range y {
			y[site] = max(0, y[site]) // of rounding
		}
		if along, across := floats.Dot(h, plainY), floats.Dot(y, plainH); along > 0 && across > 0 {
			floats.AddScaled(next.h, part/along, h)
			floats.AddScaled(next.y, part/across, y)
		}
	}
	_, least := r.spectrum.leastDelta(r.kappa)
	h, y := make([]float64, r.sites()), make([]float64, r.sites())
	for _, modes := range r.spectrum.blocks() {
		for a, k := range modes.Values {
			if delta := r.kappa.pair(k); delta < 2.5*least {
				var only [width]float64
				only[a] = 1
				clear(h)
				clear(y)
				reading{r.System}.measure(h, modes.Vectors, &only)
				noise{r.System}.measure(y, modes.Vectors, &only)
				add(h, y, min(1, 10*r.qTilde*floats.Dot(h, y)/delta)*math.Pow(least/delta, 2))
			}
		}
	}
	if r.h != nil {
		add(r.h, r.y, env("WARM", 2))
	}
	floats.Scale(1/floats.Dot(next.h, next.y), next.y)
	r.vectors = next
	return context.Cause(ctx)
}

// momentum is Polyak's for an eigenvalue that lies the leak below 1. More than the cap would amplify the probes' noise too much.
func (r *run) momentum() float64 {
	return max(env("BMIN", 0.4), min(env("BMAX", 0.8), math.Pow(1-math.Sqrt(r.leak()), 2)))
}

// advance takes the passes' images, with some of the last step again.
func (r *run) advance() {
	r.steps++
	// The first steps are large, and are not to be repeated.
	momentum := min(r.momentum(), float64(r.steps-2)/float64(r.steps+1))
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

var _ = laplacian.Width
