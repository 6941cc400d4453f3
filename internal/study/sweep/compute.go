package sweep

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"time"

	"pushsum/internal/study/store"
	"pushsum/pkg/graphs"
)

// A Finished is a point with its result.
type Finished struct {
	Index  int
	Result store.Result
}

// Writing a quick bound costs as much as finding it, so these are kept in
// groups, which hold a few milliseconds of work at most.
const (
	quickPoint   = 100 * time.Microsecond
	largestGroup = 64
)

// Compute computes these points, given in increasing order, on up to workers
// cores (all, if 0). It passes results to keep as soon as they are there, from
// several goroutines, and stops at keep's first error. It can be called once.
func (s *Study) Compute(ctx context.Context, points []int, workers int, keep func([]Finished) error) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	work := s.newQueue(points, workers)
	var running sync.WaitGroup
	for range min(work.workers, len(points)) {
		running.Go(func() {
			if err := s.work(ctx, work, keep); err != nil {
				stop(err)
			}
		})
	}
	running.Wait()
	return context.Cause(ctx)
}

// work is one core's part of Compute.
func (s *Study) work(ctx context.Context, work *queue, keep func([]Finished) error) error {
	e := evaluator{study: s}
	var current *batch
	var group []Finished
	for ctx.Err() == nil {
		index, cores, ok := work.take(&current)
		if !ok {
			break
		}
		p := s.point(index)
		// The last point's time says nothing about another kind of point.
		if len(group) > 0 && (p.best || !e.holds(p)) {
			if err := keep(group); err != nil {
				return err
			}
			group = group[:0]
		}
		start := time.Now()
		result, complete := e.evaluate(ctx, current.graph, p, cores)
		if !complete {
			break
		}
		group = append(group, Finished{index, result})
		if s.Plan.Simulate != nil || time.Since(start) > quickPoint || len(group) == largestGroup {
			if err := keep(group); err != nil {
				return err
			}
			group = group[:0]
		}
	}
	if len(group) == 0 {
		return nil
	}
	return keep(group)
}

// A batch is the points of one graph that no worker has taken yet.
type batch struct {
	graph  graphs.Graph
	points []int
}

// A queue gives each worker a graph of its own while there are enough, so that
// none waits for another's spectrum. It lets go of a graph that is finished.
type queue struct {
	lock                 sync.Mutex
	waiting, started     []*batch
	left, total, workers int
}

func (s *Study) newQueue(points []int, workers int) *queue {
	if cores := runtime.GOMAXPROCS(0); workers == 0 || workers > cores {
		workers = cores
	}
	q := &queue{left: len(points), total: len(points), workers: workers}
	for len(points) > 0 {
		graph, count := s.point(points[0]).graph, 1
		for count < len(points) && s.point(points[count]).graph == graph {
			count++
		}
		q.waiting = append(q.waiting, &batch{s.opened[graph], points[:count]})
		points = points[count:]
	}
	s.opened = nil
	return q
}

// take returns a point of the worker's current batch, after moving on to
// another if need be, and how many cores its replicas may use.
func (q *queue) take(current **batch) (index, cores int, ok bool) {
	q.lock.Lock()
	defer q.lock.Unlock()
	if q.left == 0 {
		return 0, 0, false
	}
	if *current == nil || len((*current).points) == 0 {
		*current = q.next()
	}
	b := *current
	index, b.points = b.points[0], b.points[1:]
	q.left--
	// Cores that are about to run out of points help with replicas. Under a
	// user's limit, only those that never had a point do.
	if q.left < q.workers && q.workers == runtime.GOMAXPROCS(0) {
		return index, q.workers, true
	}
	return index, max(1, q.workers/q.total), true
}

// next returns a new batch, or else the longest one under way.
func (q *queue) next() *batch {
	q.started = slices.DeleteFunc(q.started, func(b *batch) bool { return len(b.points) == 0 })
	if len(q.waiting) == 0 {
		return slices.MaxFunc(q.started, func(a, b *batch) int { return len(a.points) - len(b.points) })
	}
	b := q.waiting[0]
	q.waiting[0] = nil
	q.waiting, q.started = q.waiting[1:], append(q.started, b)
	return b
}
