package sweep

import (
	"math"
	"slices"

	"pushsum/internal/engine/settling"
	"pushsum/internal/study/store"
)

func (s *Study) settlingRow(index int, r store.Result) settling.Row {
	return settling.Row{
		Vertices: float64(s.Graphs[s.point(index).graph].N), Steps: float64(r.Steps), BurnIn: float64(r.BurnIn), Replicas: float64(r.Replicas),
		Rate: r.SimRate, CIHigh: r.CIHigh, Bound: r.Rate,
	}
}

// Migrated returns a stored result as it is read today. Release 0.1.0 called any
// tenfold fall settled, so its flag stands only where the row itself bears it out.
func (s *Study) Migrated(index int, r store.Result, toolkit string) store.Result {
	if toolkit == "0.1.0" && r.Settled {
		r.Settled = s.settlingRow(index, r).CannotBeFarTooFast()
	}
	return r
}

// Warnings returns those about estimates that are too wide, and simulations that were too short.
func (t Table) Warnings() []string {
	return slices.DeleteFunc(append([]string{t.tooWide(), t.unsettled()}, t.unfinished()...), func(warning string) bool { return warning == "" })
}

// unsettled returns a warning about the simulated rates that have not settled, or "".
func (t Table) unsettled() string {
	var rows []settling.Row
	simulated := 0
	for index, r := range t.Results {
		if math.IsNaN(r.SimRate) {
			continue
		}
		if simulated++; !r.Settled {
			rows = append(rows, t.Study.settlingRow(index, r))
		}
	}
	if rows == nil {
		return ""
	}
	return settling.Warning(len(rows), simulated, settling.StepsForAll(rows))
}
