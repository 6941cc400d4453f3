package moment

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"testing"

	"pushsum/internal/dev/testkit"
)

// These graphs are just large enough to be shared among cores.
func TestResultsHaveTheSameBitsOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	results := func(cores int) []float64 {
		runtime.GOMAXPROCS(cores)
		expander := parseModel("regular:340:6:1", "async")
		if got := len(expander.layout.NewWork().Scratch); got != cores {
			t.Fatalf("%d of %d cores take part", got, cores)
		}
		qTilde, gap, ok := expander.Peak(background)
		if !ok {
			t.Fatalf("there is no peak on %d cores", cores)
		}
		return []float64{
			qTilde, gap,
			must(must(expander.Curve(0.5)).LogTrace(background, 200)),
			must(parseModel("grid:17x20", "sync").Gap(background, 0.8)),
			must(parseModel("grid:17x20", "mixture:(pairwise)*0.5/(sync)*0.5").Gap(background, 0.3)),
		}
	}
	want := results(1)
	for _, cores := range []int{2, 5} {
		if got := results(cores); !slices.Equal(got, want) {
			t.Errorf("%d cores give %v, and one gives %v", cores, got, want)
		}
	}
}

func TestASearchOnSeveralCoresCanBeStopped(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	m := parseModel("grid:17x20", "sync")
	want, sweep := must(m.Gap(background, 0.8)), m.Sweep()
	for _, looks := range []int{5, 50, 300, 2000} {
		if _, err := sweep.Gap(testkit.StopAfter(looks), 0.8); !errors.Is(err, context.Canceled) {
			t.Errorf("after %d looks: got %v", looks, err)
		}
	}
	testkit.Close(t, "the gap afterwards", must(sweep.Gap(background, 0.8)), want, tolerance)
}
