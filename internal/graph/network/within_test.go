package network_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"testing"

	"pushsum/internal/dev/testkit"
	"pushsum/internal/graph/network"
)

func joined(t *testing.T, points [][3]float64, reach float64) []network.Edge {
	t.Helper()
	edges, err := network.WithinRange(points, reach, math.MaxInt)
	if err != nil {
		t.Fatal(err)
	}
	slices.SortFunc(edges, func(a, b network.Edge) int { return cmp.Or(a.From-b.From, a.To-b.To) })
	return edges
}

// The points are decimals, so whole numbers decide exactly which are in range, ties included.
func TestWithinRangeAgreesWithExactBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	ties := 0
	for trial := range 600 {
		exponent := []int{-1, -1, -2, -3, 0, 7, -290, 290}[random.IntN(8)]
		decimal := func(units int64) float64 {
			x, _ := strconv.ParseFloat(fmt.Sprintf("%de%d", units, exponent), 64)
			return x
		}
		reach, axes := 1+random.Int64N(15), 1+random.IntN(3)
		spread, clusters := 1+random.Int64N(6*reach), 1+random.Int64N(3)
		offset := []int64{0, -spread / 2, 5_000_000, -52_000_000_000}[random.IntN(4)]
		units := make([][3]int64, random.IntN(120))
		points := make([][3]float64, len(units))
		var want []network.Edge
		for v := range units {
			cluster := random.Int64N(clusters) * 100_000_000
			for i := range axes {
				axis := (trial + i) % 3
				units[v][axis] = offset + cluster + random.Int64N(spread)
				points[v][axis] = decimal(units[v][axis])
			}
		}
		for v, p := range units {
			for w := v + 1; w < len(units); w++ {
				x, y, z := p[0]-units[w][0], p[1]-units[w][1], p[2]-units[w][2]
				excess := x*x + y*y + z*z - reach*reach
				if excess <= 0 {
					want = append(want, network.Edge{From: v, To: w})
				}
				if excess == 0 {
					ties++
				}
			}
		}
		if got := joined(t, points, decimal(reach)); !slices.Equal(got, want) {
			t.Fatalf("trial %d: range %v joins %d pairs of %v, want %d", trial, decimal(reach), len(got), points, len(want))
		}
	}
	if ties < 1000 {
		t.Errorf("only %d distances equalled the range", ties)
	}
}

func TestWithinRangeAllowsForRoundingAndNoMore(t *testing.T) {
	const side = 40
	for _, offset := range []float64{0, 500_000, 5_200_000} {
		var grid [][3]float64
		for v := range side * side {
			grid = append(grid, [3]float64{offset + 0.1*float64(v/side), offset + 0.1*float64(v%side)})
		}
		if got, want := len(joined(t, grid, 0.1)), 2*side*(side-1); got != want {
			t.Errorf("a grid at %v has %d edges, want %d", offset, got, want)
		}
	}
	const step = 0x1p-34 // between floats near 500,000
	for _, c := range []struct {
		p, q  [3]float64
		reach float64
		edges int
	}{
		{[3]float64{500_000}, [3]float64{500_001 + step}, 1, 1},
		{[3]float64{500_000}, [3]float64{500_001 + 2*step}, 1, 0},
		{[3]float64{1e15, 0}, [3]float64{1e15, 1 + 2e-15}, 1, 0}, // a coarse x lends y nothing
		{[3]float64{-math.MaxFloat64}, [3]float64{math.MaxFloat64}, math.MaxFloat64, 0},
		{[3]float64{0}, [3]float64{math.MaxFloat64}, math.MaxFloat64, 1},
		{[3]float64{1e300, 1}, [3]float64{1e300, 1}, 5e-324, 1},
		{[3]float64{0}, [3]float64{1e-200}, 1e-300, 0},
	} {
		if got := len(joined(t, [][3]float64{c.p, c.q}, c.reach)); got != c.edges {
			t.Errorf("%v and %v at range %v have %d edges, want %d", c.p, c.q, c.reach, got, c.edges)
		}
	}
}

// spreads place n points so that range 1 joins few pairs, and a plain grid or sweep would compare all.
var spreads = map[string]struct {
	place func(v float64) [3]float64
	edges func(n int) int
}{
	"line along y": {func(v float64) [3]float64 { return [3]float64{500_000, 5e6 + v} }, func(n int) int { return n - 1 }},
	"line along z": {func(v float64) [3]float64 { return [3]float64{0, 0, -v} }, func(n int) int { return n - 1 }},
	"far clusters": {func(v float64) [3]float64 { return [3]float64{math.Mod(v, 2) * 1e300, v / 2} }, func(n int) int { return n - 2 }},
	"tiny range":   {func(v float64) [3]float64 { return [3]float64{v * 1e200, -v * 1e100} }, func(int) int { return 0 }},
	"twins":        {func(v float64) [3]float64 { return [3]float64{3 * math.Floor(v/2)} }, func(n int) int { return n / 2 }},
}

func placed(n int, place func(v float64) [3]float64) [][3]float64 {
	points := make([][3]float64, n)
	for i, v := range rand.New(rand.NewPCG(3, 4)).Perm(n) {
		points[i] = place(float64(v))
	}
	return points
}

func TestWithinRangeTakesManyPointsOfAnySpread(t *testing.T) {
	const n = 100_000
	for name, spread := range spreads {
		if got := len(joined(t, placed(n, spread.place), 1)); got != spread.edges(n) {
			t.Errorf("%s: %d edges, want %d", name, got, spread.edges(n))
		}
	}
}

func TestWithinRangeRefusesBeforeItTakesMemory(t *testing.T) {
	coincident := make([][3]float64, 20_000)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := network.WithinRange(coincident, 1, 2_000_000)
	runtime.ReadMemStats(&after)
	testkit.Refused(t, err, "more than 2000000 pairs", "smaller range")
	if taken := after.TotalAlloc - before.TotalAlloc; taken > 4<<20 {
		t.Errorf("the refusal took %d bytes", taken)
	}
	if edges, err := network.WithinRange(coincident[:4], 1, 6); len(edges) != 6 {
		t.Errorf("at the limit there are %d edges: %v", len(edges), err)
	}
	_, err = network.WithinRange(coincident[:4], 1, 5)
	testkit.Refused(t, err, "more than 5 pairs")
}

func TestWithinRangeNamesBadInput(t *testing.T) {
	for _, reach := range []float64{0, -1, math.NaN(), math.Inf(1)} {
		_, err := network.WithinRange(nil, reach, 1)
		testkit.Refused(t, err, fmt.Sprint("the range is ", reach))
	}
	for mention, point := range map[string][3]float64{"x = NaN": {math.NaN()}, "z = -Inf": {0, 0, math.Inf(-1)}} {
		_, err := network.WithinRange([][3]float64{{}, point}, 1, 1)
		testkit.Refused(t, err, "point 1", mention)
	}
}

func BenchmarkWithinRange(b *testing.B) {
	for _, n := range []int{100_000, 1_000_000} {
		random, side := rand.New(rand.NewPCG(5, 6)), math.Sqrt(float64(n)/3)
		fields := map[string][][3]float64{"uniform": placed(n, func(float64) [3]float64 {
			return [3]float64{side * random.Float64(), side * random.Float64()}
		})}
		for name, spread := range spreads {
			fields[name] = placed(n, spread.place)
		}
		for name, points := range fields {
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) {
				for b.Loop() {
					if _, err := network.WithinRange(points, 1, math.MaxInt); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
