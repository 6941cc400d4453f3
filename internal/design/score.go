package design

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"pushsum/internal/model"
	"pushsum/internal/model/law"
)

// A score is what a climb makes small. It also returns its derivative by the logarithm of each value, and then by that of q̃.
type score func(ctx context.Context, s setting) (float64, []float64, error)

// An aim says what a score is the logarithm of.
type aim struct {
	// If waits is 0, that is 1/gap. If not, it is the steps in which the bound falls to
	// the tolerance, plus so many times the longest wait for a message.
	waits, tolerance float64
}

func (a aim) String() string {
	if a.waits > 0 {
		return GapAndWait
	}
	return Gap
}

// scoreBy returns the score of a gauge. A model with no one law is scored by its stand-in.
//
// Under laplacian the largest strength divides all the parts, and has a kink of its own. The
// norm of the order sharpness takes its place, which is the same as a slightly lower q̃.
func (k *Knobs) scoreBy(gauge gauge, sharpness float64, aim aim) score {
	return func(ctx context.Context, s setting) (float64, []float64, error) {
		m, err := k.set(s.values)
		if err != nil {
			return 0, nil, err
		}
		m = m.StandIn()
		lowered, ofLowered := k.lowering(m, sharpness)
		qTilde := s.qTilde * lowered
		gap, payoff, err := gauge.read(ctx, m, qTilde)
		if err != nil {
			return 0, nil, err
		}
		value, byGap := 1/gap, -1/(gap*gap)
		if aim.waits > 0 {
			l, _ := m.Law(ctx) // which the gauge has had
			value, byGap, payoff = aim.withWait(l, qTilde, gap, payoff)
		}
		slopes, err := k.slopes(ctx, m, qTilde, payoff)
		if err != nil {
			return 0, nil, err
		}
		floats.AddScaled(slopes[:len(ofLowered)], slopes[len(s.values)], ofLowered)
		floats.Scale(byGap/value, slopes)
		return math.Log(value), slopes, nil
	}
}

// lowering returns the factor of q̃ that smooths the largest strength, and the derivatives of its logarithm, if there is one.
func (k *Knobs) lowering(m *model.Model, sharpness float64) (factor float64, slopes []float64) {
	if !k.hasStrongest() {
		return 1, nil
	}
	arcs, _ := m.Network.Adjacency() // an edited graph has its arcs from the start
	largest, ofLargest := arcs.LargestStrength(math.Inf(1))
	norm, ofNorm := arcs.LargestStrength(sharpness)
	floats.Sub(ofLargest, ofNorm)
	slopes = make([]float64, len(k.own))
	arcs.Each(ofLargest, k.links.adder(slopes))
	return largest / norm, slopes
}

func (k *Knobs) hasStrongest() bool { return k.links != nil && k.given.ScalesByWeight() }

// withWait returns the steps, their derivative by the gap, and the payoff whose derivatives times that are all of theirs.
func (a aim) withWait(l *law.Law, qTilde, gap float64, payoff law.Payoff) (steps, byGap float64, whole law.Payoff) {
	gap = min(gap, 1-1e-9)
	decay := -math.Log1p(-gap) // of the mean square in a step
	falling := -2 * math.Log(a.tolerance) / decay
	byGap = -falling / decay / (1 - gap)
	wait, byInflow := longestWait(l, qTilde)
	whole = payoff
	whole.Direct = func(from, to int) (slope float64) {
		if payoff.Direct != nil {
			slope = payoff.Direct(from, to)
		}
		if from != to {
			slope += a.waits * byInflow[to] / byGap
		}
		return slope
	}
	return falling + a.waits*wait, byGap, whole
}
