package show

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/go-gota/gota/dataframe"
	"gonum.org/v1/gonum/stat"

	"pushsum/internal/base/notice"
	"pushsum/internal/dev/testkit"
	"pushsum/internal/output/frame"
)

// awkwardKeys has each key column's values in rising order, and then a missing one.
// Neighbours differ by less than six decimals, a float or joined text could tell.
var awkwardKeys = map[string][]any{
	"float": {math.Inf(-1), -1e-300, 0.0, 1e-9, 2e-9, 0.3, math.Nextafter(0.3, 1), nil},
	"int":   {-1, 1 << 60, 1<<60 + 1, nil},
	"text":  {"NA", "a", "a_b", "b", nil},
	"flag":  {false, true, nil},
}

// A sample is a random frame, with each row's places in awkwardKeys. Its columns row and x hold the row's number and a value.
type sample struct {
	df     dataframe.DataFrame
	places []map[string]int
	x      []float64
	keys   []string // all four, shuffled
}

func forSamples(test func(s sample, random *rand.Rand)) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 1))
		s := sample{keys: []string{"float", "int", "text", "flag"}}
		random.Shuffle(4, func(i, j int) { s.keys[i], s.keys[j] = s.keys[j], s.keys[i] })
		rows := NewRows(append([]string{"row", "x"}, s.keys...)...)
		for row := range 1 + random.IntN(40) {
			s.places, s.x = append(s.places, map[string]int{}), append(s.x, 1e-9*random.NormFloat64())
			cells := []any{row, s.x[row]}
			for _, key := range s.keys {
				s.places[row][key] = random.IntN(len(awkwardKeys[key]))
				cells = append(cells, awkwardKeys[key][s.places[row][key]])
			}
			rows.Add(cells...)
		}
		s.df = rows.Frame()
		test(s, random)
	}
}

// groups finds the rows that agree in the keys, by comparing each with every group so far.
func (s sample) groups(keys ...string) (groups [][]int) {
	for row, places := range s.places {
		found := slices.IndexFunc(groups, func(rows []int) bool {
			return !slices.ContainsFunc(keys, func(key string) bool { return s.places[rows[0]][key] != places[key] })
		})
		if found < 0 {
			found, groups = len(groups), append(groups, nil)
		}
		groups[found] = append(groups[found], row)
	}
	return groups
}

func (s sample) checkKeys(t *testing.T, got dataframe.DataFrame, at, from int, keys []string) {
	t.Helper()
	for _, key := range keys {
		if cell, want := got.Col(key).Val(at), awkwardKeys[key][s.places[from][key]]; cell != want {
			t.Fatalf("row %d has %s = %v, want %v", at, key, cell, want)
		}
	}
}

func TestSortAgreesWithOnePassForEachKey(t *testing.T) {
	forSamples(func(s sample, random *rand.Rand) {
		want := slices.Concat(s.groups("none")...)
		var keys []string
		for _, key := range s.keys[:1+random.IntN(4)] {
			order := slices.Clone(awkwardKeys[key])
			sign := []string{"", "-"}[random.IntN(2)]
			if sign == "-" {
				slices.Reverse(order[:len(order)-1])
			}
			var next []int
			for _, value := range order {
				for _, row := range want {
					if awkwardKeys[key][s.places[row][key]] == value {
						next = append(next, row)
					}
				}
			}
			want, keys = next, slices.Insert(keys, 0, sign+key) // the last pass counts most
		}
		got := Sort(s.df, keys...)
		if rows := Must(got.Col("row").Int()); !slices.Equal(rows, want) {
			t.Fatalf("by %v: got the rows %v, want %v", keys, rows, want)
		}
		s.checkKeys(t, got, 0, want[0], s.keys)
	})
}

func TestGroupAgreesWithAPlainSearch(t *testing.T) {
	forSamples(func(s sample, random *rand.Rand) {
		keys := s.keys[:random.IntN(4)]
		got, groups := Group(s.df, keys, "count", "first:row", "sum:x", "mean:x", "median:x", "std:x", "min:x", "max:x"), s.groups(keys...)
		if got.Err != nil || got.Nrow() != len(groups) {
			t.Fatalf("by %v: got %d groups and %v, want %d", keys, got.Nrow(), got.Err, len(groups))
		}
		for i, rows := range groups {
			s.checkKeys(t, got, i, rows[0], keys)
			var x []float64
			for _, row := range rows {
				x = append(x, s.x[row])
			}
			slices.Sort(x)
			n, mean := len(x), stat.Mean(x, nil)
			want := map[string]float64{
				"count": float64(n), "row_first": float64(rows[0]), "x_sum": mean * float64(n), "x_mean": mean,
				"x_median": (x[(n-1)/2] + x[n/2]) / 2, "x_min": x[0], "x_max": x[n-1],
			}
			if n > 1 {
				want["x_std"] = stat.StdDev(x, nil)
			}
			for name, value := range want {
				testkit.Near(t, name, Values(got, name)[i], value, 1e-22)
			}
		}
	})
}

