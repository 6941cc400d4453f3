package estimate

import (
	"cmp"
	"context"
	"fmt"

	"pushsum/internal/base/progress"
)

// Settings say how hard to try. A zero stands for the default.
type Settings struct {
	Accuracy float64 // the part of the gap by which the estimate may be off
	Effort   float64 // a multiple of the usual budget
}

// The accuracy if none is given, and its range.
const (
	DefaultAccuracy          = 0.01
	MinAccuracy, MaxAccuracy = 1e-4, 0.2
)

// Check returns an error unless the settings are in range.
func (s Settings) Check() error {
	const minEffort, maxEffort = 0.01, 1e6
	if s.Accuracy != 0 && !(s.Accuracy >= MinAccuracy && s.Accuracy <= MaxAccuracy) {
		return fmt.Errorf("the accuracy is %v; it must be from %v to %v, such as 0.01 for 1%%", s.Accuracy, MinAccuracy, MaxAccuracy)
	}
	if s.Effort != 0 && !(s.Effort >= minEffort && s.Effort <= maxEffort) {
		return fmt.Errorf("the effort is %v; it must be from %v to %.0f, where 1 is the usual budget", s.Effort, minEffort, maxEffort)
	}
	return nil
}

// WithDefaults fills in what is 0.
func (s Settings) WithDefaults() Settings {
	return Settings{cmp.Or(s.Accuracy, DefaultAccuracy), cmp.Or(s.Effort, 1)}
}

// budget returns the work for one estimate, in products of K with a panel. It is counted and never timed, so
// that a result does not depend on the machine's speed. It comes to some tens of seconds, or more above 100,000 vertices.
func (s *System) budget(settings Settings) float64 {
	const leastProducts, nanoseconds = 12_000, 1.5e10
	return settings.Effort * max(1, DefaultAccuracy/settings.Accuracy) * max(leastProducts, nanoseconds/s.productTime())
}

// productTime is in nanoseconds, roughly.
func (s *System) productTime() float64 { return float64(len(s.back) + 4*s.walk.N() + 8000) }

// A Result is a gap with an interval that holds the true one.
type Result struct {
	QTilde, Gap, Low, High float64
	Slope                  float64 // of the gap, in q̃
}

// Within reports whether the gap is within a part of every number in the interval.
func (r Result) Within(accuracy float64) bool {
	return r.Gap <= r.Low*(1+accuracy) && r.Gap >= r.High*(1-accuracy)
}

// Gap estimates the gap at a q̃ in (0, 1]. The same arguments always give the same bits. If the
// budget runs out first, the result is not [Result.Within] the accuracy.
func (s *System) Gap(ctx context.Context, qTilde float64, settings Settings) (Result, error) {
	settings = settings.WithDefaults()
	r := s.newRun(settings.Accuracy, progress.Start("Rounds of the estimate", 0))
	defer r.bar.Done()
	maxWork := s.budget(settings)
	if err := r.moveTo(ctx, qTilde, maxWork); err != nil {
		return Result{}, err
	}
	return r.iterate(ctx, maxWork, func(result, _ Result) bool { return result.Within(settings.Accuracy) })
}
