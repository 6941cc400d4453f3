package moment

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"pushsum/internal/dev/testkit"
)

func TestASteepDriftIsRefusedByName(t *testing.T) {
	if testing.Short() {
		t.Skip("takes some seconds")
	}
	for _, name := range []string{"drift150", "drift500"} {
		_, err := parseModel("file:testdata/"+name+".txt", "sync").Gap(background, 0.5)
		testkit.Refused(t, err, "drifts one way", "sim.Rate")
	}
}

// ladder is a path with one more arc from each vertex, to the one after next.
func ladder(n int) subject {
	var arcs []string
	for v := range n - 1 {
		if arcs = append(arcs, fmt.Sprintf("%d-%d,%[2]d-%[1]d", v, v+1)); v+2 < n {
			arcs = append(arcs, fmt.Sprint(v, "-", v+2))
		}
	}
	return parseModel(fmt.Sprintf("arcs:%d:%s", n, strings.Join(arcs, ",")), "sync")
}

// A ladder's gap is a series in 1/N with no linear term. So short ladders, which
// the first search solves, foretell a long one that needs a remedy.
func TestALongLadderGoesOnFromShortOnes(t *testing.T) {
	if testing.Short() {
		t.Skip("takes some seconds")
	}
	terms := func(n int) []float64 {
		x := 100 / float64(n)
		return []float64{1, x * x, x * x * x, math.Pow(x, 4), math.Pow(x, 5)}
	}
	known, gaps := mat.NewDense(5, 5, nil), mat.NewVecDense(5, nil)
	for i, n := range []int{130, 150, 175, 200, 225} {
		known.SetRow(i, terms(n))
		gaps.SetVec(i, must(ladder(n).Gap(background, 0.5)))
	}
	var series mat.VecDense
	must(0, series.SolveVec(known, gaps))
	got, err := parseModel("file:testdata/ladder300.txt", "sync").Gap(background, 0.5)
	if err != nil { // it is near the limit, where another processor's rounding can decide
		testkit.Refused(t, err, "drifts one way")
		got = must(ladder(250).Gap(background, 0.5))
		testkit.Close(t, "gap", got, mat.Dot(&series, mat.NewVecDense(5, terms(250))), 1e-7)
		return
	}
	testkit.Close(t, "gap", got, mat.Dot(&series, mat.NewVecDense(5, terms(300))), 1e-7)
}

// On a path whose forward weights span many orders, a search alone finds gaps up to three times too large.
func TestCliffsGiveTheRightGapOrNone(t *testing.T) {
	random, answered := rand.New(rand.NewPCG(1, 2)), 0
	for trial := range 30 {
		var arcs []string
		for v := range 5 {
			arcs = append(arcs, fmt.Sprintf("%d-%d*1e%d,%[2]d-%[1]d", v, v+1, random.IntN(10+trial)))
		}
		m := parseModel("arcs:6:"+strings.Join(arcs, ","), []string{"sync", "async"}[trial%2])
		want, _ := m.preciseGap(background, 0.5)
		testkit.Close(t, m.String(), must(m.Gap(background, 0.5)), want, 2*leastTolerance)

		// A large graph has only the searches.
		s := m.Sweep()
		s.g = must(newAdjoint(background, m.Operator))
		s.plan = newPlan(s.g)
		s.g.setShare(0.5)
		first := m.attempts(s.g.rest)[0]
		if gap, err := s.search(background, first); err == nil && s.confirm(background, gap, first) == nil {
			testkit.Close(t, m.String()+", by searches", gap, want, 2*leastTolerance)
			answered++
		}
	}
	if answered < 5 {
		t.Errorf("the searches answered only %d times", answered)
	}
}

// Mass lingers between vertices 1 and 2 however steep the cliffs on either side are.
func TestASlowPairBehindCliffsSetsTheGap(t *testing.T) {
	gentle := parseModel("arcs:5:0-1,1-2*1e12,1-0,2-3,2-1,3-4*1e12,3-2,4-3", "sync")
	want := denseGap(gentle.n, gentle.enumerated(0.5))
	testkit.Close(t, "gap", must(parseModel("arcs:5:0-1,1-2*1e24,1-0,2-3,2-1,3-4*1e24,3-2,4-3", "sync").Gap(background, 0.5)), want, 1e-8)
}
