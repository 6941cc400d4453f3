package secular

import (
	"math"

	"pushsum/internal/graph/spectrum"
)

// A Solution is the largest root ξ₁.
type Solution struct {
	Xi1, Gap float64
	Slope    float64 // dξ₁/dq̃; at a kink, its value on one side
}

// Rate returns γ/2, from whichever of ξ₁ and the gap has more digits.
func Rate(xi1, gap float64) float64 {
	switch {
	case gap > 0.5:
		return math.Log(xi1) / 2
	case gap == 0:
		return 0 // and not −0
	}
	return math.Log1p(-gap) / 2
}

// Largest returns the largest root. It allocates nothing.
func (e *Equation) Largest() Solution {
	nearest, least := &e.Measure[0], math.Inf(1)
	for i := range e.Measure {
		if pole := e.pole(&e.Measure[i]); pole < least {
			nearest, least = &e.Measure[i], pole
		}
	}
	gap, offset, ok := e.solveRatio(least)
	if !ok {
		offset = e.solveOffset(least)
		gap = least - offset
	}
	solution := Solution{Gap: e.unit() * gap, Slope: -e.U * (gap + e.gapElasticity(nearest, offset))}
	solution.Xi1 = 1 - solution.Gap
	if solution.Gap > 0.5 {
		delta := e.Delta(nearest)
		solution.Xi1 = delta + e.unit()*offset
		if solution.Xi1 <= -0x1p-50*delta { // a negative pole and its offset cancel
			solution.Xi1 = 0
		}
		solution.Gap = 1 - solution.Xi1
	}
	return solution
}

// solveRatio finds the root as y = gap/offset, where gap + offset is the least
// pole, so that both come out to full relative accuracy.
//
// Subtracting its value at gap = 0 from both sides turns the equation into
//
//	Σ (c_j/δ_j)·δ·y / (δ_j + (δ_j − δ)·y) = 1 − Σ c_j/δ_j.
//
// The weights add up to 1 − 1/N, so the right side is a sum of non-negative
// terms. The left is concave and rises from 0, so Newton's method rises to the
// root, or without end if the least pole has no weight and no root lies below it.
// It fails only where ξ₁ ≥ 1.
func (e *Equation) solveRatio(least float64) (gap, offset float64, ok bool) {
	if least <= 0 {
		return 0, 0, false
	}
	target, slope := 1/float64(e.N), 0.0
	kept := math.FMA(-e.QTilde, e.Total, 1)
	for i := range e.Measure {
		a := &e.Measure[i]
		inverse := 1 / e.pole(a)
		target += a.Weight * (kept*2*a.Re + e.QTilde*e.Beta*a.Slack) * inverse
		slope += e.strength(a) * inverse * (least * inverse)
	}
	if target <= 0 {
		return 0, 0, false
	}
	const endless = 1e100
	y := 0.0
	for step := target / slope; ; {
		if y += step; y > endless {
			return least, 0, true
		}
		if step <= 1e-9*y { // the next step would be below rounding
			return least * (y / (1 + y)), least / (1 + y), true
		}
		var value, slope float64
		for i := range e.Measure {
			a := &e.Measure[i]
			pole := e.pole(a)
			scaled := 1 / (pole * (pole + (pole-least)*y))
			term := e.strength(a) * least * scaled
			value += term
			slope += term * (pole * pole * scaled)
		}
		if step = (target - value*y) / slope; !(step > 0) {
			step = 0
		}
	}
}

// solveOffset finds the root's distance below the least pole. The reciprocal
// of the sum is concave and rising in it, so Newton's method rises to the root.
func (e *Equation) solveOffset(least float64) (offset float64) {
	for i := range e.Measure {
		if a := &e.Measure[i]; e.pole(a) == least {
			offset += e.strength(a)
		}
	}
	for {
		var value, slope float64
		for i := range e.Measure {
			if a := &e.Measure[i]; e.strength(a) > 0 {
				distance := e.pole(a) - least + offset
				value += e.strength(a) / distance
				slope += e.strength(a) / distance / distance
			}
		}
		step := value * (value - 1) / slope
		if !(step > 1e-15*offset) {
			return offset
		}
		offset += step
	}
}

// gapElasticity returns q̃ times the derivative in q̃ of the gap in units of q̃·u,
// by implicit differentiation.
func (e *Equation) gapElasticity(nearest *spectrum.Atom, offset float64) float64 {
	if offset == 0 {
		return -e.QTilde * e.Alpha * nearest.Abs2()
	}
	least := e.pole(nearest)
	var total, moving float64
	for i := range e.Measure {
		a := &e.Measure[i]
		closeness := offset / (e.pole(a) - least + offset)
		term := e.strength(a) * closeness * closeness
		total += term
		moving += term * a.Abs2()
	}
	return -(e.QTilde*e.Alpha*moving + offset*offset) / total
}
