package estimate

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A sample is one round's F(g) = yᵀ·T(g)·h / yᵀ·h.
type sample struct {
	panels   int
	residues []float64 // at the δ of each two known modes
	// rest is the part of all other pairs at g, and slopes are its derivatives in g and in κ.
	g, rest float64
	slopes  [2]float64
	// unresolved is about the part that the kernel has left out, if that is taken at g = 0.
	unresolved float64
}

// restAt moves the rest as if it had one pole.
func (s *sample) restAt(g float64) float64 {
	if !(s.rest > 0 && s.slopes[0] > 0) {
		return s.rest
	}
	return s.rest / max(0, 1-(g-s.g)*s.slopes[0]/s.rest)
}

// An equation is F(g) = 1 for the mean of some samples, each weighted by its panels.
type equation struct {
	kappa    meanStep
	pairs    [][2]float64 // of eigenvalues
	residues []float64
	samples  []*sample
	weights  []float64
	pole     float64 // the least δ of the pairs
	gap      float64 // the root with no margin

	restSlopes  [2]float64
	unresolved  float64
	unknownPole float64 // no δ of two other modes is less
}

func (r *run) newEquation(samples []*sample) *equation {
	unknown := r.spectrum.unknown()
	e := &equation{kappa: r.kappa, samples: samples, pole: math.Inf(1), unknownPole: min(r.kappa.pair(unknown.Low), r.kappa.pair(unknown.High))}
	for _, modes := range r.spectrum.blocks() {
		for _, a := range modes.Values {
			for _, b := range modes.Values {
				e.pairs, e.pole = append(e.pairs, [2]float64{a, b}), min(e.pole, r.kappa.delta(a, b))
			}
		}
	}
	for _, s := range samples {
		e.weights = append(e.weights, float64(s.panels))
	}
	floats.Scale(1/floats.Sum(e.weights), e.weights)
	e.residues = make([]float64, len(e.pairs))
	for i, s := range samples {
		floats.AddScaled(e.residues, e.weights[i], s.residues)
		floats.AddScaled(e.restSlopes[:], e.weights[i], s.slopes[:])
		e.unresolved += e.weights[i] * s.unresolved
	}
	e.gap = e.root(0, 0)
	return e
}

func (e *equation) known(residues []float64, g float64) (sum float64) {
	for at, pair := range e.pairs {
		sum += residues[at] / (e.kappa.delta(pair[0], pair[1]) - g)
	}
	return sum
}

func (e *equation) at(g float64) float64 {
	sum := e.known(e.residues, g)
	for i, s := range e.samples {
		sum += e.weights[i] * s.restAt(g)
	}
	return sum
}

// root returns the g below the pole at which F(g) + margin reaches 1, or 0 if there is none.
// The unresolved modes count so many times as if they were all as slow as they can be.
func (e *equation) root(margin, unresolved float64) float64 {
	unresolved *= e.unresolved * e.unknownPole
	low, high := 0.0, e.pole*(1-1e-12)
	for range 50 {
		g := (low + high) / 2
		sum := e.at(g) + margin
		if unresolved > 0 {
			sum += unresolved / max(0, e.unknownPole-g)
		}
		if sum < 1 {
			low = g
		} else {
			high = g
		}
	}
	return low
}

// each returns every sample's own F(g).
func (e *equation) each(g float64) []float64 {
	values := make([]float64, len(e.samples))
	for i, s := range e.samples {
		values[i] = e.known(s.residues, g) + s.restAt(g)
	}
	return values
}

// slopes returns F's derivatives in g and in κ.
func (e *equation) slopes(g float64) [2]float64 {
	slopes := e.restSlopes
	for at, pair := range e.pairs {
		steep := steepness(e.kappa, g, pair[0], pair[1])
		floats.AddScaled(slopes[:], e.residues[at], steep[:])
	}
	return slopes
}
