package settling

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// MaxSteps is the length of the longest run.
const MaxSteps = min(1_000_000_000_000, math.MaxInt)

// A Row is what a table keeps of one simulated rate. What it lacks is NaN.
type Row struct {
	Vertices, Steps, BurnIn, Replicas float64
	Rate, CIHigh                      float64
	Bound                             float64 // γ/2, which the lasting rate does not exceed
}

// fall returns the logarithm of the factor by which the error fell after the burn-in.
func (r Row) fall() float64 { return -r.Rate * (r.Steps - r.BurnIn) }

// FellTenfold is what release 0.1.0 meant by settled. It proves nothing alone.
func (r Row) FellTenfold() bool { return r.fall() >= math.Ln10 }

// CannotBeFarTooFast reports whether a row by itself rules out a hidden slow mode.
// Such a mode starts with 1/√N of the norm, so it shows within a fall by √N.
func (r Row) CannotBeFarTooFast() bool {
	return Tolerance/(1+Tolerance)*r.fall() >= math.Log(r.Vertices)/2 || isNear(r.Rate, r.Bound)
}

// StepsToTry returns a round length at which the run is likely to settle, or NaN
// if the row does not give its own. Without a bound it goes by the measured rate,
// which may be far too fast, so the advice for the longer run can be longer still.
func (r Row) StepsToTry() float64 {
	// The start-up, of at most log √N and some noise, must be a tenth of the whole fall.
	neededFall := (math.Log(r.Vertices)/2 + 1) / Tolerance
	wanted := 100 * r.Steps
	switch {
	case r.Bound < 0:
		wanted = neededFall / -r.Bound
	case r.fall() >= 1:
		wanted = neededFall / -r.Rate
	case r.Rate < 0: // the fall is still flattening
		wanted = 4 * neededFall / -r.Rate
	}
	if r.Replicas > 1 && r.FellTenfold() {
		// Five standard errors must fit in the tolerance, and they shrink as √steps.
		stdError := (r.CIHigh - r.Rate) / distuv.StudentsT{Sigma: 1, Nu: r.Replicas - 1}.Quantile(0.975)
		tooWide := 5 * stdError / (Tolerance * r.Rate)
		wanted = larger(wanted, r.Steps*tooWide*tooWide)
	}
	return min(roundUp(larger(4*r.Steps, wanted)), MaxSteps)
}

// larger returns a, unless b is a larger number.
func larger(a, b float64) float64 {
	if b > a {
		return b
	}
	return a
}

// roundUp returns the next of 1, 2, 5, 10, 20 and so on.
func roundUp(x float64) float64 {
	decade := math.Pow(10, math.Floor(math.Log10(x)))
	for _, digit := range []float64{1, 2, 5} {
		if x <= digit*decade {
			return digit * decade
		}
	}
	return 10 * decade
}

// StepsForAll returns the steps to try for all these rows, or 0 if none can say.
func StepsForAll(rows []Row) (steps float64) {
	for _, row := range rows {
		steps = larger(steps, row.StepsToTry())
	}
	return steps
}

// Advice puts the steps to try into words.
func Advice(steps float64) string {
	if steps == 0 {
		return "try more steps"
	}
	return fmt.Sprintf("try %.0f steps or more", steps)
}

// Warning is the sentence for a table in which some simulated rates are unsettled.
func Warning(unsettled, simulated int, stepsToTry float64) string {
	subject := fmt.Sprintf("%d of %d simulated rates have", unsettled, simulated)
	switch {
	case simulated == 1:
		subject = "the simulated rate has"
	case unsettled == 1:
		subject = fmt.Sprintf("1 of %d simulated rates has", simulated)
	}
	return subject + " not settled, and may be far from the truth whatever the interval says: " + Advice(stepsToTry)
}
