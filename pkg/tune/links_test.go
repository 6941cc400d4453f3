package tune_test

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"pushsum/internal/dev/shapes"
	"pushsum/internal/dev/testkit"
	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
	"pushsum/pkg/tune"
)

// gapsWithEachLink returns the best gap with each arc or edge that g lacks, the largest first.
func gapsWithEachLink(t *testing.T, g graphs.Graph, p protocol.Protocol) (gaps []float64) {
	for from := range g.N() {
		for to := range g.N() {
			if linked := g.WithEdge(from, to, 1); linked.Err() == nil && (from < to || g.Directed()) {
				gaps = append(gaps, testkit.Cell(t, tune.Optimum(linked, p), "gap"))
			}
		}
	}
	slices.Sort(gaps)
	slices.Reverse(gaps)
	return gaps
}

func TestNextLinksAreTheBest(t *testing.T) {
	cases := [][2]string{{barbell, "sync"}, {barbell, "metropolis"}, {oneWayRing, uneven.String()}}
	if !testing.Short() {
		cases = append(cases, [2]string{"path:10", "async+delay:0.5,0.5"})
	}
	for _, c := range cases {
		g, p := graphs.Parse(c[0]), protocol.Parse(c[1])
		links, want := tune.NextLinks(g, p, 3, tune.Links{}), gapsWithEachLink(t, g, p)
		for i, gap := range testkit.Column(t, links, "gap") {
			row := links.Subset(i)
			linked, _ := subjectOf(t, row)
			testkit.Close(t, c[1]+": a gap", gap, want[i], 1e-7)
			testkit.Close(t, "the ratio", testkit.Cell(t, row, "gap_ratio"), gap/testkit.Cell(t, tune.Optimum(g, p), "gap"), 1e-9)
			if named := g.WithEdge(int(testkit.Cell(t, row, "from")), int(testkit.Cell(t, row, "to")), 1); named.String() != linked.String() {
				t.Errorf("the row has the graph %s, and the link of %s", linked, named)
			}
		}
		testkit.Near(t, "the candidates", testkit.Column(t, links, "candidates")[0], float64(len(want)), 0)
	}
}

// With as many wanted as there are candidates, all are confirmed.
func TestTheScreensFindTheLeaders(t *testing.T) {
	skipIfShort(t)
	for _, seed := range []int{0, 7, 20, 34} {
		c := shapes.Draw(seed, 110)
		var offer tune.Links
		for i := range 300 {
			if from, to := i%110, (i*i/7+3*i+1)%110; c.Graph.WithEdge(from, to, 1).Err() == nil {
				offer.Candidates = append(offer.Candidates, [2]int{from, to})
			}
		}
		screened, all := tune.NextLinks(c.Graph, c.Protocol, 1, offer), tune.NextLinks(c.Graph, c.Protocol, 300, offer)
		testkit.Close(t, c.Name+": the best link's gap", testkit.Cell(t, screened, "gap"), testkit.Column(t, all, "gap")[0], 1e-9)
		atLeast(t, "the candidates", testkit.Cell(t, screened, "candidates"), 2*testkit.Cell(t, screened, "confirmed"))

		gaps := testkit.Column(t, tune.WorstFailures(c.Graph, c.Protocol, 0.6, 1000), "gap")
		count := 3 + slices.IndexFunc(gaps, func(gap float64) bool { return gap > 0 })
		for i, gap := range testkit.Column(t, tune.WorstFailures(c.Graph, c.Protocol, 0.6, count), "gap") {
			testkit.Near(t, c.Name+": a failure's gap", gap, gaps[i], 0)
		}
	}
}

func TestLinksTogetherBuildOnEachOther(t *testing.T) {
	skipIfShort(t)
	g, p := graphs.Path(9), protocol.Async()
	links := tune.NextLinks(g, p, 3, tune.Links{Together: true})
	if links.Nrow() != 3 {
		t.Fatalf("got %v", links)
	}
	for i, gap := range testkit.Column(t, links, "gap") {
		testkit.Close(t, "the gap", gap, gapsWithEachLink(t, g, p)[0], 1e-7)
		g, _ = subjectOf(t, links.Subset(i))
	}
}

func TestOffersOfLinks(t *testing.T) {
	g, p := graphs.Parse(barbell), protocol.Sync()
	links := tune.NextLinks(g, p, 5, tune.Links{Candidates: [][2]int{{9, 0}, {0, 9}, {4, 6}}, Weight: 3})
	if !slices.Equal(testkit.Column(t, links, "from"), []float64{0, 4}) || !slices.Equal(testkit.Column(t, links, "weight"), []float64{3, 3}) {
		t.Errorf("got %v", links)
	}
	// Under pairwise, an arc needs its reverse.
	both, _ := subjectOf(t, tune.NextLinks(graphs.Parse("arcs:3:0-1,1-0,1-2,2-1"), protocol.Pairwise(), 1, tune.Links{}))
	testkit.Close(t, "the gap", testkit.Cell(t, tune.Optimum(both, protocol.Pairwise()), "gap"), testkit.Cell(t, tune.Optimum(graphs.Complete(3), protocol.Pairwise()), "gap"), 1e-9)
}

