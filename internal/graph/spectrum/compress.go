package spectrum

import (
	"context"
	"math"
	"slices"

	"pushsum/internal/base/progress"
)

const (
	// compressAbove is the most real atoms that a measure keeps as they are.
	compressAbove = 2000
	// A function with no pole within a of [a, 2a] is averaged there by this many
	// Gauss nodes to (3+√8)^(−2·gaussNodes), which is 4e-19.
	gaussNodes = 12
)

// Compressed returns a short measure on which the rate polynomial has the same
// largest root and the same mean-square curve, to rounding. Short and complex
// measures are returned as they are.
//
// The functions that the bound averages have their poles outside the spectrum.
// So the atoms are grouped by the power of 2 of their distance from the nearer
// extreme atom, and each large group is replaced by its Gauss quadrature.
func (m Measure) Compressed(ctx context.Context) (Measure, error) {
	if len(m) <= compressAbove || slices.ContainsFunc(m, func(a Atom) bool { return a.Im != 0 }) {
		return m, nil
	}
	defer progress.StartIfLong("Shortening the spectrum", 0, float64(len(m))).Done()
	middle := (m[0].Re + m[len(m)-1].Re) / 2
	split := slices.IndexFunc(m, func(a Atom) bool { return a.Re > middle })
	lower, err := compressHalf(ctx, m[:split], lowEnd)
	if err != nil {
		return nil, err
	}
	upper, err := compressHalf(ctx, m[split:], highEnd)
	if err != nil {
		return nil, err
	}
	return append(lower, upper...).merged(tolerance{}), nil
}

// from returns a real atom's distance from an end, to full relative accuracy.
func (a Atom) from(e end) float64 {
	if e == lowEnd {
		return a.Re
	}
	return a.Slack / a.Re
}

// atomAt returns the atom of a quadrature at this distance from an end.
func atomAt(e end, distance, weight float64) Atom {
	return Atom{Re: e.distance(distance), Slack: distance * (2 - distance), Weight: weight}
}

func compressHalf(ctx context.Context, half Measure, e end) (Measure, error) {
	extreme := 2.0
	for _, atom := range half {
		extreme = min(extreme, atom.from(e))
	}
	const octaves = 1100 // one for each exponent of a positive float, and group 0 for the extreme
	groups := make([]Measure, octaves)
	for _, atom := range half {
		octave := 0
		if beyond := atom.from(e) - extreme; beyond > 0 {
			octave = 2 - math.Ilogb(beyond)
		}
		atom.Count = 0
		groups[octave] = append(groups[octave], atom)
	}
	var compressed Measure
	for _, group := range groups {
		if len(group) > 2*gaussNodes {
			var err error
			if group, err = gaussRule(ctx, group, e); err != nil {
				return nil, err
			}
		}
		compressed = append(compressed, group...)
	}
	return compressed, nil
}

// gaussRule runs Lanczos on the diagonal matrix of a group's atoms, mapped onto [0, 1].
func gaussRule(ctx context.Context, group Measure, e end) (Measure, error) {
	least, most, mass := 2.0, 0.0, 0.0
	for _, atom := range group {
		least, most, mass = min(least, atom.from(e)), max(most, atom.from(e)), mass+atom.Weight
	}
	if most == least || mass == 0 {
		return Measure{atomAt(e, least, mass)}, nil
	}
	x, current, previous := make([]float64, len(group)), make([]float64, len(group)), make([]float64, len(group))
	for i, atom := range group {
		x[i], current[i] = (atom.from(e)-least)/(most-least), math.Sqrt(atom.Weight/mass)
	}
	var t tridiagonal
	for beta := 1.0; len(t.diagonal) < gaussNodes && beta > 1e-12; {
		alpha := 0.0
		for i := range x {
			previous[i] = x[i]*current[i] - beta*previous[i]
			alpha += previous[i] * current[i]
		}
		beta = math.Sqrt(orthogonalise(previous, current, alpha, 0))
		for i := range previous {
			previous[i] /= beta
		}
		current, previous = previous, current
		t.diagonal, t.off = append(t.diagonal, alpha), append(t.off, beta)
	}
	nodes, first, err := t.gauss(ctx)
	rule := make(Measure, len(nodes))
	for i, node := range nodes {
		rule[i] = atomAt(e, least+(most-least)*min(1, max(0, node)), mass*first[i]*first[i])
	}
	return rule, err
}
