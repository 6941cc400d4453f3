package design

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"pushsum/internal/base/parallel"
	"pushsum/internal/base/progress"
	"pushsum/internal/solve"
)

// maxDifferences bounds the knobs of a model that needs bounds of its own for each.
const maxDifferences = 1000

func (k *Knobs) checkDifferences() error {
	if len(k.own) > maxDifferences {
		return fmt.Errorf("tune: %s %s, so each of the %d %s of %s needs bounds of its own, and the limit is %d; a Goal with a Tolerance needs none",
			k.given.Scheme.Label(), k.given.Scheme.Describe(), len(k.own), k.noun, k.given.Network.Label(), maxDifferences)
	}
	return k.given.CheckExact()
}

// scoreByDifferences is log(1/gap) for a model with a delay or a schedule, whose solver has no eigenmatrices.
// Differences of the first order take half the time, and keep about four digits in place of six.
func (k *Knobs) scoreByDifferences(secondOrder bool) score {
	return func(ctx context.Context, s setting) (float64, []float64, error) {
		at := func(knob int, step float64) (float64, error) {
			moved := append(slices.Clone(s.values), s.qTilde)
			moved[knob] *= math.Exp(step)
			m, err := k.set(moved[:len(s.values)])
			if err != nil {
				return 0, err
			}
			result, err := exactAt(ctx, m, moved[len(s.values)])
			return -math.Log(result.Gap), err
		}
		centre, err := at(0, 0)
		if err != nil || math.IsInf(centre, 0) {
			return 0, nil, cmp.Or(err, solve.Explain(k.given, errNotContracting))
		}
		slopes, errs := make([]float64, len(s.values)+1), make([]error, len(s.values)+1)
		bar := progress.Start("Differences of bounds", int64(len(slopes)))
		defer bar.Done()
		parallel.For(len(slopes), func(knob int) {
			if errs[knob] = context.Cause(ctx); errs[knob] == nil {
				slopes[knob], errs[knob] = backwards(func(step float64) (float64, error) { return at(knob, step) }, centre, secondOrder)
				bar.Add(1)
			}
		})
		return centre, slopes, cmp.Or(errs...)
	}
}

// backwards returns f′(0) from f(0) and values below, as a share may be at its top.
func backwards(f func(step float64) (float64, error), centre float64, secondOrder bool) (float64, error) {
	step := 1e-5
	if secondOrder {
		step = 2e-4
	}
	near, err := f(-step)
	if err != nil || !secondOrder {
		return (centre - near) / step, err
	}
	far, err := f(-2 * step)
	return (3*centre - 4*near + far) / (2 * step), err
}
