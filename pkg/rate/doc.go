// Package rate says how fast push-sum converges.
//
// The mean-square error shrinks by the factor ξ₁ = 1 − gap in each step, so the
// error's logarithm falls at least at the rate γ/2 = ½·log ξ₁, almost surely.
// The paper proves that for independent steps whose messages arrive at once. Under a schedule,
// a delay or running sums the gap is still the mean square's exact rate from the worst start, and sim.Rate checks the rest.
//
// The parameter q̃, in (0, 1], is the share of its mass that a sender gives away.
// At q̃ = 1 the result is a limit, if a vertex can be left with no weight.
//
// [Bound], [Estimate], [SecondMoment], [MeanSquare], [StepsTo] and [Assumptions] return
// frames, whose Err holds any error. Beneath them, [Solver] serves loops, and
// [Polynomial] and [Operator] are the objects of the paper's proofs.
package rate
