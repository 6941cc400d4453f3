package secular

import (
	"context"
	"fmt"
	"math"

	"pushsum/internal/base/progress"
)

// maxStepWork bounds poles times steps, where the poles are too many for roots.
const maxStepWork = 4e9

// A Curve is the mean square Tr X_t of Proposition 1. It is not safe for concurrent use.
//
// The recursion μ_j ← Δ_j·μ_j + q²·b_j·Σ weight·μ has the generating function
// G(z)/(1 − F(z)), with G = Σ weight/(z − Δ) and F = q²·Σ weight·b/(z − Δ). So
// Tr X_t is N times a sum of residues at the roots, each times ξ^t.
type Curve struct {
	equation *Equation
	poles    []Pole
	top      Solution

	// The first steps are taken one by one, and all steps if the roots are out of reach.
	logTraces []float64
	moments   []float64 // μ_j / (Tr X_t / N) at the last of those steps

	modes []mode
}

type mode struct {
	Root
	residue float64 // of 1/(1 − F), in units of q̃·u
	size    float64 // of G/(1 − F), with G over the poles that pull
}

// Curve returns the equation's mean-square curve.
func (e *Equation) Curve() *Curve {
	c := &Curve{equation: e, poles: e.Poles(), top: e.Largest(), logTraces: []float64{math.Log(float64(e.N - 1))}}
	c.moments = make([]float64, len(c.poles))
	for j := range c.moments {
		c.moments[j] = float64(e.N) / float64(e.N-1)
	}
	return c
}

// LogTrace returns log Tr X_t, for a whole t ≥ 0.
func (c *Curve) LogTrace(ctx context.Context, t float64) (float64, error) {
	const fewSteps = 64
	switch {
	case t <= fewSteps || len(c.poles) > MaxPoles && t*float64(len(c.poles)) <= maxStepWork:
		missing := int(t) + 1 - len(c.logTraces)
		bar := progress.StartIfLong("Mean square", int64(missing), float64(missing)*float64(len(c.poles)))
		defer bar.Done()
		for range missing {
			if ctx.Err() != nil {
				return 0, context.Cause(ctx)
			}
			c.step()
			bar.Add(1)
		}
		return c.logTraces[int(t)], nil
	case c.top.Xi1 == 0:
		return math.Inf(-1), nil
	case c.modes == nil:
		if err := c.findModes(ctx); ctx.Err() != nil {
			return 0, context.Cause(ctx)
		} else if err != nil {
			return 0, fmt.Errorf("%w; without them the curve reaches step %.0f", err, maxStepWork/float64(len(c.poles)))
		}
	}
	return math.Log(float64(c.equation.N)*c.relativeSum(t)) + 2*t*Rate(c.top.Xi1, c.top.Gap), nil
}

func (c *Curve) step() {
	last, ratio := c.logTraces[len(c.logTraces)-1], 0.0
	for j, pole := range c.poles {
		c.moments[j] = pole.Delta*c.moments[j] + c.equation.unit()*pole.strength/pole.Weight
		ratio += pole.Weight * c.moments[j]
	}
	if !(ratio > 0) || c.top.Xi1 == 0 {
		c.logTraces = append(c.logTraces, math.Inf(-1))
		return
	}
	for j := range c.moments {
		c.moments[j] /= ratio
	}
	c.logTraces = append(c.logTraces, last+math.Log(ratio))
}

func (c *Curve) findModes(ctx context.Context) error {
	roots, err := c.equation.Roots(ctx, c.poles)
	if err != nil {
		return err
	}
	c.modes = make([]mode, len(roots))
	for i, root := range roots {
		// Distances are taken relative to the offset, which may be too small to square.
		var start, slope float64
		for _, pole := range c.poles {
			if pole.Pulls() {
				closeness := root.offset / root.below(pole)
				start += pole.Weight * closeness
				slope += pole.strength * closeness * closeness
			}
		}
		c.modes[i] = mode{Root: root, residue: root.offset * (root.offset / slope), size: start * (root.offset / slope)}
	}
	return nil
}

// relativeSum returns Tr X_t / (N·ξ₁^t).
func (c *Curve) relativeSum(t float64) (sum float64) {
	for _, m := range c.modes {
		sum += m.size * c.relativePower(m.Xi, m.Gap, t)
	}
	// A pole with b = 0 keeps its own mass and feeds the roots. A root may lie on
	// it, as at a kink, so the two are taken together in a divided difference.
	for _, pole := range c.poles {
		if pole.Pulls() {
			continue
		}
		own := c.relativePower(pole.Delta, pole.Gap, t)
		sum += pole.Weight * own
		for _, m := range c.modes {
			apart := c.equation.unit() * m.below(pole) // ξ − Δ
			quotient := (c.relativePower(m.Xi, m.Gap, t) - own) / apart
			if apart == 0 {
				quotient = own * t / pole.Delta
			} else if math.Abs(apart)*t < pole.Delta {
				quotient = own * math.Expm1(t*math.Log1p(apart/pole.Delta)) / apart
			}
			sum += pole.Weight * m.residue * c.equation.unit() * quotient
		}
	}
	return sum
}

// relativePower returns (ξ/ξ₁)^t.
func (c *Curve) relativePower(xi, gap, t float64) float64 {
	if gap > 0.5 {
		return math.Pow(max(-1, min(1, xi/c.top.Xi1)), t)
	}
	return math.Exp(t * min(0, math.Log1p((c.top.Gap-gap)/c.top.Xi1)))
}
