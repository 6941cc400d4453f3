package protocol_test

import (
	"fmt"
	"strings"
	"testing"

	"pushsum/internal/dev/testkit"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
)

func gapOf(t *testing.T, g graphs.Graph, p protocol.Protocol) float64 {
	t.Helper()
	return testkit.Cell(t, rate.Bound(g, p, 0.5), "gap")
}

func TestAnyNameSurvivesInASpec(t *testing.T) {
	g := graphs.Petersen()
	want := gapOf(t, g, protocol.Sync().WithLoss(0.2))
	for _, name := range []string{"links-1e+06", "a+loss:0.5", " padded ", "(a)*1/b", "100% #2", "two\nlines", "\xff", "Größe", "rule:rule", `say ")" \`, "UPPER", "upper"} {
		p := protocol.EachVertex(name, toOne).WithLoss(0.2)
		for _, p := range []protocol.Protocol{p, protocol.Mixture([]float64{0.5, 0.5}, p, p)} {
			again := protocol.Parse(p.String())
			if again.String() != p.String() {
				t.Errorf("%v came back as %v", p, again)
			}
			testkit.Close(t, p.String(), gapOf(t, g, again), want, 1e-12)
		}
	}
	if got := rewritten["sync"].String(); got != "rule:sync" {
		t.Errorf("the spec is %s", got)
	}
	if got := protocol.EachVertex("push+pull", toOne).String(); got != `rule:"push+pull"` {
		t.Errorf("the spec is %s", got)
	}
}

// repeats keeps a test that is run again from meeting its own earlier rules.
var repeats int

func TestASpecNeverMeansAnotherRuleOfTheSameName(t *testing.T) {
	repeats++
	name := fmt.Sprint("lazy", repeats)
	lazy := func(chance float64, odd int) protocol.Protocol {
		return protocol.EachVertex(name, func(s *protocol.Step, v int) {
			if v == odd || s.Flip(chance) {
				toOne(s, v)
			}
		})
	}
	g := graphs.Cycle(40)
	first, second, again := lazy(0.3, 30), lazy(0.6, 30), lazy(0.3, 30)
	if first.String() != "rule:"+name || second.String() != "rule:"+name+"#2" || again.String() != "rule:"+name {
		t.Fatalf("the specs are %v, %v and %v", first, second, again)
	}
	for _, p := range []protocol.Protocol{first, second} {
		testkit.Close(t, p.String(), gapOf(t, graphs.Cycle(20), protocol.Parse(p.String())), gapOf(t, graphs.Cycle(20), p), 0)
	}
	// This one differs from the first only on a graph that has a vertex 30.
	subtle := lazy(0.3, -1)
	testkit.Refused(t, protocol.Parse(subtle.String()).Check(g), name, "several rules", "parameters in its name")
	testkit.Close(t, "the rule itself", gapOf(t, g, subtle), gapOf(t, g, protocol.Wake(0.3)), 1e-12)

	if elsewhere := protocol.EachVertex(name, toOne).String(); !strings.HasPrefix(elsewhere, "rule:"+name+"#") {
		t.Errorf("a rule from another place has the spec %s", elsewhere)
	}
}

func TestARuleNeedsANameAndAFunction(t *testing.T) {
	testkit.Refused(t, protocol.EachVertex(" ", toOne).Err(), "needs a name")
	testkit.Refused(t, protocol.OneVertex("empty", nil).Err(), `"empty"`, "nil")
	testkit.Refused(t, protocol.EachEdge("empty", nil).Err(), `"empty"`, "nil")
}
