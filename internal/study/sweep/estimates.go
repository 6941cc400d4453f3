package sweep

import (
	"fmt"
	"slices"

	"pushsum/internal/output/bracket"
	"pushsum/internal/solve"
	"pushsum/internal/solve/estimate"
	"pushsum/internal/study/store"
)

// HasEstimates reports whether some row's gap is estimated. The plan cannot tell, as that depends on the graphs' symmetry.
func (t Table) HasEstimates() bool {
	return slices.ContainsFunc(t.Results, func(r store.Result) bool { return r.Method == solve.Estimated })
}

// intervalColumns come last, and are empty in exact rows.
func (t Table) intervalColumns() []column {
	return []column{
		t.optionalColumn(bracket.Low, func(r *store.Result) *float64 { return &r.GapLow }),
		t.optionalColumn(bracket.High, func(r *store.Result) *float64 { return &r.GapHigh }),
	}
}

// tooWide returns a warning about the estimates whose budget ran out, or "".
func (t Table) tooWide() string {
	wide, estimated := 0, 0
	for _, r := range t.Results {
		if r.Method != solve.Estimated {
			continue
		}
		if estimated++; !(estimate.Result{Gap: r.Gap, Low: r.GapLow, High: r.GapHigh}).Within(estimate.DefaultAccuracy) {
			wide++
		}
	}
	if wide == 0 {
		return ""
	}
	return fmt.Sprintf("%d of %d estimated gaps did not reach %g%% within their budget: go by %s and %s in those rows",
		wide, estimated, 100*estimate.DefaultAccuracy, bracket.Low, bracket.High)
}
