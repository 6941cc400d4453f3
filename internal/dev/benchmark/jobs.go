package main

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"time"

	"github.com/go-gota/gota/dataframe"

	"pushsum/pkg/graphs"
	"pushsum/pkg/protocol"
	"pushsum/pkg/rate"
	"pushsum/pkg/sim"
	"pushsum/pkg/study"
	"pushsum/pkg/tune"
)

const (
	s5    = "cayley:4,2,1,0,3/3,0,1,4,2"
	s6    = "cayley:4,0,2,1,5,3/2,3,5,4,0,1"
	s7    = "cayley:3,2,4,1,6,5,0/1,4,3,5,2,0,6"
	s8    = "cayley:5,4,0,6,3,1,7,2/3,6,1,2,5,0,7,4"
	torus = "torus:5x6x7"

	figureSide = 200 // values of ρ, and of q̃, in the paper's Figure 2
)

// do does the job in this process.
func (j job) do() (outcome, error) {
	switch j.Kind {
	case "lanczos":
		return j.lanczos()
	case "points":
		return j.points()
	case "watch":
		return j.watch()
	case "fates":
		return j.withFates()
	case "estimate", "estimated optimum":
		return j.estimate()
	case "gap", "gradient", "weights", "mixing":
		return measured(j.design)
	case "bare":
		return measured(j.bareSteps)
	}
	return measured(j.call)
}

// measured times a call, and counts what it allocates.
func measured(call func() (float64, error)) (outcome, error) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	start := time.Now()
	value, err := call()
	seconds := time.Since(start).Seconds()
	runtime.ReadMemStats(&after)
	return outcome{Rate: value, Seconds: seconds, Allocations: float64(after.Mallocs - before.Mallocs)}, err
}

// call builds the graph and makes the public call. The kinds that the baseline has bear its names.
func (j job) call() (float64, error) {
	g, p := graphs.Parse(j.Graph), protocol.Parse(j.Protocol)
	switch j.Kind {
	case "bound":
		return mean(rate.Bound(g, p, j.QTilde), "rate")
	case "tensor":
		return mean(rate.SecondMoment(g, p, j.QTilde), "rate")
	case "optimum":
		return mean(tune.Optimum(g, p), "gap")
	case "simulate":
		return j.simulate(g)
	case "time":
		target := sim.Target{Tolerance: tolerance, Values: ramp(g.N())}
		return mean(sim.TimeTo(g, p, j.QTilde, target, sim.Settings{Replicas: j.Replicas, Seed: 1, Quiet: true}), "steps_median")
	case "study":
		return mean(study.Run(study.Plan{
			Graphs: []string{j.Graph}, Protocols: study.Specs("bernoulli:{}", 0.1, 0.2, 0.3, 0.4), QTilde: study.Linear(0.1, 0.6, 6),
			Simulate: &study.Simulation{Steps: j.Steps, Replicas: j.Replicas}, Seed: 1,
		}, study.Settings{Quiet: true}), "sim_rate")
	case "sweep", "kept sweep":
		return j.sweep()
	case "figure":
		grid, total := study.Linear(1.0/figureSide, 1, figureSide), 0.0
		for _, rho := range grid {
			row, err := mean(rate.Bound(g, protocol.Bernoulli(rho), grid...), "rate")
			if err != nil {
				return 0, err
			}
			total += row
		}
		return total / figureSide, nil
	}
	return 0, fmt.Errorf("there is no job %q", j.Kind)
}

func (j job) simulate(g graphs.Graph) (float64, error) {
	return mean(sim.Rate(g, protocol.Parse(j.Protocol), j.QTilde, sim.Settings{Steps: j.Steps, Replicas: j.Replicas, Columns: j.Columns, Seed: 1, Quiet: true}), "zeta")
}

// sweep runs a study of bounds alone, with j.Steps values of ρ and of q̃.
func (j job) sweep() (value float64, err error) {
	settings := study.Settings{Quiet: true}
	if j.Kind == "kept sweep" {
		if settings.Dir, err = os.MkdirTemp("", "pushsum-benchmark-"); err != nil {
			return 0, err
		}
		defer func() { err = errors.Join(err, os.RemoveAll(settings.Dir)) }()
	}
	grid := study.Linear(1/float64(j.Steps), 1, j.Steps)
	return mean(study.Run(study.Plan{Graphs: []string{j.Graph}, Protocols: study.Specs("bernoulli:{}", grid...), QTilde: grid}, settings), "rate")
}

func mean(frame dataframe.DataFrame, column string) (float64, error) {
	if frame.Err != nil {
		return 0, frame.Err
	}
	return frame.Col(column).Mean(), nil
}

// points measures j.Steps points of a sweep, with the spectrum known.
func (j job) points() (outcome, error) {
	solver, err := rate.NewSolver(graphs.Parse(j.Graph), protocol.Parse(j.Protocol))
	if err != nil {
		return outcome{}, err
	}
	return measured(func() (last float64, err error) {
		for k := 1; k <= j.Steps && err == nil; k++ {
			var point rate.Point
			point, err = solver.At(float64(k) / float64(j.Steps))
			last = point.Rate
		}
		return last, err
	})
}
