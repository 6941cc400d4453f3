package solve

import (
	"context"
	"errors"
	"fmt"

	"pushsum/internal/solve/secular"
)

// A Point is the bound at one q̃.
type Point struct {
	QTilde, Q      float64
	Xi1, Gap, Rate float64
}

// CheckShares returns an error unless there is a q̃, and each is in (0, 1].
func CheckShares(qTildes ...float64) error {
	if len(qTildes) == 0 {
		return errors.New("rate: no q̃ was given; give one or more in (0, 1]")
	}
	for _, qTilde := range qTildes {
		if !(qTilde > 0 && qTilde <= 1) {
			return fmt.Errorf("rate: q̃ is %v; it must be in (0, 1]", qTilde)
		}
	}
	return nil
}

// At returns the bound at a q̃ in (0, 1].
func (r *Route) At(qTilde float64) (Point, error) {
	if r.Operator == nil {
		point, _ := r.WithSlope(qTilde)
		return point, nil
	}
	gap, err := r.Operator.Gap(context.TODO(), qTilde)
	return r.FromGap(qTilde, gap), r.Explain(err)
}

// WithSlope returns the bound and dξ₁/dq̃ on a route through the polynomial.
func (r *Route) WithSlope(qTilde float64) (Point, float64) {
	equation := r.EquationAt(qTilde)
	root := equation.Largest()
	return r.point(qTilde, root.Xi1, root.Gap), root.Slope
}

// EquationAt returns the polynomial of a route through it.
func (r *Route) EquationAt(qTilde float64) secular.Equation {
	equation := r.Equation
	equation.QTilde = qTilde
	return equation
}

// FromGap completes a point of which only the gap is known.
func (r *Route) FromGap(qTilde, gap float64) Point { return r.point(qTilde, 1-gap, gap) }

func (r *Route) point(qTilde, xi1, gap float64) Point {
	return Point{QTilde: qTilde, Q: qTilde * r.QPerShare, Xi1: xi1, Gap: gap, Rate: secular.Rate(xi1, gap)}
}
