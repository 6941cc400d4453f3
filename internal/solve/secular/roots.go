package secular

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"pushsum/internal/base/progress"
)

// MaxPoles bounds the jobs that find every root, whose cost is quadratic.
const MaxPoles = 5000

// A Pole joins the atoms that share one Δ.
type Pole struct {
	Delta, Gap float64 // Δ and 1 − Δ
	Weight     float64
	Count      int // 0 in a quadrature

	at, strength float64
}

// Poles returns the distinct poles, from the largest Δ down.
func (e *Equation) Poles() []Pole {
	defer progress.StartIfLong("Sorting poles", 0, float64(len(e.Measure))).Done()
	poles := make([]Pole, len(e.Measure))
	for i := range e.Measure {
		a := &e.Measure[i]
		poles[i] = Pole{Delta: e.Delta(a), Gap: e.PoleGap(a), Weight: a.Weight, Count: a.Count, at: e.pole(a), strength: e.strength(a)}
	}
	slices.SortFunc(poles, func(a, b Pole) int { return cmp.Compare(a.at, b.at) })
	distinct := poles[:1]
	for _, pole := range poles[1:] {
		if last := &distinct[len(distinct)-1]; pole.at-last.at <= 1e-15*math.Abs(last.at) {
			last.Weight += pole.Weight
			last.Count += pole.Count
			last.strength += pole.strength
		} else {
			distinct = append(distinct, pole)
		}
	}
	return distinct
}

// Pulls reports whether the pole has a root of its own above it. Otherwise its b is 0.
func (p Pole) Pulls() bool { return p.strength > 0 }

// A Root is a zero of the rational factor.
type Root struct {
	Xi, Gap float64

	// The root lies at origin − offset. The origin is its nearest pole, so the
	// distances to all poles keep their digits.
	origin, offset float64
}

func (r Root) below(p Pole) float64 { return p.at - r.origin + r.offset }

// Roots returns the zeros of the rational factor from the largest down: one
// above each of the poles that pull, and below the pole before it.
func (e *Equation) Roots(ctx context.Context, poles []Pole) ([]Root, error) {
	pulling := slices.DeleteFunc(slices.Clone(poles), func(p Pole) bool { return !p.Pulls() })
	if len(pulling) > MaxPoles {
		return nil, fmt.Errorf("the rate polynomial has %d distinct poles, and the limit for finding all roots is %d", len(pulling), MaxPoles)
	}
	total := 0.0
	for _, pole := range pulling {
		total += pole.strength
	}
	roots := make([]Root, len(pulling))
	bar := progress.StartIfLong("Finding roots", int64(len(roots)), float64(len(roots)*len(roots)))
	defer bar.Done()
	for i, pole := range pulling {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		origin, reach := pole, 2*total
		if i > 0 {
			reach = (pole.at - pulling[i-1].at) / 2
			if sumAt(pulling, Root{origin: pole.at, offset: reach}) > 1 {
				origin, reach = pulling[i-1], -reach
			}
		}
		root := bisect(pulling, origin.at, reach)
		root.Xi, root.Gap = origin.Delta+e.unit()*root.offset, e.unit()*(root.origin-root.offset)
		roots[i] = root
		bar.Add(1)
	}
	// The offset alone loses the first gap when that is far below its pole.
	if largest := e.Largest(); len(roots) > 0 && (poles[0].Pulls() || largest.Gap < poles[0].Gap) {
		roots[0].Xi, roots[0].Gap = largest.Xi1, largest.Gap
	}
	return roots, nil
}

func sumAt(poles []Pole, r Root) (sum float64) {
	for i := range poles {
		sum += poles[i].strength / (poles[i].at - r.origin + r.offset)
	}
	return sum
}

// bisect finds the root whose offset from origin lies between 0 and reach. It
// halves the range of floats, so 63 steps give any offset to the last bit.
func bisect(poles []Pole, origin, reach float64) Root {
	near, far := uint64(0), math.Float64bits(math.Abs(reach))
	root := Root{origin: origin}
	for far-near > 1 {
		middle := near + (far-near)/2
		root.offset = math.Copysign(math.Float64frombits(middle), reach)
		if sumAt(poles, root) > 1 == (reach > 0) {
			near = middle
		} else {
			far = middle
		}
	}
	root.offset = math.Copysign(math.Float64frombits(far), reach)
	return root
}
