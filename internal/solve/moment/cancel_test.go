package moment

import (
	"context"
	"errors"
	"math"
	"testing"
	"time"

	"pushsum/internal/dev/testkit"
)

var errEnough = errors.New("enough")

// A fuse cancels itself once it has been asked so many times, and counts on.
type fuse struct {
	context.Context
	cancel context.CancelCauseFunc
	left   int
}

func newFuse(questions int) *fuse {
	ctx, cancel := context.WithCancelCause(background)
	return &fuse{ctx, cancel, questions}
}

func (f *fuse) Err() error {
	if f.left--; f.left < 0 {
		f.cancel(errEnough)
	}
	return f.Context.Err()
}

// cancelEverywhere stops a job at many points, and then lets the same job finish.
func cancelEverywhere(t *testing.T, name string, tolerance float64, newJob func() func(context.Context) (float64, error)) {
	t.Helper()
	counter := newFuse(math.MaxInt)
	want := must(newJob()(counter))
	total := math.MaxInt - counter.left
	for questions := 0; questions < total; questions = min(3*questions+1, questions+total/4+1) {
		job, ctx := newJob(), newFuse(questions)
		if got, err := job(ctx); !errors.Is(err, errEnough) || got != 0 || ctx.left < -20 {
			t.Fatalf("%s, stopped at %d of %d: got %v, error %v, after %d more looks at the context", name, questions, total, got, err, -ctx.left)
		}
		testkit.Close(t, name+", after a cancellation", must(job(background)), want, tolerance)
	}
}

func TestACancelledGapLeavesNoTrace(t *testing.T) {
	for _, c := range []struct {
		graph, rule string
		qTilde      float64
	}{
		{"path:70", "sync", 0.5},
		{"exponential:20", "bernoulli:1", 0.5},
		{"directed-circulant:20:1", "async", 0.5},
		{"grid:5x5", "pairwise+loss:0.5", 1},
		{"arcs:4:0-1,1-2,1-3,2-0,3-0", "sync", 0.5}, // in high precision
	} {
		cancelEverywhere(t, c.graph, 0, func() func(context.Context) (float64, error) {
			m := parseModel(c.graph, c.rule)
			return func(ctx context.Context) (float64, error) { return m.Gap(ctx, c.qTilde) }
		})
	}
}

func TestASweepGoesOnAfterACancellation(t *testing.T) {
	cancelEverywhere(t, "a sweep", tolerance, func() func(context.Context) (float64, error) {
		sweep := parseModel("path:40", "sync").Sweep()
		must(sweep.Gap(background, 0.4))
		return func(ctx context.Context) (float64, error) { return sweep.Gap(ctx, 0.5) }
	})
}

func TestACurveGoesOnAfterACancellation(t *testing.T) {
	for name, m := range map[string]func() subject{
		"a series": func() subject { return parseModel("directed-circulant:12:1", "sync") },
		"a tail":   func() subject { return weakRings(12, 1e-6) },
	} {
		cancelEverywhere(t, name, 0, func() func(context.Context) (float64, error) {
			curve := must(m().Curve(0.5))
			return func(ctx context.Context) (float64, error) { return curve.LogTrace(ctx, 1e12) }
		})
	}
}

func TestALargeSearchStopsSoon(t *testing.T) {
	if testing.Short() {
		t.Skip("takes some seconds")
	}
	m := parseModel("grid:63x63", "sync")
	ctx, cancel := context.WithTimeoutCause(background, time.Second, errEnough)
	defer cancel()
	_, err := m.Gap(ctx, 0.5)
	deadline, _ := ctx.Deadline()
	if late := time.Since(deadline); !errors.Is(err, errEnough) || late > 5*time.Second {
		t.Errorf("error %v, %v after the deadline", err, late)
	}
}
