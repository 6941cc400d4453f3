package experiment

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"

	"pushsum/internal/base/stop"
	"pushsum/internal/engine/settling"
)

// Settings are those of sim.Settings, which documents them and converts to them.
type Settings struct {
	Steps, Replicas, Seed, Columns, BurnIn, Every, Workers int
	Quiet                                                  bool
	Context                                                context.Context
}

const (
	maxSteps    = settling.MaxSteps
	maxReplicas = 1_000_000
	maxColumns  = 1024

	defaultColumnsCap = 32
	defaultRecords    = 1000
)

// The defaults that differ between jobs.
var (
	rateDefaults  = Settings{Steps: 20_000, Replicas: 8}
	curveDefaults = Settings{Steps: 1000, Replicas: 200}
)

// Check returns the error that Estimate would give for these settings on any graph.
func (s Settings) Check() error {
	for _, field := range []struct {
		name        string
		value, most int
	}{
		{"Steps", s.Steps, maxSteps}, {"Replicas", s.Replicas, maxReplicas}, {"Columns", s.Columns, maxColumns},
		{"BurnIn", s.BurnIn, cmp.Or(s.Steps, rateDefaults.Steps) - 1}, {"Every", s.Every, maxSteps}, {"Workers", s.Workers, maxReplicas},
	} {
		if field.value < 0 || field.value > field.most {
			return fmt.Errorf("sim: %s is %d; it must be from 0, which gives the default, to %d", field.name, field.value, field.most)
		}
	}
	return nil
}

// complete fills in the defaults for a graph of n vertices.
func (s Settings) complete(defaults Settings, n int) Settings {
	s.Steps = cmp.Or(s.Steps, defaults.Steps)
	s.Replicas = cmp.Or(s.Replicas, defaults.Replicas)
	s.Columns = cmp.Or(s.Columns, defaults.Columns, min(defaultColumnsCap, int(math.Sqrt(float64(n)))))
	s.BurnIn = cmp.Or(s.BurnIn, s.Steps/2)
	s.Workers = cmp.Or(s.Workers, runtime.GOMAXPROCS(0))
	if s.Context == nil {
		s.Context = stop.Context()
	}
	return s
}

// records returns the steps to report, each of which gives rowsEach results.
func (s Settings) records(rowsEach, mostRows int) ([]int, error) {
	const usualRows = 250_000
	wanted := max(1, min(defaultRecords, usualRows/rowsEach))
	every := cmp.Or(s.Every, (s.Steps+wanted-1)/wanted)
	count := (s.Steps+every-1)/every + 1
	if count > mostRows/rowsEach {
		return nil, fmt.Errorf("sim: %d steps with Every = %d give %.10g results, and the limit is %d; raise Every, or ask for less",
			s.Steps, every, float64(count)*float64(rowsEach), mostRows)
	}
	steps := make([]int, count)
	for i := range steps {
		steps[i] = min(i*every, s.Steps)
	}
	return steps, nil
}
