package show

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
)

// These are the wrong results that docs/showing.md warns of. One that gota has mended can leave that list.
func TestGotaStillHasItsTraps(t *testing.T) {
	keys := Columns("a", []int{1, 0, 1, 0}, "b", []int{1, 1, 0, 0}, "c", []int{2, 3, 1, 0})
	small := Columns("x", []float64{1e-7, 2e-7, 1}, "y", []float64{1, math.NaN(), 2})
	whole, half := Columns("x", []int{0, 1}), Columns("x", []float64{0.5})
	is := func(x int) dataframe.F { return dataframe.F{Colname: "x", Comparator: series.Eq, Comparando: x} }
	for _, trap := range []struct {
		call  string
		got   any
		wrong string
	}{
		{"Arrange", keys.Arrange(dataframe.Sort("a"), dataframe.Sort("b"), dataframe.Sort("c")).Col("c"), "[1 3 0 2]"},
		{"GroupBy floats", len(small.GroupBy("x").GetGroups()), "2"},
		{"GroupBy text", len(Columns("a", []string{"a_b", "a"}, "b", []string{"c", "b_c"}).GroupBy("a", "b").GetGroups()), "1"},
		{"Aggregation", small.Subset([]int{0, 1}).GroupBy("x").Aggregation([]dataframe.AggregationType{dataframe.Aggregation_COUNT}, []string{"y"}).Col("y_COUNT").Float(), "[2]"},
		{"Max and Median", []float64{small.Col("y").Max(), small.Subset([]int{1, 0, 2}).Col("y").Max(), small.Col("y").Median()}, "[2 NaN 2]"},
		{"Println", strings.Count(fmt.Sprint(small), "0.000000"), "2"},
		{"RBind", whole.RBind(half).Col("x"), "[0 1 0]"},
		{"Concat", whole.Concat(half).Col("x"), "[0 1 0]"},
		{"InnerJoin", whole.InnerJoin(half, "x").Nrow(), "1"},
		{"Filter by a fraction", whole.Filter(dataframe.F{Colname: "x", Comparator: series.GreaterEq, Comparando: 0.5}).Nrow(), "2"},
		{"Filter twice", whole.Filter(is(0), is(1)).Nrow(), "2"},
		{"ReadCSV", dataframe.ReadCSV(strings.NewReader("name\nNA\nb\n")).Col("name"), "[NaN b]"},
	} {
		if got := fmt.Sprint(trap.got); got != trap.wrong {
			t.Errorf("%s now gives %s, not %s", trap.call, got, trap.wrong)
		}
	}
}
