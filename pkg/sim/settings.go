package sim

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"

	"pushsum/internal/engine/settling"
)

// Settings control a simulation. A field that is left at zero takes its default.
type Settings struct {
	// Steps is the length of a run, at most 10¹². The default is 1,000 for a
	// trajectory or a mean-square curve. For a rate it is 20,000, and then four times
	// as many, again and again, until the rate has settled or a replica's work would
	// pass 2·10⁹. A step's work is (1 + its mean number of messages)·(Columns + 24).
	Steps int
	// Replicas is the number of independent runs, at most 10⁶. The default is 8
	// for a rate and 200 for a mean-square curve. A trajectory is one run.
	Replicas int
	// Seed fixes all random choices. Any integer will do, 0 included.
	Seed int
	// Columns is the paper's M, the number of random initial vectors that a run
	// follows at once, at most 1,024. The default is ⌊√N⌋, but no more than 32.
	Columns int
	// BurnIn is the number of first steps that a rate leaves out. It is less than
	// Steps, and the default is half of them.
	BurnIn int
	// Every is the number of steps between those that a trajectory or a curve
	// reports, which include step 0 and the last. The default is 1 up to 1,000
	// steps, and then whatever keeps to about 1,000 of them.
	Every int
	// Workers is the most replicas to run at once. The default is one for each
	// core. It never changes a result.
	Workers int
	// Quiet hides the progress bar of a run that takes over a second.
	Quiet bool
	// Context, if set, stops the simulation with an error when it ends.
	Context context.Context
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

// Check returns the error that [Rate] would give for these settings on any graph.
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
		s.Context = context.Background()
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
