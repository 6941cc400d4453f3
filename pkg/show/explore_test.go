package show

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pushsum/internal/output/notebook"
	"pushsum/pkg/graphs"
)

func TestSlidersStopAtRoundNumbers(t *testing.T) {
	var c Controls
	if q, rho := c.Slider("q", 0.01, 1, 0.505), c.LogSlider("ρ", 0.001, 1, 0.01); q != 0.505 || rho != 0.01 {
		t.Errorf("the sliders start at %v and %v", q, rho)
	}
	if stops := c.list[0].Options; len(stops) != 101 || !slices.Equal(stops[28:31], []string{"0.29", "0.3", "0.31"}) {
		t.Errorf("the stops are %v", stops)
	}
	if stops := c.list[1].Options; stops[0] != "0.001" || stops[len(stops)-1] != "1" || !slices.Contains(stops, "0.5") {
		t.Errorf("the stops are %v", stops)
	}
	c.list[0].Position = 0
	if q := c.Slider("q", 0.01, 1, 0.505); q != 0.01 || len(c.list) != 2 {
		t.Errorf("after a move the slider reads %v, among %d controls", q, len(c.list))
	}
}

func TestBadControlsFailTheCell(t *testing.T) {
	exploring := func(draw func(*Controls)) func() { return func() { Explore(draw) } }
	checkFailures(t, map[string]func(){
		"no control":    exploring(func(*Controls) {}),
		"no options":    exploring(func(c *Controls) { c.Choice("graph") }),
		"starts at 2":   exploring(func(c *Controls) { c.Slider("q", 0, 1, 2) }),
		"from NaN":      exploring(func(c *Controls) { c.Slider("q", math.NaN(), 1, 1) }),
		"positive ends": exploring(func(c *Controls) { c.LogSlider("ρ", 0, 1, 1) }),
		"is new":        func() { (&Controls{started: true}).Choice("late", "a") },
	})
}

func TestLastingOutputsOutliveARedraw(t *testing.T) {
	first, second := notebook.Output{Text: "first note", Lasting: true}, notebook.Output{Text: "second note", Lasting: true}
	table := notebook.Output{Text: "table"}
	var lasting lastingOutputs
	for _, run := range []struct{ shown, want []notebook.Output }{
		{[]notebook.Output{first, table}, []notebook.Output{first, table}},
		{[]notebook.Output{table}, []notebook.Output{first, table}},
		{[]notebook.Output{table, second, table}, []notebook.Output{first, second, table, table}},
	} {
		if got := lasting.above(run.shown); !reflect.DeepEqual(got, run.want) {
			t.Errorf("got %v, want %v", got, run.want)
		}
	}
}

func TestAChoiceKeepsALongSpecWholeAndShowsItShort(t *testing.T) {
	spec, chosen := graphs.Cycle(200).WithWeights(Linspace(1, 2, 200)...).String(), ""
	text, err := shown(func() { Explore(func(c *Controls) { chosen = c.Choice("graph", spec, "petersen") }) })
	if err != nil || chosen != spec || !strings.Contains(text, "graph = cycle:200+weights:1,") || len(text) > 300 {
		t.Errorf("chose %.40q, and showed %q with the error %v", chosen, text, err)
	}
}
