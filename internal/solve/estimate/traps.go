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
// heavy edge. Either the best trap decides the gap, or the bulk of the graph does. A vector would take many rounds
// to grow out of another's, and F shows no trend meanwhile. So the first rounds measure the bulk. Then the traps
// that may do better are put in beside it, and the interval allows for a rival that has not had the time to win.
type traps struct {
	local      []slowMode   // those that live on a trap
	lastTrap   [2][]float64 // h and y of the last q̃, if they lived on a trap
	bulk       *equation    // nil until the traps have been looked for
	bulkSpread float64      // of the vectors then
	rivals     int          // the traps that were put in, with 2 for several
	contested  bool         // a rival may still win
}

// Vectors that live on less than this part of the graph are a trap's.
const leastSpread = 0.05

// A slowMode is a known mode that may decide the gap.
type slowMode struct {
	modes *laplacian.Modes
	place int
	// binding is what the mode's own noise takes off its δ, before the other modes amplify that.
	delta, binding float64
	weight         float64 // 1 for the slowest
}

func (r *run) vectorsOf(m slowMode) (h, y []float64) {
	var only [width]float64
	only[m.place] = 1
	return r.measure(m.modes.Vectors, &only)
}

// sortModes adds the vectors of the slow modes that are spread out, and keeps the others for later.
func (r *run) sortModes() {
	_, least := r.spectrum.leastDelta(r.kappa)
	count := 0.0
	for _, modes := range r.spectrum.blocks() {
		for a, k := range modes.Values {
			// Mass that stays together leaves a trap half as fast as mass that does not, and no slower.
			m := slowMode{modes: modes, place: a, delta: r.kappa.pair(k)}
			if !(m.delta < 2.1*least) {
				continue
			}
			m.weight = (least / m.delta) * (least / m.delta)
			h, y := r.vectorsOf(m)
			if m.binding = r.qTilde * floats.Dot(h, y); m.binding > 0 && r.spread(h, y) < leastSpread {
				r.local = append(r.local, m)
			} else if m.binding > 0 {
				count++
				r.add(h, y, min(1, 10*m.binding/m.delta)*m.weight/math.Sqrt(count))
			}
		}
	}
}

// addLocalModes adds those of the others that may reach down to g, each as a rival. Many together must not drown the bulk.
func (r *run) addLocalModes(g float64) {
	for _, m := range r.local {
		// The other modes amplify a binding by about 1/leak, and three times that is generous.
		if max(m.delta/2, m.delta-3*m.binding/r.leak()) < g {
			r.rivals++
			h, y := r.vectorsOf(m)
			r.add(h, y, m.weight/math.Sqrt(float64(r.rivals)))
		}
	}
}

// watchForTraps puts them in once the rounds have a fair g for the bulk. It reports whether the vectors were restarted.
func (r *run) watchForTraps(ctx context.Context, e *equation, maxWork float64) (restarted bool, err error) {
	const fairAfter, slack = 3, 1.1 // rounds, and room for the errors of that g
	g := e.gap
	if r.bulk == nil && r.steps >= fairAfter {
		r.bulk, r.bulkSpread = e, r.spread(r.h, r.y)
		r.addLocalModes(slack * g)
		if e.unknownPole < 2*g {
			var found bool
			if found, err = r.scout(ctx, g, maxWork); found {
				r.rivals += 2
			}
		}
		if restarted = r.rivals > 0; restarted {
			if h, y := r.lastTrap[0], r.lastTrap[1]; h != nil {
				r.add(h, y, 1)
			}
			r.restart()
		}
	}
	r.contested = r.contested || !restarted && r.rivalry(e) > 0
	return restarted, err
}

// rivalry returns how far above F the Perron root may be without a trend to show it. A rival's part of the vectors
// grows by twice its lead in each plain round. Its lead in F is a lead in g by its own slope, and not by that of all.
func (r *run) rivalry(e *equation) (margin float64) {
	const amongTraps, againstBulk = 0.8, 0.3 // a trap starts as one of some dozens, and the bulk as one of a few
	g := e.gap
	slope := e.slopes(min(g, e.pole*(1-r.allowance())))[0] * g
	if r.rivals == 0 || !(slope > 0) {
		return 0
	}
	bulkLeads := r.spread(r.h, r.y) > 0.8*r.bulkSpread
	if r.rivals > 1 || bulkLeads {
		margin = amongTraps * min(1, slope/(4*r.leak())) // no trap's slope is less
	}
	if !bulkLeads && g < r.bulk.pole && r.bulk.at(g) > 1-0.3*r.leak() {
		margin = max(margin, againstBulk*slope/(r.bulk.slopes(g)[0]*g))
	}
	return margin / r.age
}

// scout looks for traps that are not among the known modes, and puts them in. It reports whether there were any.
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
	suspects, least := r.suspects(p.filtered[0], p.probes, p.work, g)
	if suspects == nil {
		return false, nil
	}
	if err := filter(suspects); err != nil {
		return false, err
	}
	h, y := r.measure(p.filtered[0], &evenColumns)
	r.add(h, y, 3)
	r.g = min(r.g, least) // at the bulk's g, the kernel would favour a trap for its δ alone
	return true, nil
}

// suspects weighs the vertices whose own trap may reach down to g, from the filtered probes z. It returns nil if there are none.
// On a trap z is the trap's mode, so it shows that mode's δ and the vertex's part ℓ of it. A trap of 1/ℓ
// vertices that all pass their mass among each other has the gap δ·(1 − ½·φℓ/(1 − φ + φℓ)), with 1 − φ the leak.
func (r *run) suspects(z, once, twice []float64, g float64) (weights []float64, leastGap float64) {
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
		return nil, 0
	}
	slices.SortStableFunc(all, func(a, b suspect) int { return cmp.Compare(a.gap, b.gap) })
	weights = make([]float64, r.walk.N())
	for _, s := range all[:min(most, len(all))] {
		weights[s.vertex] = math.Exp((all[0].gap - s.gap) / (slack * g))
	}
	return weights, all[0].gap
}
