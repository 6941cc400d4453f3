package adjacency

import (
	"slices"
	"testing"
)

func TestReversesAndTheFirstOneWayArc(t *testing.T) {
	// A triangle whose first vertex lists its neighbours out of order.
	both := List{N: 3, Start: []int32{0, 2, 4, 6}, Target: []int32{2, 1, 0, 2, 0, 1}}
	uneven := both
	uneven.Weight = []float64{3, 1, 1, 5, 3, 4}
	for name, c := range map[string]struct {
		list     List
		reverses []int32
		oneWay   int32
	}{
		"both ways":       {both, []int32{4, 2, 1, 5, 0, 3}, NoArc},
		"unequal weights": {uneven, []int32{4, 2, 1, 5, 0, 3}, 3},
		"two missing":     {List{N: 3, Start: []int32{0, 1, 3, 4}, Target: []int32{1, 0, 2, 0}}, []int32{1, 0, NoArc, NoArc}, 2},
	} {
		reverses := c.list.Reverses()
		if oneWay := c.list.OneWay(reverses); !slices.Equal(reverses, c.reverses) || oneWay != c.oneWay {
			t.Errorf("%s: the reverses are %v, and the first one-way arc is %d; want %v and %d", name, reverses, oneWay, c.reverses, c.oneWay)
		}
	}
}
