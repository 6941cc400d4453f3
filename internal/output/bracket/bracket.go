// Package bracket puts the intervals of estimated gaps into frames.
package bracket

import (
	"math"
	"slices"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/base/notice"
	"pushsum/internal/graph/network"
	"pushsum/internal/output/frame"
	"pushsum/internal/solve"
)

// The true gap lies between these two columns. They are NaN in a row that is exact.
const Low, High = "gap_low", "gap_high"

// Append adds those columns if any of the rows' results is an estimate, and the column note if any has one.
func Append(df dataframe.DataFrame, results []solve.Result) dataframe.DataFrame {
	if df.Err != nil || !slices.ContainsFunc(results, func(r solve.Result) bool { return r.Method == solve.Estimated }) {
		return df
	}
	var lows, highs []float64
	var notes []string
	for _, r := range results {
		if r.Method != solve.Estimated {
			r.GapLow, r.GapHigh = math.NaN(), math.NaN()
		}
		lows, highs, notes = append(lows, r.GapLow), append(highs, r.GapHigh), append(notes, r.Note)
	}
	df = df.Mutate(frame.Floats(Low, lows)).Mutate(frame.Floats(High, highs))
	if slices.Max(notes) != "" {
		df = df.Mutate(frame.Strings("note", notes))
	}
	return df
}

// Announce shows the results' notes, so that they are seen whichever columns are.
func Announce(g *network.Network, results ...solve.Result) {
	var notes []string
	for _, r := range results {
		if r.Note != "" {
			notes = append(notes, r.Note)
		}
	}
	notice.OnResult(g.Spec(), g.Label(), notes).Announce()
}