func TestARangeCountsHeightsAndKilometres(t *testing.T) {
	for content, c := range map[string]struct {
		option string
		reach  float64
	}{
		"x,y,z\n0,0,0\n0,0,1\n0,0,2\n0,0,3\n":               {"range:1", 2},
		"lon,lat\n10,50.00\n10,50.01\n10,50.02\n10,50.03\n": {"range:1.2km", 2.3},
	} {
		path := filepath.Join(t.TempDir(), "places.csv")
		if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
		// Of the three links that the path lacks, the one between its ends is too long.
		links := tune.NextLinks(graphs.Read(path, c.option), protocol.Sync(), 9, tune.Links{Range: c.reach})
		if to := testkit.Column(t, links, "to"); !slices.Equal(to, []float64{2, 3}) {
			t.Errorf("for %q, the links lead to %v", content, to)
		}
	}
}

func TestWorstFailures(t *testing.T) {
	// Two rings share the vertex 3, and the tail 8-9 hangs on.
	g, p := graphs.Parse("edges:10:0-1,1-2,2-3,3-0,0-2,3-4,4-5,5-6,6-7,7-3,7-8,8-9"), protocol.Sync()
	failures := tune.WorstFailures(g, p, 0.6, 99)
	gaps, from, to := testkit.Column(t, failures, "gap"), testkit.Column(t, failures, "from"), testkit.Column(t, failures, "to")
	if cutOff := testkit.Column(t, failures, "cut_off"); len(gaps) != 12 || !slices.Equal(cutOff[:3], []float64{2, 1, 0}) || gaps[1] != 0 {
		t.Fatalf("the gaps are %v, with %v cut off", gaps, cutOff)
	}
	for i := 2; i < len(gaps); i++ {
		atLeast(t, "a later gap", gaps[i], gaps[i-1]*(1-1e-8))
		testkit.Close(t, "a gap", gaps[i], testkit.Cell(t, rate.Bound(g.WithoutEdge(int(from[i]), int(to[i])), p, 0.6), "gap"), 1e-9)
	}
	// Without the arc 2-0, nothing comes back.
	oneWay := tune.WorstFailures(graphs.Parse("arcs:3:0-1,1-2,2-0,0-2,2-1"), p, 0.5, 2)
	if !slices.Equal(testkit.Column(t, oneWay, "from"), []float64{1, 2}) || !slices.Equal(testkit.Column(t, oneWay, "cut_off"), []float64{1, 1}) {
		t.Errorf("got %v", oneWay)
	}
}

func TestNextLinksRefuses(t *testing.T) {
	g, p := graphs.Parse(barbell), protocol.Sync()
	field := graphs.FromPositions([]float64{0, 1, 2}, []float64{0, 0, 0}, 1)
	for mention, err := range map[string]error{
		"k is 0":            tune.NextLinks(g, p, 0, tune.Links{}).Err,
		"k is -1":           tune.WorstFailures(g, p, 0.5, -1).Err,
		"q̃ is 2":           tune.WorstFailures(g, p, 2, 1).Err,
		"0-10 must join":    tune.NextLinks(g, p, 1, tune.Links{Candidates: [][2]int{{0, 10}}}).Err,
		"3-3 must join":     tune.NextLinks(g, p, 1, tune.Links{Candidates: [][2]int{{3, 3}}}).Err,
		"5-4 is a link":     tune.NextLinks(g, p, 1, tune.Links{Candidates: [][2]int{{5, 4}}}).Err,
		"is empty":          tune.NextLinks(g, p, 1, tune.Links{Candidates: [][2]int{}}).Err,
		"Weight is NaN":     tune.NextLinks(g, p, 1, tune.Links{Weight: math.NaN()}).Err,
		"positions":         tune.NextLinks(g, p, 1, tune.Links{Range: 1}).Err,
		"range is -1":       tune.NextLinks(field, p, 1, tune.Links{Range: -1}).Err,
		"within the Range":  tune.NextLinks(field, p, 1, tune.Links{Range: 1.5}).Err,
		"every link":        tune.NextLinks(graphs.Complete(4), p, 1, tune.Links{}).Err,
		"no account":        tune.NextLinks(g, protocol.Ratio(), 1, tune.Links{Weight: 2}).Err,
		"has no exact rate": tune.NextLinks(g, p.WithDrop(0.1), 1, tune.Links{}).Err,
	} {
		testkit.Refused(t, err, mention)
	}
}

func TestAnInterruptedSearchForLinksReturnsThoseSoFar(t *testing.T) {
	g, p, partWay := graphs.Parse(barbell), protocol.Sync(), 0
	for looks := 1; ; looks *= 2 {
		links := tune.NextLinks(g, p, 1, tune.Links{Context: testkit.StopAfter(looks)})
		if links.Err != nil {
			testkit.Refused(t, links.Err, "canceled")
			continue
		}
		if word(t, links, "stopped") == "complete" {
			break
		}
		linked, _ := subjectOf(t, links)
		testkit.Close(t, "the gap", testkit.Cell(t, links, "gap"), testkit.Cell(t, tune.Optimum(linked, p), "gap"), 1e-9)
		partWay++
	}
	if partWay == 0 {
		t.Error("no search was stopped part of the way")
	}
}
