package engine

import (
	"errors"
	"math"
	"slices"
	"testing"

	"pushsum/internal/dev/testkit"
)

type observerFunc func(*Run) (int, error)

func (f observerFunc) Observe(r *Run) (int, error) { return f(r) }

func TestAnObserverStopsARunWhenItHasSeenEnough(t *testing.T) {
	// Each step takes the error of two vertices down to a half.
	j, last := newJob(t, "complete:2", "sync", 0.25), 0
	runReplica(t, j, 1, observerFunc(func(r *Run) (int, error) {
		if last = r.Step(); r.Glimpse().Log() < math.Log(1e-3) {
			return Done, nil
		}
		return last + 1, nil
	}))
	if last != 10 {
		t.Errorf("the run stopped at step %d, want 10", last)
	}
}

func TestEachObserverSeesOnlyItsOwnSteps(t *testing.T) {
	var seen []int
	at := func(sign int, steps ...int) Observer {
		return observerFunc(func(r *Run) (int, error) {
			seen = append(seen, sign*r.Step())
			return after(steps, r.Step()), nil
		})
	}
	runReplica(t, newJob(t, "petersen", "async", 0.5), 1, at(1, 3, 7), at(-1, 2, 7, 9))
	if want := []int{0, 0, -2, 3, 7, -7, -9}; !slices.Equal(seen, want) {
		t.Errorf("got the steps %v, want %v", seen, want)
	}
}

func TestAnObserversMistakeEndsARun(t *testing.T) {
	j, failure := newJob(t, "petersen", "async", 0.5), errors.New("no")
	if err := j.Replica(0, 1, Norms(100), observerFunc(func(*Run) (int, error) { return 1, failure })); !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
	testkit.Refused(t, j.Replica(0, 1, observerFunc(func(*Run) (int, error) { return 5, nil })), "at step 5", "asked for step 5")
}
