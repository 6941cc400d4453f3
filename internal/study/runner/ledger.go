package runner

import (
	"fmt"

	"pushsum/internal/base/version"
	"pushsum/internal/study/store"
	"pushsum/internal/study/sweep"
)

// A standing says how far a point has come. A later record replaces an earlier
// one only if it stands higher, so no point counts twice.
type standing byte

const (
	absent       standing = iota
	failedBefore          // under another release, so it is worth another try
	failed                // it would fail again in the same way
	succeeded
)

// A ledger matches the records in a folder to the points of a study.
type ledger struct {
	sweep.Table
	standings []standing
	toolkits  []string // the release that computed each result
	indices   map[store.Key]int
	reader    *store.Reader
}

// newLedger returns a ledger that has read nothing yet.
func newLedger(folder store.Folder, s *sweep.Study) *ledger {
	points := s.Plan.Points()
	l := &ledger{
		Table:     sweep.Table{Study: s, Results: make([]store.Result, points)},
		standings: make([]standing, points),
		toolkits:  make([]string, points),
		indices:   make(map[store.Key]int, points),
		reader:    folder.NewReader(""),
	}
	for index := range points {
		l.indices[s.Key(index)] = index
	}
	return l
}

// update takes in the records that were written since the last call.
func (l *ledger) update() error {
	err := l.reader.Read(func(record store.Record) {
		if index, wanted := l.indices[record.Key]; wanted {
			l.enter(index, record.Result, record.Toolkit)
		}
	})
	if err != nil {
		return fmt.Errorf("study: cannot read the finished points: %w", err)
	}
	return nil
}

// enter may be called for different points at once.
func (l *ledger) enter(index int, result store.Result, toolkit string) {
	reached := succeeded
	if result.Failure != "" {
		if reached = failed; toolkit != version.Number {
			reached = failedBefore
		}
	}
	if reached > l.standings[index] {
		l.standings[index], l.Results[index], l.toolkits[index] = reached, l.Study.Migrated(index, result, toolkit), toolkit
	}
}

// missing returns the points that are still to be computed.
func (l *ledger) missing() (points []int) {
	for index, reached := range l.standings {
		if reached < failed {
			points = append(points, index)
		}
	}
	return points
}

// missingOf returns the points that are still to be computed among those of a
// task, whose study may have another plan.
func (l *ledger) missingOf(a assignment, task int) (points []int) {
	for _, point := range a.points(task) {
		if index, wanted := l.indices[a.Study.Key(point)]; wanted && l.standings[index] < failed {
			points = append(points, index)
		}
	}
	return points
}

// outcome returns the table so far, of which computed points are new.
func (l *ledger) outcome(computed int) Outcome {
	outcome := Outcome{Table: l.Table, Computed: computed}
	for index, reached := range l.standings {
		if reached == absent {
			outcome.Missing++
			l.Results[index] = l.Study.Pending(index)
		}
	}
	return outcome
}
