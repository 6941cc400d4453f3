package estimate

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"pushsum/internal/numeric/laplacian"
	"pushsum/internal/numeric/random"
)

// A trap is a few vertices that hold two parts of the mass together, such as a pendant path or the ends of a
// heavy edge. The best trap often decides the gap. Its vector would take many rounds to grow out of a plain one,
// and to outgrow those of traps that are nearly as good, and F shows no trend meanwhile. This file allows for both.

// A binding is what a known mode's own noise takes off its δ, before the other modes amplify that.
type binding struct{ delta, shift float64 }

// seed adds the two vectors of each slow mode, with a part that grows with its binding.
func (r *run) seed() {
	_, least := r.spectrum.leastDelta(r.kappa)
	for _, modes := range r.spectrum.blocks() {
		for a, k := range modes.Values {
			// Mass that stays together leaves a trap half as fast as mass that does not, and no slower.
			delta := r.kappa.pair(k)
			if !(delta < 2.5*least) {
				continue
			}
			var only [width]float64
			only[a] = 1
			h, y := r.measure(modes.Vectors, &only)
			shift := r.qTilde * floats.Dot(h, y)
			r.bindings = append(r.bindings, binding{delta, shift})
			r.add(h, y, min(1, 10*shift/delta)*math.Pow(least/delta, 2))
		}
	}
}

// isContested reports whether more than one trap may reach down to g.
func (r *run) isContested(g float64) bool {
	rivals := 0
	for _, b := range r.bindings {
		if b.delta < 2.1*g && b.delta-3*b.shift/r.leak() < g {
			rivals++
		}
	}
	return r.foundHidden || rivals > 1
}

// rivalry returns how far above F the best trap's root may be without a trend to show it. A trap's part of the
// vectors grows by twice that lead in each plain round, and it starts as one of up to some dozens.
func (r *run) rivalry() float64 {
	if !r.contested {
		return 0
	}
	return 0.8 / r.age
}

// watchForTraps scouts once the rounds have a fair g, if a mode that is not known could be slowed
// down to that. It reports whether the vectors were restarted.
func (r *run) watchForTraps(ctx context.Context, e *equation, maxWork float64) (restarted bool, err error) {
	const fairAfter = 3
	g := e.root(0, 0)
	if !r.scouted && r.steps >= fairAfter && e.unknownPole < 2*g {
		restarted, err = r.scout(ctx, g, maxWork)
		r.scouted, r.foundHidden = true, restarted
	}
	r.contested = r.isContested(g)
	return restarted, err
}

// scout looks for traps that are not among the known modes, and gives them as large a part of the vectors as all else has. It reports whether there were any.
func (r *run) scout(ctx context.Context, g, maxWork float64) (found bool, err error) {
	// This filter leaves the modes with a δ up to about g. What it leaks of the others must be small even beside δ.
	degree := 4 + 2*math.Sqrt(math.Log(100/min(1, g))/g)
	if !(r.walk.Work()+2*degree < maxWork) {
		return false, nil
	}
	slow := laplacian.NewSeries(r.spectrum.whole(), []int{int(degree)}, func(k float64, values []float64) { values[0] = math.Exp(-r.kappa.pair(k) / g) })
	p := &r.passes[0]
	filter := func(onVertices []float64) error {
		weights := make([]float64, r.sites())
		floats.MulTo(weights[:r.walk.N()], onVertices, r.walk.Mass)
		c := r.newColouring(1, weights)
		reading{r.System}.probe(p.probes, weights, c, 0, random.New("scouts", r.rounds, 0))
		return r.walk.Filter(ctx, slow, p.filtered, p.probes, p.work)
	}
	if err := filter(r.ones()); err != nil {
		return false, err
	}
	suspects := r.suspects(p.filtered[0], p.probes, p.work, g)
	if suspects == nil {
		return false, nil
	}
	if err := filter(suspects); err != nil {
		return false, err
	}
	h, y := r.measure(p.filtered[0], &evenColumns)
	size := floats.Dot(h, y)
	if !(size > 0) {
		return false, nil
	}
	// The present vectors have yᵀ·h = 1, and the new ones get the same, in the same proportion of h to y.
	scale := math.Sqrt(floats.Dot(r.h, r.plainY) / floats.Dot(r.y, r.plainH) * floats.Dot(y, r.plainH) / floats.Dot(h, r.plainY) / size)
	floats.AddScaled(r.h, scale, h)
	floats.AddScaled(r.y, 1/(scale*size), y)
	r.restart()
	return true, nil
}

// suspects weighs the vertices whose own trap may reach down to g, from the filtered probes z. It returns nil if there are none.
// On a trap z is the trap's mode, so it shows that mode's δ and the vertex's part ℓ of it. A trap of 1/ℓ
// vertices that all pass their mass among each other has the gap δ·(1 − ½·φℓ/(1 − φ + φℓ)), with 1 − φ the leak.
func (r *run) suspects(z, once, twice []float64, g float64) []float64 {
	const (
		slack     = 0.05 // for the formula's error
		leastHeld = 0.2  // a wider trap is found as the other modes are
		most      = 2 * width
	)
	r.walk.Apply(once, z, r.walk.Flow.Value)
	r.walk.Apply(twice, once, r.walk.Flow.Value)
	_, least := r.spectrum.leastDelta(r.kappa)
	type suspect struct {
		vertex int
		gap    float64
	}
	var all []suspect
	for v, mass := range r.walk.Mass {
		own := laplacian.Row(z, v)[:]
		square := floats.Dot(own, own)
		delta := max(least, (2*floats.Dot(own, laplacian.Row(once, v)[:])-float64(r.kappa)*floats.Dot(own, laplacian.Row(twice, v)[:]))/square)
		if !(delta < 2*g) {
			continue
		}
		part := min(1, mass*square*math.Exp(2*delta/g))
		held := (1 - r.leak()) * part / (r.leak() + (1-r.leak())*part)
		if gap := delta * (1 - held/2); gap < g*(1+slack) && held > leastHeld && r.spectrum.knownPart(v) < part/2 {
			all = append(all, suspect{v, gap})
		}
	}
	if len(all) == 0 {
		return nil
	}
	slices.SortStableFunc(all, func(a, b suspect) int { return cmp.Compare(a.gap, b.gap) })
	weights := make([]float64, r.walk.N())
	for _, s := range all[:min(most, len(all))] {
		weights[s.vertex] = math.Exp((all[0].gap - s.gap) / (slack * g))
	}
	return weights
}
