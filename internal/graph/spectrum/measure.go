// Package spectrum finds the spectral measure of I − P, which is all that the
// rate polynomial needs of a graph: in closed form, by Lanczos, or densely.
package spectrum

import (
	"cmp"
	"context"
	"math"
	"slices"

	"pushsum/internal/base/progress"
)

// An Atom is an eigenvalue ν = 1 − λ of I − P with its part of the spectrum.
type Atom struct {
	Re, Im float64 // ν
	Slack  float64 // 1 − |λ|², kept apart because it cancels near both ends of the spectrum
	Weight float64 // multiplicity / N, or a weight of a Gauss quadrature
	Count  int     // the multiplicity, or 0 in a quadrature
}

// Abs2 returns |ν|². It takes a pointer, as a copy of the atom would slow the root's loops by a third.
func (a *Atom) Abs2() float64 { return a.Re*a.Re + a.Im*a.Im }

// realAtom returns the atom at ν, given both ν and 2 − ν, with multiplicity count among n.
func realAtom(nu, fromTop float64, count, n int) Atom {
	return Atom{Re: nu, Slack: nu * fromTop, Weight: float64(count) / float64(n), Count: count}
}

// A Measure lists every eigenvalue but the simple ν = 0, by increasing real
// part. Its weights add up to 1 − 1/N.
type Measure []Atom

// A tolerance says how far apart two copies of one eigenvalue may be.
type tolerance struct{ absolute, relative float64 }

// closedForm allows for the rounding in a sum of positive terms.
var closedForm = tolerance{relative: 2e-14}

func (t tolerance) same(a, b float64) bool {
	return math.Abs(a-b) <= t.absolute+t.relative*math.Abs(a)
}

// sort orders the atoms by real part. It is quick if they are in order already.
func (m Measure) sort(ctx context.Context) error {
	defer progress.StartIfLong("Sorting eigenvalues", 0, float64(len(m))).Done()
	compared, stopped := 0, false
	slices.SortFunc(m, func(a, b Atom) int {
		if compared++; compared%lookEvery == 0 {
			stopped = ctx.Err() != nil
		}
		if stopped {
			return 0 // a sort cannot be left, but it is soon done with equal atoms
		}
		return byRealPart(a, b)
	})
	return context.Cause(ctx)
}

// lookEvery is how many turns a tight loop takes between two looks at its context.
const lookEvery = 1 << 10

func byRealPart(a, b Atom) int { return cmp.Compare(a.Re, b.Re) }

// merged sorts a short list of atoms and joins the copies of each eigenvalue.
func (m Measure) merged(t tolerance) Measure {
	slices.SortFunc(m, byRealPart)
	return m.joined(t)
}

// mergedModes is merged for the modes of a closed form, which may be millions.
func (m Measure) mergedModes(ctx context.Context) (Measure, error) {
	if err := m.sort(ctx); err != nil {
		return nil, err
	}
	return m.joined(closedForm), nil
}

// joined is merged for atoms that are in order.
func (m Measure) joined(t tolerance) Measure {
	kept := m[:0]
	for first, end := 0, 0; first < len(m); first = end {
		for end = first + 1; end < len(m) && t.same(m[first].Re, m[end].Re); {
			end++
		}
		run := m[first:end]
		slices.SortStableFunc(run, func(a, b Atom) int { return cmp.Compare(a.Im, b.Im) })
		scale := math.Sqrt(math.Abs(run[0].Re)) // Im ν is a sum of signed terms of this size
		kept = append(kept, run[0])
		for _, atom := range run[1:] {
			last := &kept[len(kept)-1]
			if math.Abs(last.Im-atom.Im) <= t.absolute+t.relative*scale && t.same(last.Slack/4, atom.Slack/4) {
				last.Weight += atom.Weight
				last.Count += atom.Count
			} else {
				kept = append(kept, atom)
			}
		}
	}
	if len(kept) < len(m)/2 {
		return slices.Clone(kept)
	}
	return kept
}
