package eigen

import (
	"cmp"
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
)

const (
	// With three vectors for each dimension, this takes the memory of a Davidson's usual 16.
	climbCapacity = 10
	// A climb gives up after so many steps that have not halved what may still be gained.
	climbPatience = 30
	// A poor subspace can show a kink that is not there, but not for long.
	maxKinks = 4
	// A worse condition number shows a Jordan block nearby, where the height turns too sharply for a parabola.
	maxSmoothCondition = 10
	// While the eigenvector's residual is above this, its derivative is not worth a step.
	roughResidual = 3e-3
	// For a self-adjoint G, the slope's error has the two residuals as factors, and also θ over
	// its distance from the next eigenvalue outside the subspace. This stands for the last.
	crowding = 100
)

// ErrNoSmoothPeak says that a climb has met a kink, a peak that it cannot tell from x = 1, or no convergence.
var ErrNoSmoothPeak = errors.New("the climb has not found a smooth peak")

// A Family is the operators G(x) = (1 − x)·G(0) + x·G(1), with one inner product as in an Operator.
type Family struct {
	// Apply sets the images of v under G(0) and G(1), and then encodes all three.
	Apply func(atZero, atOne, v []float64) error
	// Decode undoes the encoding.
	Decode func(v []float64)
	// Precondition returns a Preconditioner of G(x).
	Precondition func(x float64) Preconditioner
	// SingularAtOne keeps a climb away from x = 1.
	SingularAtOne bool
}

// A Peak is where the height x·θ(x) is greatest, for the least eigenvalue θ of G(x).
type Peak struct {
	X, Height float64
	Doubt     float64   // bounds the relative error of Height
	Vector    []float64 // the encoded eigenvector
}

// Climb goes uphill from x and from the vector in Guess, to an X in (0, 1] whose height is the
// peak's but for a relative tolerance. The Height that it returns has only half those digits.
// Like any search that starts from its last point, it can follow an eigenvalue that
// another has overtaken, so confirm the result with [Davidson.Least].
//
// One subspace serves every x. Each step moves x to the peak that the subspace shows, and
// then adds a preconditioned residual: that of the eigenvector, or that of its derivative
// in x. The two bound the error e of the slope, and at most e²/2|bend| is left to gain.
func (d *Davidson) Climb(ctx context.Context, g Family, x, tolerance float64, report func(gain float64)) (Peak, error) {
	allocate := d.space.lend()
	c := climb{g: g, space: newFamilySpace(d.space.length, climbCapacity, allocate), residuals: [][]float64{d.residual, allocate()}}
	err := c.expand(ctx, d.residual, unchanged, 0)
	residual, slopeDoubt, record, halved, kinks := 1.0, 1.0, math.Inf(1), 0, 0
	for step := 0; err == nil && step < halved+climbPatience && kinks < maxKinks; step++ {
		// There is no use in finding the top far more exactly than the subspace shows it.
		t, atKink, ok := c.space.top(x, g.reach(x, residual), max(1e-7, slopeDoubt/100))
		if !ok {
			break
		}
		own, derivative := t.residuals()
		norms := c.space.combine(ctx, c.residuals, own, derivative)
		residual = norms[0]
		fromOwn, fromDerivative := residual*max(1/t.x, floats.Norm(t.turn, 2)), norms[1]
		if t.symmetric {
			fromDerivative *= min(1, crowding*residual)
		}
		x, slopeDoubt = t.x, t.condition*(fromOwn+fromDerivative)
		slopeGain := t.gain(slopeDoubt)
		gain := max(slopeGain, residual*residual)
		report(gain)
		atKink = atKink || t.condition > maxSmoothCondition
		if gain <= tolerance && !atKink {
			if x < 1 && -t.bend*(1-x)*(1-x) < 10*tolerance {
				break // the peak may be at 1 itself, with a slope of 0
			}
			vector := make([]float64, d.space.length)
			c.space.vector(vector, t.stored(t.vectors[0]))
			return Peak{x, x * t.theta, residual * t.condition, vector}, context.Cause(ctx)
		}
		if gain < record/2 || step < climbCapacity { // the first steps find how far there is to go
			record, halved = gain, step
		}
		if atKink && residual < roughResidual {
			kinks++
		}
		// A step for the eigenvector helps its derivative too, so it has the preference.
		chosen := c.residuals[0]
		if slopeGain > tolerance && residual < roughResidual && fromDerivative > 3*fromOwn {
			chosen = c.residuals[1]
		}
		c.makeRoom(ctx, t)
		err = c.expand(ctx, chosen, g.Precondition(x), t.theta)
	}
	return Peak{}, cmp.Or(context.Cause(ctx), err, ErrNoSmoothPeak)
}

// reach returns how far above x one step may go. A subspace knows only the modes that mattered
// where it has been, so it overrates the height elsewhere, and most of all near 1. What the last
// stretch before 1 can gain is no more than its length, so it must wait for a residual that small.
func (g Family) reach(x, residual float64) float64 {
	reach := max(x, 1-max((1-x)/4, residual/2))
	if reach > 0.999 && !g.SingularAtOne {
		return 1
	}
	return reach
}

type climb struct {
	g         Family
	space     *familySpace
	residuals [][]float64
	previous  [][]float64 // the last step's eigenvector and derivative, in stored coordinates
}

// expand adds to the subspace the direction that precondition makes of an encoded r.
func (c *climb) expand(ctx context.Context, r []float64, precondition Preconditioner, theta float64) error {
	next := c.space.next()
	c.g.Decode(r)
	if err := precondition(next[plain], r, theta); err != nil {
		return err
	}
	if err := c.g.Apply(next[atZero], next[atOne], next[plain]); err != nil {
		return err
	}
	c.space.add(ctx)
	return context.Cause(ctx)
}

// makeRoom restarts a full subspace. It keeps the derivative and the best eigenvectors, among
// which is any that is about to cross, and the step before, as [Davidson.Least] does.
func (c *climb) makeRoom(ctx context.Context, t *tangent) {
	if c.space.size < climbCapacity {
		c.previous = [][]float64{t.stored(t.vectors[0]), t.stored(t.turn)}
		return
	}
	kept := append([][]float64{t.turn}, t.vectors[:climbCapacity/2-2]...)
	for _, coordinates := range c.previous {
		kept = append(kept, t.fromStored(coordinates))
	}
	kept = orthonormal(kept)
	for k := range kept {
		kept[k] = t.stored(kept[k])
	}
	c.space.shrink(ctx, kept)
}
