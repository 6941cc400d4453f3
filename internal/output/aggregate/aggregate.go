// Package aggregate sums up a column over groups of rows.
package aggregate

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
	"gonum.org/v1/gonum/floats"

	"pushsum/internal/output/column"
	"pushsum/internal/output/frame"
)

// Of returns a cell for each group of rows, by a spec such as count or mean:gap. No group may be empty.
func Of(df dataframe.DataFrame, spec string, groups [][]int) (series.Series, error) {
	if spec == "count" {
		return frame.Ints(spec, each(groups, func(rows []int) int { return len(rows) })), nil
	}
	kind, name, hasColumn := strings.Cut(spec, ":")
	compute := map[string]func([]float64) float64{"sum": sum, "mean": mean, "median": median, "std": deviation}[kind]
	if !hasColumn || compute == nil && kind != "min" && kind != "max" && kind != "first" {
		return series.Series{}, fmt.Errorf(`show: %q is no aggregate; write "count", or sum, mean, median, std, min, max or first with a column, as in "mean:gap"`, spec)
	}
	if compute == nil {
		s, err := column.Get(df, name)
		if err != nil {
			return s, err
		}
		ranks := column.Ranks(s)
		s = s.Subset(each(groups, func(rows []int) int { return pick(kind, rows, ranks) }))
		s.Name = name + "_" + kind
		return s, nil
	}
	values, err := column.Floats(df, name)
	if err != nil {
		return series.Series{}, err
	}
	return frame.Floats(name+"_"+kind, each(groups, func(rows []int) float64 {
		return compute(each(rows, func(row int) float64 { return values[row] }))
	})), nil
}

func each[From, To any](all []From, f func(From) To) []To {
	results := make([]To, len(all))
	for i, one := range all {
		results[i] = f(one)
	}
	return results
}

// pick returns the row of the first, least or greatest cell. With a cell missing, the last two are unknown.
func pick(kind string, rows, ranks []int) int {
	byRank := func(a, b int) int { return ranks[a] - ranks[b] }
	least := slices.MinFunc(rows, byRank)
	switch {
	case kind == "first":
		return rows[0]
	case kind == "min" || ranks[least] == column.Missing:
		return least
	}
	return slices.MaxFunc(rows, byRank)
}

func sum(values []float64) float64 { return sumOver(values, 1) }

func mean(values []float64) float64 { return sumOver(values, len(values)) }

// sumOver divides the exact sum, so the result does not depend on the rows' order.
func sumOver(values []float64, divisor int) float64 {
	const bits = 2200 // from the smallest float to the largest, with room for carries
	total, term, notFinite := new(big.Float).SetPrec(bits), new(big.Float), 0.0
	for _, value := range values {
		if math.IsNaN(value) || math.IsInf(value, 0) {
			notFinite += value
		} else {
			total.Add(total, term.SetFloat64(value))
		}
	}
	if notFinite != 0 {
		return notFinite
	}
	result, _ := total.Quo(total, big.NewFloat(float64(divisor))).Float64()
	return result
}

func median(values []float64) float64 {
	if slices.Sort(values); math.IsNaN(values[0]) {
		return values[0]
	}
	return mean(values[(len(values)-1)/2 : len(values)/2+1])
}

// deviation is that of a sample, so one value has none.
func deviation(values []float64) float64 {
	floats.AddConst(-mean(values), values)
	floats.AddConst(-mean(values), values) // what rounding left of the mean
	return floats.Norm(values, 2) / math.Sqrt(float64(len(values)-1))
}
