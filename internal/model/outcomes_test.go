package model

import (
	"maps"
	"testing"
)

// The protocols' tests in pkg/protocol cover the rest of this package.
func TestScriptWalksAnUnevenTree(t *testing.T) {
	got, step := map[[2]int]float64{}, &Script{}
	for more := true; more; more = step.advance() {
		step.probability, step.depth = 1, 0
		var path [2]int
		if step.Flip(1) && step.Flip(0.25) && !step.Flip(0) {
			path = [2]int{1, step.Choose(3, func(i int) float64 { return []float64{0.5, 0.25, 0.25}[i] })}
		}
		got[path] += step.probability
	}
	if want := (map[[2]int]float64{{0, 0}: 0.75, {1, 0}: 0.125, {1, 1}: 0.0625, {1, 2}: 0.0625}); !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
