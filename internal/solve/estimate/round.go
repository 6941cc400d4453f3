package estimate

import (
	"cmp"
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"pushsum/internal/base/parallel"
	"pushsum/internal/numeric/laplacian"
	"pushsum/internal/numeric/random"
	"pushsum/internal/numeric/simd"
)

// A pass applies T to h, or its transpose to y. The two passes of a round run side by side.
type pass struct {
	from, to     gauge
	probes, work []float64
	filtered     [][]float64 // a panel for each function of the kernel

	image []float64 // of the vector, without q̃
	// For each block of modes: the vector's forms between the modes, and the probes' own version of that.
	exact, drawn []*simd.Tile
}

var evenColumns = [width]float64{1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1}

// filter sets the image to the kernel's part, and lets see look at each set of filtered panels.
func (p *pass) filter(ctx context.Context, r *run, vector []float64, k *kernel, c *colouring, source *random.Source, see func()) error {
	walk, blocks := r.walk, r.spectrum.blocks()
	if p.probes == nil {
		p.probes, p.work = walk.NewPanel(), walk.NewPanel()
	}
	for len(p.filtered) < len(k.series.Coefficients) {
		p.filtered = append(p.filtered, walk.NewPanel())
	}
	p.image, p.exact, p.drawn = make([]float64, len(vector)), nil, nil
	for _, modes := range blocks {
		p.exact, p.drawn = append(p.exact, p.from.between(modes, vector, p.work)), append(p.drawn, new(simd.Tile))
	}
	for panel := range int(c.colours) / width {
		p.from.probe(p.probes, vector, c, panel, source)
		walk.Count(3)
		for b, modes := range blocks {
			parts := walk.Gram(p.probes, modes.Vectors, walk.Mass)
			simd.AddGram(p.drawn[b], parts[:], parts[:], evenColumns[:])
		}
		if err := walk.Filter(ctx, k.series, p.filtered, p.probes, p.work); err != nil {
			return err
		}
		for _, z := range p.filtered[:k.features] {
			p.to.measure(p.image, z, &evenColumns)
		}
		see()
	}
	return nil
}

// finish replaces the kernel's part between known modes by the true one at g. It takes out what the
// probes happened to give, and with it their noise.
func (p *pass) finish(r *run, smooth []*simd.Tile, g float64) error {
	for b, modes := range r.spectrum.blocks() {
		change := mat.NewSymDense(width, nil)
		for i, ki := range modes.Values {
			for j, kj := range modes.Values[:i+1] {
				at := i*width + j
				change.SetSym(i, j, p.exact[b][at]/(r.kappa.delta(ki, kj)-g)-p.drawn[b][at]*smooth[b][at])
			}
		}
		var system mat.EigenSym
		if !system.Factorize(change, true) {
			return errors.New("the slowest modes' part overflowed")
		}
		var directions simd.Tile
		system.VectorsTo(mat.NewDense(width, width, directions[:]))
		r.walk.Multiply(p.work, modes.Vectors, &directions)
		p.to.measure(p.image, p.work, (*[width]float64)(system.RawValues()))
	}
	return nil
}

// round measures yᵀ·T·h with the kernel at r.g, and leaves the two images in the passes.
func (r *run) round(ctx context.Context) (*sample, error) {
	k := r.newKernel()
	importance := floats.MulTo(make([]float64, len(r.h)), r.h, r.y)
	c, scale := r.newColouring(r.panels, importance), r.qTilde/floats.Sum(importance)
	r.walk.Count(6)
	r.rounds++
	right, left := &r.passes[0], &r.passes[1]

	overlaps, onArcs := mat.NewDense(k.features, k.features, nil), reading{r.System}.edgeWeights(r.y)
	var unresolved float64
	var slowNoise []float64
	var errs [2]error
	parallel.For(2, func(side int) {
		source := random.New("probes", r.rounds, side)
		if side == 0 {
			errs[0] = right.filter(ctx, r, r.h, k, c, source, func() { r.addOverlaps(overlaps, right, onArcs) })
			return
		}
		if k.hasRest() {
			slowNoise = noise{r.System}.onSlowModes(r.h)
		}
		errs[1] = left.filter(ctx, r, r.y, k, c, source, func() {
			if k.hasRest() {
				rest := left.filtered[k.features]
				unresolved += mat.Trace(asMatrix(r.walk.Gram(rest, rest, slowNoise)))
			}
		})
	})
	if err := cmp.Or(errs[:]...); err != nil {
		return nil, err
	}

	// The left pass gives the value, as it has fewer probes to tell apart.
	s := &sample{panels: r.panels, g: r.g, rest: floats.Dot(left.image, r.h)}
	for which, steeper := range k.steeper {
		s.slopes[which] = floats.Dot(steeper.RawMatrix().Data, overlaps.RawMatrix().Data)
	}
	var smooth []*simd.Tile
	for b, modes := range r.spectrum.blocks() {
		value, slopes, rest := k.between(modes)
		weigh := func(x, y, z *simd.Tile) float64 {
			return floats.Dot(floats.MulTo(make([]float64, len(x)), x[:], y[:]), z[:])
		}
		smooth = append(smooth, value)
		s.rest -= weigh(right.exact[b], left.drawn[b], value)
		for which, slope := range slopes {
			s.slopes[which] -= weigh(right.drawn[b], left.exact[b], slope)
		}
		if k.hasRest() {
			unresolved -= weigh(r.walk.Gram(modes.Vectors, modes.Vectors, slowNoise), left.drawn[b], rest)
		}
		for at := range value {
			s.residues = append(s.residues, scale*right.exact[b][at]*left.exact[b][at])
		}
	}
	s.rest, s.unresolved = scale*s.rest, scale*max(0, unresolved)
	floats.Scale(scale, s.slopes[:])
	if math.IsNaN(s.rest+s.unresolved+s.slopes[0]+s.slopes[1]) || math.IsInf(s.rest, 0) {
		return nil, errors.New("the iteration overflowed")
	}

	e := r.newEquation([]*sample{s})
	g := min(e.gap, e.pole*(1-1e-6)) // any nearer, and a mode that no noise reaches would blow up from rounding
	parallel.For(2, func(side int) { errs[side] = r.passes[side].finish(r, smooth, g) })
	return s, cmp.Or(errs[:]...)
}

// addOverlaps adds what y reads between each two of the right pass's filtered panels.
func (r *run) addOverlaps(overlaps *mat.Dense, right *pass, onArcs []float64) {
	features, _ := overlaps.Dims()
	for f, z := range right.filtered[:features] {
		reading{r.System}.apply(right.work, z, r.y, onArcs)
		for e, inner := range r.walk.Sums(f+1, func(sums []float64, from, to int) {
			for e := range sums {
				sums[e] = simd.Inner(laplacian.Rows(right.work, from, to), laplacian.Rows(right.filtered[e], from, to))
			}
		}) {
			overlaps.Set(f, e, overlaps.At(f, e)+inner)
			overlaps.Set(e, f, overlaps.At(f, e))
		}
	}
	r.walk.Count(features * features / 6)
}

func asMatrix(t *simd.Tile) *mat.Dense { return mat.NewDense(width, width, t[:]) }
