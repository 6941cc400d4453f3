package estimate

import (
	"context"
	"math"

	"pushsum/internal/numeric/laplacian"
)

// A spectrum is what has been found out about K. None of it depends on q̃, so a search keeps it.
type spectrum struct {
	walk     *laplacian.Operator
	accuracy float64
	lanczos  *laplacian.Lanczos
	edges    [2]edge // the bottom and the top
}

// An edge is one end of the spectrum.
type edge struct {
	laplacian.End
	side  laplacian.Side
	modes *laplacian.Modes // nil until they are needed
	// known is how far in from the end the modes are sure to hold all eigenvectors.
	known float64
}

func newSpectrum(walk *laplacian.Operator, accuracy float64) *spectrum {
	return &spectrum{walk, accuracy, walk.NewLanczos(), [2]edge{{side: laplacian.Bottom}, {side: laplacian.Top}}}
}

// whole returns an interval that holds every eigenvalue.
func (s *spectrum) whole() laplacian.Interval {
	return laplacian.Interval{Low: max(0, s.edges[0].Outer-laplacian.Rounding), High: min(2, s.edges[1].Outer+laplacian.Rounding)}
}

// leastDelta brackets the least δ, which is the gap of the mean step and no less than the true one.
func (s *spectrum) leastDelta(kappa meanStep) (low, high float64) {
	bottom, top := s.edges[0], s.edges[1]
	return max(0, min(kappa.pair(bottom.Outer), kappa.pair(top.Outer))), max(0, min(kappa.pair(bottom.Inner), kappa.pair(top.Inner)))
}

// sharpen brackets the least δ to a part of its size.
func (s *spectrum) sharpen(ctx context.Context, kappa meanStep, part, maxWork float64) error {
	take := func(bottom, top laplacian.End) {
		s.edges[0].take(bottom)
		s.edges[1].take(top)
	}
	bottom, top, err := s.lanczos.Refine(ctx, maxWork, func(bottom, top laplacian.End) bool {
		take(bottom, top)
		low, high := s.leastDelta(kappa)
		return high-low <= max(part*high, 8*laplacian.Rounding)
	})
	take(bottom, top)
	return err
}

// take keeps what the modes have shown, as they hold a tiny eigenvalue to more digits than Lanczos does.
func (e *edge) take(found laplacian.End) {
	if e.known == 0 {
		e.End = laplacian.End{Inner: min(2, found.Inner+float64(e.side)*laplacian.Rounding), Outer: max(0, min(2, found.Outer-float64(e.side)*laplacian.Rounding))}
	}
}

// blocks returns the modes that have been found.
func (s *spectrum) blocks() (blocks []*laplacian.Modes) {
	for _, e := range s.edges {
		if e.modes != nil {
			blocks = append(blocks, e.modes)
		}
	}
	return blocks
}

// prepare finds the bottom modes, and the top ones if they are about as slow at this q̃, or are wanted anyway.
func (s *spectrum) prepare(ctx context.Context, kappa meanStep, withTop bool, maxWork float64) error {
	const roughly = 0.03
	if err := s.sharpen(ctx, kappa, roughly, maxWork-(maxWork-s.walk.Work())/2); err != nil {
		return err
	}
	bottom, top := &s.edges[0], &s.edges[1]
	if err := s.findModes(ctx, bottom, top.Outer, kappa, maxWork); err != nil {
		return err
	}
	if withTop || float64(kappa)*top.Inner > 1 && kappa.pair(top.Inner) < max(2*kappa.pair(bottom.Inner), kappa.pair(bottom.Inner+bottom.known)) {
		return s.findModes(ctx, top, bottom.Outer, kappa, maxWork)
	}
	return nil
}

// findModes stops once the outer modes are exact enough, or once it is plain that none stands apart.
func (s *spectrum) findModes(ctx context.Context, e *edge, far float64, kappa meanStep, maxWork float64) error {
	if e.modes != nil {
		return nil
	}
	modes, err := s.walk.NewModes(e.side)
	if err != nil {
		return err
	}
	// How far the end would have to move to double its δ, or less.
	scale := max(s.accuracy*math.Abs(1-float64(e.side)-e.Inner), min(e.Inner, kappa.pair(e.Inner)/2))
	for filtered := range 40 {
		spread := modes.Depth(width-1, e.Inner)
		if filtered >= 2 && e.areExact(modes, s.accuracy, min(scale, math.Abs(modes.Values[0]))) {
			e.known = spread / 2
			doubt := modes.Residuals[0] * modes.Residuals[0] / spread
			e.End = laplacian.End{Inner: modes.Values[0], Outer: modes.Values[0] - 2*float64(e.side)*doubt}
			break
		}
		if s.walk.Work() >= maxWork || spread < s.accuracy*scale || spread < 0.1*scale && s.areSpreadOut(modes) {
			break
		}
		if err := modes.Improve(ctx, e.Inner, far, int(maxWork-s.walk.Work())); err != nil {
			return err
		}
	}
	if bottom := s.edges[0].modes; bottom != nil { // or an eigenvalue that is often repeated would count twice
		modes.DropFrom(bottom.Values[width-1] * (1 + s.accuracy))
	}
	e.modes = modes
	return nil
}

// areExact reports whether the modes in the outer half of their range have converged, the very outermost included.
func (e *edge) areExact(modes *laplacian.Modes, accuracy, scale float64) bool {
	spread := modes.Depth(width-1, e.Inner)
	// A last vector that is still a wide mixture says nothing of how many modes lie below it.
	if !(modes.Residuals[width-1] < spread/2) {
		return false
	}
	for a := 0; a == 0 || modes.Depth(a, e.Inner) < spread/2; a++ {
		depth := modes.Depth(a, e.Inner)
		angle := modes.Residuals[a] / (spread - depth)
		if !(angle <= 5*accuracy && angle*modes.Residuals[a] <= accuracy/20*(scale+max(0, depth))) {
			return false
		}
	}
	return modes.Depth(0, e.Inner) <= accuracy/20*scale+laplacian.Rounding
}

// areSpreadOut reports whether no vertex holds much of the modes. Noise slows a mode by about the part that its heaviest vertices hold.
func (s *spectrum) areSpreadOut(modes *laplacian.Modes) bool {
	for v := range s.walk.N() {
		if !(modes.PartOn(v) < s.accuracy) {
			return false
		}
	}
	return true
}

// knownPart returns how much of the modes that have been found lies on a vertex.
func (s *spectrum) knownPart(v int) (part float64) {
	for _, e := range s.edges {
		if e.modes != nil {
			part += e.modes.PartOn(v)
		}
	}
	return part
}

// unknown returns an interval that holds the eigenvalues whose modes are not known.
func (s *spectrum) unknown() laplacian.Interval {
	in := s.whole()
	low := in.Low + s.edges[0].known
	return laplacian.Interval{Low: low, High: max(low, in.High-s.edges[1].known)}
}
