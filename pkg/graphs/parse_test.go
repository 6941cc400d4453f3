package graphs_test

import (
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"pushsum/internal/dev/testkit"
	"pushsum/internal/dev/testkit/arbitrary"
	"pushsum/pkg/graphs"
)

func symmetricGroup(points int) graphs.Graph {
	swap, shift := make([]int, points), make([]int, points)
	for i := range points {
		swap[i], shift[i] = i, (i+1)%points
	}
	swap[0], swap[1] = 1, 0
	return graphs.Cayley(swap, shift)
}

func TestBadSpecsNameTheirFault(t *testing.T) {
	for spec, mention := range map[string]string{
		"": "cycle:N", "ring:5": "unknown graph", "cycle": "missing", "cycle:five": `"five"`, "cycle:5:2": "too many",
		"cycle:1": "at least 2", "cycle:-3": "-3", "cycle:99999999999999999999": "2⁶³", "complete:0": "at least 2", "petersen:3": "too many",
		"torus:": "missing", "torus:5x": `""`, "torus:0x5": "at least 1", "torus:1x1": "one vertex", "torus:4294967296x4294967296": "2⁶³",
		"hypercube:0": "1 to 62", "hypercube:63": "1 to 62", "hamming:3:1": "at least 2", "hamming:999999999999:2": "2⁶³",
		"circulant:12:2,4": "2 components of size 6", "circulant:5:10": "itself", "exponential:1": "at least 2",
		"johnson:5:5": "N − 1", "johnson:100:50": "2⁶³", "johnson:9000000000000000000:4000000000000000000": "2⁶³",
		"kneser:6:3": "disconnected", "paley:7": "prime", "paley:9": "prime", "paley:-3": "prime",
		"cayley:0,1,2": "move nothing", "cayley:1,1,0": "no permutation", "cayley:1,0/0,2,1": "3 images", "cayley:1,0,3": "image 3",
		"path:1": "at least 2", "path:10000001": "10000000", "star:10000001": "10000000", "grid:3000x3000": "10000000",
		"regular:5:3:1": "even", "regular:5:5:1": "N − 1", "regular:9000000:4:1": "limit",
		"erdos-renyi:10:NaN:1": "NaN", "erdos-renyi:10:1.5:1": "(0, 1]", "erdos-renyi:100000:0.5:1": "limit",
		"geometric:10:-1:1": "-1", "geometric:10:Inf:1": "finite", "geometric:1000000:0.1:1": "limit",
		"edges:2:0-2": "0 to 1", "edges:2:0-1*0": "positive", "edges:2:0-1*-1": "positive", "edges:2:0-1*1,1-0*2": "twice", "edges:40000001:0-1": "limits",
		"star:5+transitive": "degrees differ", "edges:4:0-1,2-3+transitive": "disconnected",
	} {
		g := graphs.Parse(spec)
		testkit.Refused(t, g.Err(), "graphs: ", mention)
		testkit.Refused(t, g.LargestComponent().Summary().Err, mention)
	}
}

func TestJobsPastALimitAreRefused(t *testing.T) {
	_, denseErr := graphs.Cycle(4001).Transition()
	_, gonumErr := graphs.Hypercube(57).Gonum()
	for mention, err := range map[string]error{
		"empty":               graphs.Graph{}.Edges().Err,
		"2432902008176640000": symmetricGroup(20).Err(),
		"479001600":           symmetricGroup(12).Err(),
		"more than 1e+20":     symmetricGroup(1000).Err(),
		"1001 points":         symmetricGroup(1001).Err(),
		"0 generators":        graphs.Cayley().Err(),
		"4001":                denseErr,
		"limit for listing":   gonumErr,
		"10000001 edges":      graphs.Cycle(10_000_001).Edges().Err,
		"16777217 modes":      graphs.Cycle(1<<25 + 2).Spectrum().Err,
		"16777216":            graphs.Exponential(math.MaxInt).SpectralMeasure().Err,
		"SpectralMeasure":     symmetricGroup(7).Spectrum().Err,
		"sizes 2, 2, 1":       graphs.Parse("edges:5:0-1,2-3").Spectrum().Err,
	} {
		testkit.Refused(t, err, mention)
	}
	if g := symmetricGroup(11); g.N() != 39916800 {
		t.Errorf("S₁₁ has %d elements: %v", g.N(), g.Err())
	}
}

func TestSpecsSurviveARoundTrip(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		g := arbitrary.Graph().Draw(t, "graph")
		again := graphs.Parse(g.String())
		if again.String() != g.String() || !reflect.DeepEqual(again.Edges().Maps(), g.Edges().Maps()) {
			t.Errorf("%v came back as %v", g, again)
		}
	})
}

func FuzzParse(f *testing.F) {
	for _, known := range knownGraphs {
		f.Add(known.spec)
	}
	f.Add("geometric:30:0.2:1+largest")
	f.Add("regular:8:3:1+transitive")
	f.Fuzz(func(t *testing.T, spec string) {
		digits := func(r rune) bool { return r < '0' || r > '9' }
		for number := range strings.FieldsFuncSeq(spec, digits) {
			if len(number) > 2 && len(number) < 9 {
				t.Skip("within the limits, but slow to build")
			}
		}
		if strings.Contains(strings.ToLower(spec), "file") || strings.Count(spec, "x") > 2 {
			t.Skip("reads a file, or is slow to build")
		}
		if g := graphs.Parse(spec); g.Err() == nil {
			if again := graphs.Parse(g.String()); fmt.Sprint(again, again.N()) != fmt.Sprint(g, g.N()) {
				t.Errorf("%q gave %v, which came back as %v", spec, g, again)
			}
		}
	})
}
