package sweep

import (
	"context"
	"runtime"
	"slices"
	"sync"

	"pushsum/internal/graph/network"
)

// A batch is the points of one graph that no worker has taken yet.
type batch struct {
	graph  *network.Network
	points []int
	pair   *pair // of the point that was taken last
}

// A task is one point to compute.
type task struct {
	index int
	pair  *pair
	cores int // that its replicas may use
}

// A queue gives each worker a graph of its own while there are enough, so that
// none waits for another's spectrum. It lets go of a graph that is finished.
type queue struct {
	study                *Study
	lock                 sync.Mutex
	waiting, started     []*batch
	left, total, workers int
}

func (s *Study) newQueue(points []int, workers int) *queue {
	if cores := runtime.GOMAXPROCS(0); workers == 0 || workers > cores {
		workers = cores
	}
	q := &queue{study: s, left: len(points), total: len(points), workers: workers}
	for len(points) > 0 {
		graph, count := s.point(points[0]).graph, 1
		for count < len(points) && s.point(points[count]).graph == graph {
			count++
		}
		q.waiting = append(q.waiting, &batch{graph: s.opened[graph], points: points[:count]})
		points = points[count:]
	}
	s.opened = nil
	return q
}

// take returns a point of the worker's current batch, after moving on to another if need be.
func (q *queue) take(ctx context.Context, current **batch) (task, bool) {
	q.lock.Lock()
	defer q.lock.Unlock()
	if q.left == 0 {
		return task{}, false
	}
	if *current == nil || len((*current).points) == 0 {
		*current = q.next()
	}
	b := *current
	index := b.points[0]
	b.points = b.points[1:]
	q.left--
	if protocol := q.study.point(index).protocol; b.pair == nil || b.pair.protocol != protocol {
		b.pair = q.study.newPair(ctx, b.graph, protocol)
	}
	// Cores that are about to run out of points help with replicas. Under a
	// user's limit, only those that never had a point do.
	if q.left < q.workers && q.workers == runtime.GOMAXPROCS(0) {
		return task{index, b.pair, q.workers}, true
	}
	return task{index, b.pair, max(1, q.workers/q.total)}, true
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
