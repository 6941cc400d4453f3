package figure

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"pushsum/internal/dev/testkit"
	"pushsum/pkg/graphs"
)

func TestNameNamesJustTheChosenVertices(t *testing.T) {
	small, large := Graph(graphs.Cycle(4)), Graph(graphs.Cycle(60))
	text := regexp.MustCompile(`>([^<]+)</text>`)
	for want, f := range map[string]Figure{
		"[59 7 8]":  large.Name(59, 7, 8, 7),
		"[2]":       small.Name(1).Name(2),
		"[]":        small.Name(),
		"[0 1 2 3]": small,
	} {
		var svg strings.Builder
		if err := f.Write(&svg, "svg"); err != nil {
			t.Fatal(err)
		}
		var names []string
		for _, match := range text.FindAllStringSubmatch(svg.String(), -1) {
			names = append(names, match[1])
		}
		if fmt.Sprint(names) != want {
			t.Errorf("the drawing names %v, want %s", names, want)
		}
	}
}

func TestNameRefusesWhatItCannotName(t *testing.T) {
	cycle := Graph(graphs.Cycle(60))
	var all []int
	for v := range 60 {
		all = append(all, v)
	}
	for mention, f := range map[string]Figure{
		"vertex 60, but the graph's are numbered from 0 to 59": cycle.Name(60),
		"vertex -1":         cycle.Name(3, -1),
		"room for 40":       cycle.Name(all...),
		"must follow Graph": Panels(cycle).Name(0),
		"nonsense":          Graph(graphs.Parse("nonsense")).Name(0),
	} {
		testkit.Refused(t, f.Err(), mention)
	}
}
