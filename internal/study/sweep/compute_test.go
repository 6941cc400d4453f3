package sweep

import (
	"slices"
	"testing"

	"pushsum/internal/graph/network"
	"pushsum/internal/model"
	"pushsum/internal/study/plan"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
)

var parsers = Parsers{
	Graph:    func(spec string) network.Handle { return network.Handle(graphs.Parse(spec)) },
	Protocol: func(spec string) model.Handle { return model.Handle(protocol.Parse(spec)) },
}

// Workers must share one network for each graph, as that is what makes its
// spectrum be computed once, and start on different ones, so that none waits.
func TestQueueSpreadsWorkersOverGraphs(t *testing.T) {
	s, err := Check(t.Context(), parsers, plan.Plan{Graphs: []string{"petersen", "cycle:5"}, Protocols: []string{"sync", "async"}, QTilde: []float64{0.1, 0.2}})
	if err != nil {
		t.Fatal(err)
	}
	opened := slices.Clone(s.opened)
	q := s.newQueue([]int{0, 1, 2, 3, 5, 7}, 2)
	var workers [2]*batch
	var taken []int
	pairs := map[int]*pair{}
	for turn := 0; ; turn++ {
		current := &workers[turn%2]
		task, ok := q.take(t.Context(), current)
		if !ok {
			break
		}
		index := task.index
		if first, seen := pairs[index/2]; seen && first != task.pair || task.pair.protocol != index/2%2 {
			t.Errorf("point %d got another model than its graph's and protocol's", index)
		}
		pairs[index/2] = task.pair
		if taken = append(taken, index); (*current).graph != opened[index/4] {
			t.Errorf("point %d got another network", index)
		}
	}
	if want := []int{0, 5, 1, 7, 2, 3}; !slices.Equal(taken, want) {
		t.Errorf("the points were taken as %v, want %v", taken, want)
	}
}
