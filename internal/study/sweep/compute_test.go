package sweep

import (
	"slices"
	"testing"

	"pushsum/internal/study/plan"
)

// Workers must share one Graph value for each graph, as that is what makes its
// spectrum be computed once, and start on different ones, so that none waits.
func TestQueueSpreadsWorkersOverGraphs(t *testing.T) {
	s, err := Check(plan.Plan{Graphs: []string{"petersen", "cycle:5"}, Protocols: []string{"sync", "async"}, QTilde: []float64{0.1, 0.2}})
	if err != nil {
		t.Fatal(err)
	}
	opened := slices.Clone(s.opened)
	q := s.newQueue([]int{0, 1, 2, 3, 5, 7}, 2)
	var workers [2]*batch
	var taken []int
	for turn := 0; ; turn++ {
		current := &workers[turn%2]
		index, _, ok := q.take(current)
		if !ok {
			break
		}
		if taken = append(taken, index); (*current).graph != opened[index/4] {
			t.Errorf("point %d got another Graph value", index)
		}
	}
	if want := []int{0, 5, 1, 7, 2, 3}; !slices.Equal(taken, want) {
		t.Errorf("the points were taken as %v, want %v", taken, want)
	}
}
