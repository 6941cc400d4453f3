// Package settling judges whether a simulation was long enough to show the
// lasting rate, and how long a better one should be.
package settling

import (
	"math"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	// Tolerance is how far a settled rate may be from the lasting one, as a part of that.
	Tolerance = 0.1
	// certainty is the chance that each end of a bracket holds.
	certainty = 0.999
	// stretches cut a run's second half, so that even one replica shows its noise.
	stretches = 8
)

// Checkpoints returns the steps at which a run must be measured, in increasing order.
func Checkpoints(steps int) []int {
	half := steps - steps/2
	count := min(stretches, half)
	checkpoints := make([]int, count+1)
	for i := range checkpoints {
		checkpoints[i] = steps/2 + int(int64(half)*int64(i)/int64(count))
	}
	return checkpoints
}

// Evidence is what the replicas of one simulation saw.
type Evidence struct {
	Vertices, Columns, Steps int
	// Norms has, for each replica, the finite log ‖H(t)·X‖_F at each checkpoint.
	Norms [][]float64
	// Hops is about the graph's diameter if mass can drift across it, and else 0.
	// Activity is the part of its mass that a vertex sends in a step.
	Hops, Activity float64
}

// A Bracket holds the lasting rate: Fastest ≤ rate ≤ Slowest.
type Bracket struct{ Fastest, Slowest float64 }

// Settles reports whether a rate is near every value in the bracket.
func (b Bracket) Settles(rate float64) bool {
	return b.Slowest < 0 && isNear(rate, b.Slowest) && isNear(rate, b.Fastest)
}

func isNear(rate, lasting float64) bool { return math.Abs(rate-lasting) <= -Tolerance*lasting }

// Bracket returns what the evidence says of the lasting rate.
//
// The slow end needs no assumption. Norms of products are at most the products of
// norms, so at any T the lasting rate is at most E log ‖H(T)·(I − J)‖_F / T. That
// norm is √((N − 1)/M) times the one measured, and the factor is what keeps a slow
// mode from hiding in its 1/N of a random start.
//
// The fast end is the rate of the second half, since fast modes die out first.
// Only a drift can make the fall steepen later.
func (e Evidence) Bracket() Bracket {
	checkpoints := Checkpoints(e.Steps)
	last, steps := len(checkpoints)-1, float64(e.Steps)
	replicas, half := float64(len(e.Norms)), float64(e.Steps-checkpoints[0])
	toWhole := math.Log(float64(e.Vertices-1)/float64(e.Columns)) / 2

	var ceilings, lateRates, stretchRates []float64
	for _, norms := range e.Norms {
		ceilings = append(ceilings, (norms[last]+toWhole)/steps)
		lateRates = append(lateRates, (norms[last]-norms[0])/half)
		for i := range last {
			stretchRates = append(stretchRates, (norms[i+1]-norms[i])/float64(checkpoints[i+1]-checkpoints[i]))
		}
	}
	if len(stretchRates) < 2 {
		return Bracket{math.Inf(-1), math.Inf(1)}
	}

	// Few replicas can agree by luck, and stretches miss noise that outlasts them.
	lateVariance := max(variance(lateRates), variance(stretchRates)/float64(last))
	bias, startVariance := startError(e.Columns)
	ceilingVariance := max(variance(ceilings), lateVariance*half/steps+startVariance/(steps*steps))
	quantile := distuv.StudentsT{Sigma: 1, Nu: float64(len(stretchRates) - 1)}.Quantile(certainty)
	return Bracket{
		Fastest: stat.Mean(lateRates, nil) - quantile*math.Sqrt(lateVariance/replicas) - e.hiddenByDrift(),
		Slowest: stat.Mean(ceilings, nil) + quantile*math.Sqrt(ceilingVariance/replicas) - bias/steps,
	}
}

// hiddenByDrift returns how much steeper the fall may become once drifting mass
// has crossed the graph. If it has not by now, it moves at under v = Hops/(Activity·T)
// hops for each send, and a drift of v adds about Activity·v²/2 to the rate. This is twice that.
func (e Evidence) hiddenByDrift() float64 {
	if e.Hops == 0 {
		return 0
	}
	hopsInStep := e.Hops / float64(e.Steps)
	return hopsInStep * hopsInStep / e.Activity
}

// startError returns the mean and variance that a random start adds to the log of a
// norm. They are greatest when one mode is left, whose square is then χ²_M/M too large.
func startError(columns int) (mean, variance float64) {
	shape := float64(columns) / 2
	trigamma := mathext.Zeta(2, shape)
	return (mathext.Digamma(shape) - math.Log(shape)) / 2, trigamma / 4
}

func variance(samples []float64) float64 {
	if len(samples) < 2 {
		return 0
	}
	return stat.Variance(samples, nil)
}
