package sweep

import (
	"math"
	"slices"
	"strings"

	"pushsum/internal/engine/experiment"
	"pushsum/internal/model"
	"pushsum/internal/output/ending"
	"pushsum/internal/study/store"
)

// noteDynamics needs the protocols to be open.
func (s *Study) noteDynamics() {
	s.Schedules = slices.ContainsFunc(s.schemes(), func(p *model.Scheme) bool { return p.Scheduled })
	s.Drops = s.Plan.Target != nil && slices.ContainsFunc(s.schemes(), func(p *model.Scheme) bool { return p.Drops })
}

// dynamicColumns are empty in the rows of protocols that they do not apply to.
func (t Table) dynamicColumns() (columns []column) {
	add := func(name string, field func(*store.Result) *float64) {
		columns = append(columns, t.optionalColumn(name, field))
	}
	if t.Study.Drops {
		add("missed", func(r *store.Result) *float64 { return &r.Missed })
		for place, name := range experiment.BiasNames {
			add(name, func(r *store.Result) *float64 { return &r.Bias[place] })
		}
	}
	if t.Study.Schedules {
		add(ending.Column, func(r *store.Result) *float64 { return &r.ExactAfter })
	}
	return columns
}

// missed returns how many of a row's unfinished runs never could finish.
func missed(r store.Result) int {
	if math.IsNaN(r.Missed) {
		return 0
	}
	return int(r.Missed)
}

// isOnlySimulated reports whether a row has all that its protocol can give, which is no bound. That is no failure.
func (t Table) isOnlySimulated(r store.Result) bool {
	p := t.Study.Plan
	return strings.Contains(r.Failure, model.NoExactRate) && p.Simulates() && (p.Simulate == nil || r.Steps > 0) && (p.Target == nil || r.Time != nil && r.Time.Replicas > 0)
}
