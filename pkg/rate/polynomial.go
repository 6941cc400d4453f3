package rate

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/base/stop"
	"pushsum/internal/model"
	"pushsum/internal/output/frame"
	"pushsum/internal/solve"
	"pushsum/internal/solve/secular"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

// A Polynomial is Theorem 1's
//
//	f(ξ) = Π_{j>1} (ξ − Δ_j) · (1 − (q²/N)·Σ_{j>1} b_j/(ξ − Δ_j)),
//
// whose largest root is ξ₁, with Δ_j = 1 − 2q√u·ν_j + αq²ν_j² and the corrected
// b_j = ν_j·((β − α)·ν_j + 2r² − 2βc). It is immutable.
type Polynomial struct {
	model    *model.Model
	equation secular.Equation
	root     secular.Solution
	printed  bool
}

// A Pole is one term of the rate polynomial: an eigenvalue ν = 1 − λ of I − P.
type Pole struct {
	Nu           float64 // its real part, on a directed circulant
	Delta, B     float64 // Δ_j and b_j
	Weight       float64 // Multiplicity/N, or the weight of a quadrature's point
	Multiplicity int     // 0 at a quadrature's point
}

// NewPolynomial returns the rate polynomial, where it is exact.
//
// Only q̃ in (0, 1] is a protocol, but Theorem 2 speaks of all q up to 1, so
// here q̃ may go up to 1/√u. The terms are the points of
// [graphs.Graph.SpectralMeasure], except that a Cayley or walk-regular graph of
// up to 1,000 vertices has its dense spectrum, with multiplicities.
func NewPolynomial(g graphs.Graph, p protocol.Protocol, qTilde float64) (*Polynomial, error) {
	m, err := open(g, p)
	if err != nil {
		return nil, err
	}
	c, obstacle, err := solve.Coefficients(stop.Context(), m)
	if err != nil {
		return nil, err
	}
	if obstacle != "" {
		return nil, cmp.Or(m.CheckIndependent("rate polynomial"),
			solve.Explain(m, fmt.Errorf("the rate polynomial does not apply, as %s; Bound and NewOperator work on any graph", obstacle)))
	}
	const rounding = 1e-15
	if !(qTilde > 0 && qTilde*math.Sqrt(c.U) <= 1+rounding) {
		return nil, fmt.Errorf("rate: q̃ is %v; the polynomial takes (0, %v], where q = q̃·√u reaches 1", qTilde, 1/math.Sqrt(c.U))
	}
	measure, err := m.Network.CountedMeasure(stop.Context())
	if err != nil {
		return nil, err
	}
	f := &Polynomial{model: m, equation: secular.Equation{Measure: measure, N: m.Network.N(), Coefficients: c, QTilde: qTilde}}
	f.root = f.equation.Largest()
	return f, nil
}

// AsPrinted returns the polynomial with b_j as the paper prints it, with −βc in
// place of −2βc. Its root is still a bound, but a looser one whenever β > 0.
// Pairwise gossip is not in the paper, and stays as it is.
func (f *Polynomial) AsPrinted() *Polynomial {
	if _, pairwise := f.model.Scheme.Exchange(); pairwise || f.printed {
		return f
	}
	printed := *f
	printed.printed = true
	printed.equation.Total += f.equation.Beta / float64(2*f.model.Network.Degree()) // b_j gains βc·ν_j
	printed.root = printed.equation.Largest()
	return &printed
}

// QTilde returns q̃.
func (f *Polynomial) QTilde() float64 { return f.equation.QTilde }

// Q returns the paper's q = q̃·√u.
func (f *Polynomial) Q() float64 { return f.equation.QTilde * math.Sqrt(f.equation.U) }

// Xi1 returns the largest root.
func (f *Polynomial) Xi1() float64 { return f.root.Xi1 }

// Gap returns 1 − ξ₁, to full relative accuracy.
func (f *Polynomial) Gap() float64 { return f.root.Gap }

// Rate returns γ/2 = ½·log ξ₁.
func (f *Polynomial) Rate() float64 { return secular.Rate(f.root.Xi1, f.root.Gap) }

// Gradient returns dξ₁/dq̃ in closed form. At a kink it is the slope on one side.
func (f *Polynomial) Gradient() float64 { return f.root.Slope }

// GradientQ returns dξ₁/dq, the ξ₁′ of Proposition 2.
func (f *Polynomial) GradientQ() float64 { return f.root.Slope / math.Sqrt(f.equation.U) }

// Poles returns the terms by increasing ν, without ν = 0.
func (f *Polynomial) Poles() []Pole {
	poles := make([]Pole, len(f.equation.Measure))
	for j := range poles {
		atom := &f.equation.Measure[j]
		poles[j] = Pole{Nu: atom.Re, Delta: f.equation.Delta(atom), B: f.equation.B(atom), Weight: atom.Weight, Multiplicity: atom.Count}
	}
	return poles
}

// Frame returns [Polynomial.Poles] with the columns nu, delta, b, weight and multiplicity.
func (f *Polynomial) Frame() dataframe.DataFrame {
	table := frame.NewTable("nu", "delta", "b", "weight", "multiplicity")
	for _, pole := range f.Poles() {
		table.Add(pole.Nu, pole.Delta, pole.B, pole.Weight, pole.Multiplicity)
	}
	return table.Frame()
}

// Secular returns 1 − (q²/N)·Σ b_j/(ξ − Δ_j). It has the roots of f that are no
// poles, and unlike f it keeps a size that can be plotted.
func (f *Polynomial) Secular(xi float64) float64 { return f.equation.Rational(xi) }

// Value returns f(ξ), which underflows to 0 on a large graph. A quadrature has
// no multiplicities, and each of its points counts once.
func (f *Polynomial) Value(xi float64) float64 { return f.equation.Polynomial(xi) }

const maxRoots = 10_000_000

// Roots returns all N − 1 roots of f from the largest down, each as often as it
// is a root; a quadrature has one root for each point. A repeated eigenvalue
// leaves all its roots but one on its pole. The limits are 5,000 distinct
// poles and 10 million roots: see [Polynomial.SecularRoots].
func (f *Polynomial) Roots() ([]float64, error) {
	poles := f.equation.Poles()
	if poles[0].Count > 0 && f.equation.N-1 > maxRoots {
		return nil, solve.Explain(f.model, errors.New("there are more than 10 million roots to list; SecularRoots leaves out those on the poles"))
	}
	roots, err := f.SecularRoots()
	if err != nil {
		return nil, err
	}
	for _, pole := range poles {
		resting := max(1, pole.Count)
		if pole.Pulls() {
			resting--
		}
		roots = append(roots, slices.Repeat([]float64{pole.Delta}, resting)...)
	}
	slices.Sort(roots)
	slices.Reverse(roots)
	return roots, nil
}

// SecularRoots returns the zeros of [Polynomial.Secular] from the largest down.
// They interlace the distinct poles that have b_j > 0, with one above each.
func (f *Polynomial) SecularRoots() ([]float64, error) {
	roots, err := f.equation.Roots(stop.Context(), f.equation.Poles())
	if err != nil {
		return nil, solve.Explain(f.model, err)
	}
	values := make([]float64, len(roots))
	for i, root := range roots {
		values[i] = root.Xi
	}
	return values, nil
}
