package runner

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"pushsum/internal/dev/testkit"
	"pushsum/internal/study/plan"
	"pushsum/internal/study/sweep"
)

func TestAssignSharesEveryPointOutOnce(t *testing.T) {
	const size = 100
	s := &sweep.Study{Plan: plan.Plan{Graphs: []string{"petersen"}, Protocols: []string{"sync"}, QTilde: make([]float64, size)}}
	testkit.Check(t, func(t *rapid.T) {
		points := rapid.SliceOfNDistinct(rapid.IntRange(0, size-1), 1, size/2, rapid.ID).Draw(t, "points")
		slices.Sort(points)
		a := assign(s, points, rapid.IntRange(1, size).Draw(t, "tasks"))
		var all, counts []int
		for task := range a.Tasks {
			all, counts = append(all, a.points(task)...), append(counts, len(a.points(task)))
		}
		if !slices.Equal(all, points) || slices.Min(counts) == 0 || slices.Max(counts) > slices.Min(counts)+1 {
			t.Fatalf("the tasks got %v, in parts of %v", all, counts)
		}
	})
}
