package estimate

import (
	"cmp"
	"context"
	"slices"

	"pushsum/internal/base/progress"
)

// roughAccuracy is enough for a point that only steers the search.
const roughAccuracy = 0.03

// Best searches (0, 1] for the q̃ with the largest gap, and returns the points that it tried, the best one last.
// That one's interval holds its own gap, and reaches up to what the tangents leave for other shares.
//
// The points share the spectrum and pass their vectors on. Each is left as soon as it is plain that it is not the best.
func (s *System) Best(ctx context.Context, settings Settings) (path []Result, err error) {
	const first, maxPoints = 0.7, 12 // the peak is rarely far below the first
	settings = settings.WithDefaults()
	accuracy, budget := settings.Accuracy, s.budget(settings)
	r := s.newRun(accuracy, progress.Start("Rounds of the search for the best q̃", 0))
	defer r.bar.Done()
	b := bracket{next: first}
	for {
		// One estimate's budget is kept for the last point.
		qTilde, outOfWork := b.next, len(path) == maxPoints || r.walk.Work() > 2*budget
		if outOfWork {
			qTilde = slices.MaxFunc(b.points, func(a, b Result) int { return cmp.Compare(a.Gap, b.Gap) }).QTilde
		}
		isLast := func(point Result) bool { return outOfWork || b.with(r, point).roof <= point.Gap*(1+accuracy/2) }
		maxWork := r.walk.Work() + budget
		if err := r.moveTo(ctx, qTilde, maxWork); err != nil {
			return nil, err
		}
		var rough *Result
		point, err := r.iterate(ctx, maxWork, func(result, guess Result) bool {
			if result.Within(accuracy) || isLast(guess) {
				return result.Within(accuracy)
			}
			isBeaten := slices.ContainsFunc(b.points, Result{Gap: guess.High}.isBeatenBy)
			if isBeaten || guess.Within(roughAccuracy) && guess.High-guess.Low < b.with(r, guess).roof-guess.Gap {
				guess.Low, guess.High = min(guess.Gap, result.Low), max(guess.Gap, result.High)
				rough = &guess
			}
			return rough != nil
		})
		if err != nil {
			return nil, err
		}
		if rough != nil {
			point = *rough
		} else if isLast(point) {
			point.High = max(point.High, b.with(r, point).roof*(1+accuracy/10))
			return append(path, point), nil
		}
		b, path = b.with(r, point), append(path, point)
	}
}

// A bracket holds the tangents that agree with each other, and what follows from them if the gap is concave.
type bracket struct {
	points []Result
	roof   float64 // the highest that the gap can be
	next   float64 // where to look
}

func (p Result) tangent(qTilde float64) float64 {
	if qTilde == p.QTilde { // the slope may be infinite
		return p.Gap
	}
	return p.Gap + p.Slope*(qTilde-p.QTilde)
}

// with returns the bracket that a further point leaves.
func (b bracket) with(r *run, point Result) bracket {
	// A rough gap is too large if anything, so an older point that lies above the new tangent is dropped.
	// But a point that is far lower may have a slope that means nothing, and then takes the chord's.
	var kept []Result
	for _, other := range b.points {
		switch {
		case other.Gap <= point.tangent(other.QTilde)+r.spectrum.accuracy/4*other.Gap:
			kept = append(kept, other)
		case other.QTilde != point.QTilde && (point.Gap < other.Gap/3 || point.isBeatenBy(other) && point.tangent(other.QTilde) < point.Gap):
			kept, point.Slope = append(kept, other), (other.Gap-point.Gap)/(other.QTilde-point.QTilde)
		}
	}
	b.points = append(kept, point)

	low, high, falls := 0.0, 1.0, false
	for _, p := range slices.Backward(b.points) {
		if p.QTilde >= low && p.QTilde <= high && p.Slope > 0 {
			low = p.QTilde
		} else if p.QTilde >= low && p.QTilde <= high {
			high, falls = p.QTilde, true
		}
	}
	b.next, b.roof = highest(low, high, func(qTilde float64) float64 {
		_, ceiling := r.spectrum.leastDelta(meanStep(qTilde * r.busiest * r.System.kappa))
		roof := qTilde * r.busiest * ceiling
		for _, p := range b.points {
			if p.QTilde == low || p.QTilde == high {
				roof = min(roof, p.tangent(qTilde))
			}
		}
		return roof
	})
	if margin := (high - low) / 50; falls || b.next < high-margin {
		b.next = max(low+margin, min(high-margin, b.next))
	} else {
		b.next = r.towardsOne(point)
	}
	return b
}

func (p Result) isBeatenBy(other Result) bool { return p.Gap < other.Gap*(1-3*roughAccuracy) }

// highest returns the peak of a concave function.
func highest(low, high float64, f func(float64) float64) (at, value float64) {
	for range 60 {
		if left, right := (2*low+high)/3, (low+2*high)/3; f(left) < f(right) {
			low = left
		} else {
			high = right
		}
	}
	return low, f(low)
}

// towardsOne returns the next q̃ after a point from which the gap may rise all the way. Where mass
// that has met stays together at 1, the gap collapses there, so the search comes no nearer than it must.
func (r *run) towardsOne(point Result) float64 {
	if r.meanSticky < 0.95 {
		return 1
	}
	left := 1 - point.QTilde
	return 1 - max(left/4, min(left/2, 0.4*r.spectrum.accuracy*point.Gap/point.Slope))
}
