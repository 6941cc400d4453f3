package moment

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"pushsum/internal/base/parallel"
	"pushsum/internal/model/law"
	"pushsum/internal/numeric/eigen"
	"pushsum/internal/numeric/simd"
)

// A Tracker finds the right and left leading eigenmatrices of one operator after another, all
// of one size, and starts each search from the last. It serves one goroutine.
type Tracker struct {
	// Tolerance is the residual that each matrix may have. The gap has about its square.
	Tolerance   float64
	left, right trail
}

// A trail is the work space for one of the two matrices.
type trail struct {
	davidson *eigen.Davidson
	last     []float64 // not encoded; nil before the first search
}

var errNoGap = errors.New("the gap is 0, as the mass of some two vertices never meets")

// Pair returns the gap at qTilde, with the payoff whose derivatives are the gap's.
func (t *Tracker) Pair(ctx context.Context, op *Operator, qTilde float64) (float64, law.Payoff, error) {
	if never, err := op.neverMixes(ctx, qTilde); never || err != nil {
		return 0, law.Payoff{}, cmp.Or(err, errNoGap)
	}
	g, err := newAdjoint(ctx, op)
	if err != nil {
		return 0, law.Payoff{}, err
	}
	twin, _ := newAdjoint(ctx, op) // the mass at rest is known now
	g.setShare(qTilde)
	twin.setShare(qTilde)
	b, backward, ahead := g.rest.withExcess(op, qTilde), newPlan(g), newPlan(twin)
	ahead.forward = newForward(twin)

	var values [2]float64
	var errs [2]error
	parallel.For(2, func(side int) {
		if side == 0 {
			values[side], errs[side] = t.right.follow(ctx, ahead, ahead.forward.inBalance(ctx, b), t.Tolerance)
		} else {
			values[side], errs[side] = t.left.follow(ctx, backward, g.inBalance(ctx, b), t.Tolerance)
		}
	})
	if err := cmp.Or(context.Cause(ctx), errs[0], errs[1]); err != nil {
		return 0, law.Payoff{}, err
	}
	return t.combine(ctx, g, values)
}

// combine holds the two searches against each other, and takes the two-sided Rayleigh quotient, whose error is of second order.
func (t *Tracker) combine(ctx context.Context, g *adjoint, values [2]float64) (float64, law.Payoff, error) {
	x, y := t.right.last, t.left.last
	g.rest.centre(y)
	image := make([]float64, len(y))
	if err := g.apply(ctx, image, y); err != nil {
		return 0, law.Payoff{}, err
	}
	overlap := g.rest.pairing(x, y)
	value := g.rest.pairing(x, image) / overlap
	if allowed := 100 * max(t.Tolerance, leastTolerance) * value; !(math.Abs(values[0]-value) <= allowed && math.Abs(values[1]-value) <= allowed) {
		t.left.last, t.right.last = nil, nil
		return 0, law.Payoff{}, fmt.Errorf("the two eigenmatrices give the gaps %.6g and %.6g, and together %.6g", values[0]*g.unit, values[1]*g.unit, value*g.unit)
	}
	mass := g.rest.weight
	return value * g.unit, law.Payoff{
		X: g.op.unpack(x, func(i, k int) float64 { return mass[i] * mass[k] / overlap }),
		Y: g.op.unpack(y, func(int, int) float64 { return 1 }),
	}, nil
}

// follow returns the least eigenvalue of an operator, and keeps its eigenvector.
func (t *trail) follow(ctx context.Context, p *plan, operator eigen.Operator, tolerance float64) (value float64, err error) {
	const patience = 100
	op := p.g.op
	capacities := []int{op.basisSize()}
	if op.n <= maxDenseVertices {
		capacities = append(capacities, largeCapacity/2)
	}
	for _, capacity := range capacities {
		if t.davidson == nil || t.davidson.Capacity() != capacity {
			t.davidson = eigen.NewDavidson(op.layout.PackedSize(), capacity)
		}
		if err := t.start(p.g, operator); err != nil {
			return 0, err
		}
		p.begin()
		var least eigen.Result
		least, err = t.davidson.Least(ctx, operator, eigen.Search{
			Precondition: p.preconditioner(ctx), Alternative: p.alternative(ctx), Tolerance: tolerance,
			Patience: func() int { return patience }, Report: func(float64) {},
		})
		if err == nil {
			t.last = append(t.last[:0], t.davidson.Vector()...)
			operator.Decode(t.last)
			return least.Value, nil
		}
		if t.last = nil; ctx.Err() != nil {
			break
		}
	}
	return 0, err
}

// start makes the first guess. As in a Sweep, it always has some of the identity, since the last eigenvector may by now
// belong to another eigenvalue.
func (t *trail) start(g *adjoint, operator eigen.Operator) error {
	const fresh = 1e-3
	guess, image := t.davidson.Guess(), make([]float64, g.op.layout.PackedSize())
	clear(guess)
	for v := range g.op.n {
		guess[g.op.layout.Index(v, v)] = 1 / g.rest.weight[v]
	}
	if err := operator.Apply(image, guess); err != nil || t.last == nil { // which encodes it
		return err
	}
	if err := operator.Apply(image, t.last); err != nil {
		return err
	}
	simd.Mix(guess, fresh/math.Sqrt(simd.Inner(guess, guess)), guess, math.Copysign(1/math.Sqrt(simd.Inner(t.last, t.last)), simd.Inner(guess, t.last)), t.last)
	t.last = nil
	return nil
}

// pairing returns Σ π_i·π_k·x_ik·y_ik for two packed matrices.
func (b balance) pairing(x, y []float64) float64 {
	weighted := append([]float64(nil), x...)
	b.shiftAndScale(weighted, b.zero, b.weight, 2)
	return simd.Inner(weighted, y)
}

// unpack returns a packed matrix in full, with each entry times its factor.
func (op *Operator) unpack(packed []float64, factor func(i, k int) float64) *mat.Dense {
	full := make([]float64, op.n*op.n)
	for i := range op.n {
		for k := range i + 1 {
			value := factor(i, k) * packed[op.layout.Index(i, k)]
			full[i*op.n+k], full[k*op.n+i] = value, value
		}
	}
	return mat.NewDense(op.n, op.n, full)
}
