// Package secular solves the rate polynomial of Theorem 1 in its rational form,
//
//	q²·Σ weight_j·b_j / (δ_j − gap) = 1,
//
// keeping the relative accuracy of the gap however small it is.
package secular

import (
	"math"

	"pushsum/internal/graph/spectrum"
)

// Coefficients are what the equation needs of a protocol. With Total = r² + β(1 − c),
// b = (Total − α)·|ν|² + (Total − β)·(1 − |λ|²), where both terms are non-negative.
type Coefficients struct{ U, Alpha, Beta, Total float64 }

// An Equation is the rate polynomial of one graph and protocol at one q̃.
//
// Inside, poles and gaps are in units of q̃·u, so that nothing underflows.
type Equation struct {
	Measure spectrum.Measure
	N       int
	Coefficients
	QTilde float64
}

func (e *Equation) unit() float64 { return e.QTilde * e.U }

// pole returns δ_j / (q̃·u).
func (e *Equation) pole(a *spectrum.Atom) float64 {
	return a.Slack + math.FMA(-e.Alpha, e.QTilde, 1)*a.Abs2()
}

// B returns b_j.
func (e *Equation) B(a *spectrum.Atom) float64 {
	return max(0, (e.Total-e.Alpha)*a.Abs2()+(e.Total-e.Beta)*a.Slack)
}

// strength returns the numerator of an atom's term.
func (e *Equation) strength(a *spectrum.Atom) float64 { return a.Weight * e.QTilde * e.B(a) }

// Delta returns Δ_j, written so that it stays accurate near 0.
func (e *Equation) Delta(a *spectrum.Atom) float64 {
	s := e.unit()
	re, im := math.FMA(-s, a.Re, 1), s*a.Im
	mean := re*re + im*im
	// A step that averages at once leaves only the rounding of u and ν, whose logarithm is no rate.
	const rounding = 0x1p-50
	if mean <= rounding*rounding {
		mean = 0
	}
	return mean + s*e.QTilde*(e.Alpha-e.U)*a.Abs2()
}

// PoleGap returns δ_j = 1 − Δ_j.
func (e *Equation) PoleGap(a *spectrum.Atom) float64 { return e.unit() * e.pole(a) }

// Rational returns 1 − (q²/N)·Σ b_j/(ξ − Δ_j), the factor of the polynomial that is not a product of poles.
func (e *Equation) Rational(xi float64) float64 {
	value := 1.0
	for i := range e.Measure {
		if a := &e.Measure[i]; e.strength(a) > 0 {
			value -= e.unit() * e.strength(a) / (xi - e.Delta(a))
		}
	}
	return value
}

// Polynomial returns the whole polynomial, with each atom as often as its
// multiplicity, or once. It divides by nothing, so ξ may be a pole.
func (e *Equation) Polynomial(xi float64) float64 {
	// value/simple is the rational factor so far, and repeats holds the further copies of the poles.
	value, simple, repeats := 1.0, 1.0, 1.0
	for i := range e.Measure {
		a := &e.Measure[i]
		factor := xi - e.Delta(a)
		value = value*factor - simple*e.unit()*e.strength(a)
		simple *= factor
		repeats *= math.Pow(factor, float64(max(0, a.Count-1)))
	}
	return value * repeats
}
