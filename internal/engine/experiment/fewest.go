package experiment

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"pushsum/internal/model"
	"pushsum/internal/numeric/random"
)

const (
	timeResolution = 10  // thousandths of q̃
	resamples      = 400 // of the runs, to see what chance can do to a score
	// A run is cut off when it is this much longer than the best trial's longest.
	cutOff = 1.25
	// A run that has missed counts as this long, so that fewer of them make a better score.
	neverCounts = 1e30
)

// ErrOutOfReach begins the error of a search in which no q̃ is good enough.
var ErrOutOfReach = errors.New("sim: at no share do enough runs reach the tolerance")

// A Fewest is the q̃ that reaches a target soonest.
type Fewest struct {
	Choice
	// TimeAt measures any q̃ as TimeTo would, on runs that the search did not use.
	TimeAt func(qTilde float64) (Time, error)
	// TakesOne reports whether that may be 1.
	TakesOne bool
}

// FindFewest searches for the q̃ whose quantile is least in this unit.
func FindFewest(m *model.Model, unit Unit, target Target, settings Settings) (Fewest, error) {
	r, err := prepareRace(m, target, settings)
	if err != nil {
		return Fewest{}, err
	}
	if err := r.build(); err != nil {
		return Fewest{}, err
	}
	if err := r.start(); err != nil {
		return Fewest{}, err
	}
	s := &shareSearch{tried: map[int]trial{}, coarse: coarseGrid, resolution: timeResolution, worse: worseInResamples, amidTies: true}
	takesOne := m.CheckKeepsSome(r.Context) == nil
	if takesOne {
		s.coarse = append(slices.Clip(s.coarse), whole)
	}
	if err := r.searchTimes(s, unit); err != nil {
		return Fewest{}, err
	}
	return Fewest{s.choice(), r.time, takesOne}, nil
}

// searchTimes tries every q̃ on the same replicas.
func (r *race) searchTimes(s *shareSearch, unit Unit) error {
	defer r.showRuns("trying shares", maxEvaluations*r.Replicas).Done()
	at := ranksOf(r.target.Confidence, r.Replicas)
	// So many unfinished runs hide the quantile.
	h := heat{first: -r.Replicas, budget: r.Steps, patience: r.Replicas - at.value, among: r.Replicas, missesCount: true}
	least := math.Inf(1)
	for next := s.next(); next != 0 && len(s.tried) < maxEvaluations; next = s.next() {
		h.qTilde = float64(next) / whole
		finishes, err := r.run(h)
		if errors.Is(err, errGivenUp) {
			s.tried[next] = trial{math.Inf(1), slices.Repeat([]float64{math.Inf(1)}, resamples)}
		} else if err != nil {
			return err
		} else if s.tried[next] = r.judge(finishes, unit, at); s.tried[next].score < least {
			least, h.budget = s.tried[next].score, min(r.Steps, 1+int(cutOff*float64(longest(finishes))))
		}
		if len(s.tried) == len(s.coarse) && math.IsInf(least, 1) {
			advice := "raise Steps"
			if r.sampler.Leaks {
				advice = "dropped mass moves the value that the vertices agree on, so raise Tolerance above the error that sim.Bias shows"
			}
			return fmt.Errorf("%w %v within %d steps; %s", ErrOutOfReach, r.target.Tolerance, r.Steps, advice)
		}
	}
	r.runs.Add(int64(maxEvaluations-len(s.tried)) * int64(r.Replicas))
	return nil
}

// judge scores runs by the mean of those in the quantile's interval, which is steadier than the
// quantile, and tells apart shares that tie in whole steps. The samples are the scores of
// resamples (Efron's bootstrap), which pick the same replicas for every share.
func (r *race) judge(finishes []finish, unit Unit, at ranks) trial {
	order := make([]int, len(finishes))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(unit.of(finishes[a]), unit.of(finishes[b])) })
	copies := slices.Repeat([]int{1}, len(finishes))
	score := func() (sum float64) {
		rank := 0
		for _, i := range order {
			if inside := min(rank+copies[i], at.high+1) - max(rank, at.low); inside > 0 {
				sum += float64(inside) * min(unit.of(finishes[i]), neverCounts)
			}
			rank += copies[i]
		}
		return sum / float64(at.high+1-at.low)
	}
	t, source := trial{score: score()}, random.New("resamples", r.Seed, 0)
	for range resamples {
		clear(copies)
		for range copies {
			copies[source.Below(int32(len(copies)))]++
		}
		t.samples = append(t.samples, score())
	}
	return t
}

func worseInResamples(scores, best []float64) bool {
	notWorse := 0
	for i, score := range scores {
		if score <= best[i] {
			notWorse++
		}
	}
	return float64(notWorse) < eachTail*resamples
}