func TestPivotPutsEachValueInItsCell(t *testing.T) {
	made, refused := 0, 0
	forSamples(func(s sample, random *rand.Rand) {
		used := s.keys[:1+random.IntN(4)]
		across, keys := used[0], used[1:]
		got := Pivot(s.df, keys, across, "row")
		if len(s.groups(used...)) < len(s.x) {
			testkit.Refused(t, got.Err, "for the one cell with")
			refused++
			return
		}
		down, right := s.groups(keys...), s.groups(across)
		if made++; got.Nrow() != len(down) || got.Ncol() != len(keys)+len(right) {
			t.Fatalf("got %v", got)
		}
		for i, rows := range down {
			s.checkKeys(t, got, i, rows[0], keys)
			for j, others := range right {
				var want any
				if both := slices.IndexFunc(rows, func(row int) bool { return slices.Contains(others, row) }); both >= 0 {
					want = rows[both]
				}
				heading := strings.Replace(fmt.Sprint(awkwardKeys[across][s.places[others[0]][across]]), "<nil>", "NaN", 1)
				if cell, name := got.Elem(i, len(keys)+j).Val(), got.Names()[len(keys)+j]; cell != want || name != heading {
					t.Fatalf("row %d has %v under %s, want %v under %s", i, cell, name, want, heading)
				}
			}
		}
	})
	if made < 50 || refused < 50 {
		t.Errorf("the samples made %d tables and %d errors", made, refused)
	}
}

func TestAggregatesOfHardValues(t *testing.T) {
	inf, nan := math.Inf(1), math.NaN()
	for want, x := range map[string][]float64{
		"[1 0.25 0.5 8.16e+29 -1e+30 1e+30]":             {1e30, 1, 0, -1e30},
		"[+Inf 1.5e+308 1.5e+308 0 1.5e+308 1.5e+308]":   {1.5e308, 1.5e308},
		"[4e-200 2e-200 2e-200 1.41e-200 1e-200 3e-200]": {1e-200, 3e-200},
		"[+Inf +Inf 2 NaN 1 +Inf]":                       {1, inf, 2},
		"[NaN NaN NaN NaN -Inf +Inf]":                    {inf, -inf},
		"[NaN NaN NaN NaN NaN NaN]":                      {1, nan, 2},
		"[7 7 7 NaN 7 7]":                                {7},
	} {
		df := Group(Columns("x", x), nil, "sum:x", "mean:x", "median:x", "std:x", "min:x", "max:x")
		var results []float64
		for _, name := range df.Names() {
			results = append(results, Value(df, name))
		}
		if got := fmt.Sprintf("%.3g", results); got != want {
			t.Errorf("%v gave %s, want %s", x, got, want)
		}
	}
}

func TestReshapingOddFrames(t *testing.T) {
	df := Columns("x", []float64{0, 1, math.Copysign(0, -1)}, "-x", []int{2, 3, 1})
	none, x := Where(df, func(Row) bool { return false }), []string{"x"}
	for want, got := range map[string]dataframe.DataFrame{
		"[[-x] [1] [2] [3]]": Sort(df, "-x").Select("-x"),
		"[[-x] [3] [2] [1]]": Sort(df, "--x").Select("-x"),
		"[[count] [2] [1]]":  Group(df, x, "count").Select("count"),
		"[[x -x]]":           Sort(none, "x"),
		"[[x x_max x_mean]]": Group(none, x, "max:x", "mean:x"),
		"[[x]]":              Pivot(none, x, "-x", "x"),
	} {
		if got.Err != nil || fmt.Sprint(got.Records()) != want {
			t.Errorf("got %v and %v, want %s", got.Records(), got.Err, want)
		}
	}
}

func TestReshapingNamesItsMistakes(t *testing.T) {
	df, bad := Columns("k", []int{1, 1}, "name", []string{"k", ""}, "x", []float64{1e-9, 1e-9}), frame.Fail(errors.New("from the frame"))
	k, many := []string{"k"}, Columns("x", Linspace(0, 1, 2001))
	for _, got := range []dataframe.DataFrame{Sort(bad), Group(bad, nil), Pivot(bad, k, "name", "x")} {
		testkit.Refused(t, got.Err, "from the frame")
	}
	for mention, got := range map[string]dataframe.DataFrame{
		"no keys":                    Sort(df),
		`no column "a"`:              Sort(df, "k", "-a"),
		`no column "b"`:              Group(df, []string{"b"}),
		`no column "c"`:              Group(df, k, "min:c"),
		`no column "d"`:              Pivot(df, k, "name", "d"),
		"neither keys nor":           Group(df, nil),
		`"avg:x" is no aggregate`:    Group(df, k, "avg:x"),
		`"mean" is no aggregate`:     Group(df, k, "mean"),
		"holds text":                 Group(df, k, "sum:name"),
		`are named "count"`:          Group(df, k, "count", "count"),
		`are named "k"`:              Pivot(df.Subset(0), k, "name", "x"),
		"empty in row 1":             Pivot(df, nil, "name", "x"),
		"cell with k = 1, x = 1e-09": Pivot(df, k, "x", "name"),
		"2001 columns":               Pivot(many, nil, "x", "x"),
	} {
		testkit.Refused(t, got.Err, mention)
	}
}

func TestReshapingSaysThatRatesAreUnsettled(t *testing.T) {
	var said []string
	notice.SetDisplay(func(headline, details string) { said = append(said, headline+": "+details) })
	df := Columns("k", []int{1, 2}, "rate", []float64{-1, -2}, "settled", []bool{true, false})
	Pivot(df, nil, "k", "k")
	Group(df, nil, "mean:rate")
	Pivot(df, nil, "k", "rate")
	if len(said) != 2 || !strings.Contains(said[0], "Group: 1 of 2 simulated rates") || !strings.Contains(said[1], "Pivot: 1 of 2") {
		t.Errorf("got %q", said)
	}
}
