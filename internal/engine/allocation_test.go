package engine

import (
	"runtime"
	"strings"
	"testing"

	"pushsum/pkg/protocol"
)

// allocationsIn counts the allocations that have f on their stack. testing.AllocsPerRun
// counts the whole process, where the runtime's own goroutines allocate now and then.
func allocationsIn(f func()) int64 {
	before, usualRate := watchedAllocations(), runtime.MemProfileRate
	runtime.MemProfileRate = 1
	watched(f)
	runtime.MemProfileRate = usualRate
	return watchedAllocations() - before
}

//go:noinline
func watched(f func()) { f() }

func watchedAllocations() (count int64) {
	runtime.GC() // publishes the profile
	var records []runtime.MemProfileRecord
	n, complete := runtime.MemProfile(nil, true)
	for !complete {
		records = make([]runtime.MemProfileRecord, 2*n)
		n, complete = runtime.MemProfile(records, true)
	}
	for _, record := range records[:n] {
		for _, address := range record.Stack() {
			if strings.HasSuffix(runtime.FuncForPC(address).Name(), "engine.watched") {
				count += record.AllocObjects
				break
			}
		}
	}
	return count
}

var escaped []float64

func TestOnlyTheCallersAllocationsAreCounted(t *testing.T) {
	if count := allocationsIn(func() { escaped = make([]float64, 8) }); count != 1 {
		t.Errorf("one allocation was counted as %d", count)
	}
	start, done := make(chan struct{}), make(chan struct{})
	go func() {
		<-start
		escaped = make([]float64, 8)
		close(done)
	}()
	count := allocationsIn(func() {
		close(start)
		for { // polls, as a receive that blocks may allocate
			select {
			case <-done:
				return
			default:
				runtime.Gosched()
			}
		}
	})
	if count != 0 {
		t.Errorf("another goroutine's allocation was counted as %d", count)
	}
}

func halves(s *protocol.Step, v int) {
	s.Send(v, s.Neighbour(v), 0.5)
	s.Send(v, s.Neighbours(v)[s.Choose(2)], 0.5)
}

// unlisted has outcomes without end, so the function itself is played in each step.
func unlisted(s *protocol.Step, v int) {
	for !s.Flip(0.9) {
	}
	halves(s, v)
}

func TestStepsAllocateNothing(t *testing.T) {
	for _, spec := range []string{
		"async", "sync", "mix:0.5", "bernoulli:0.01", "bernoulli:0.6+loss:0.3", "subset:5", "wake:0.2", "pairwise",
		"fanout:2", "metropolis+loss:0.1", protocol.EachVertex("recorded", halves).String(), protocol.EachVertex("played", unlisted).String(),
		"mixture:(rule:recorded+loss:0.2)*0.5/(async)*0.5",
	} {
		j := newJob(t, "torus:5x6x7", spec, 0.4)
		fill := j.randomColumns(0, 5)
		for _, s := range []state{newPlain(j.Sampler, j.QTilde, 5, fill), newCareful(j.Sampler, j.QTilde, 5, fill)} {
			r := j.start(s, 0, false)
			if err := r.walk(300); err != nil { // buffers grow to their size
				t.Fatal(err)
			}
			var steps []int
			for step := range 300 {
				steps = append(steps, 1+step)
			}
			observers := []Observer{Glimpses(steps...), Norms(100, 300), ErrorNorms(200)}
			r.steps = 0
			count := allocationsIn(func() {
				if err := r.observe(observers...); err != nil {
					t.Fatal(err)
				}
			})
			if count != 0 || r.Step() != 300 {
				t.Errorf("%s on a %T made %d allocations in %d steps", spec, s, count, r.Step())
			}
		}
	}
}
