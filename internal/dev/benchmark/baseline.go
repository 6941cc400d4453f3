package main

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"pushsum/pkg/graphs"
)

const (
	exact = 1e-9
	// The two simulations draw different steps, and one run's ζ varies by about 0.3%.
	statistical = 0.03
	// The median time of 200 runs varies by about 0.1%.
	medians = 0.01
)

// A contest is a job that both sides do.
type contest struct {
	name      string
	job       job
	target    float64 // for the baseline's time over ours
	tolerance float64 // for the relative difference of the answers
}

func bernoulli(kind, graph string, rho float64) job {
	j := job{Kind: kind, Graph: graph, Protocol: fmt.Sprint("bernoulli:", rho), QTilde: 0.1}
	if kind == "simulate" {
		j.Steps, j.Replicas = 20000, 1
	}
	return j
}

var contests = []contest{
	{"Bound on S₅ (120 vertices)", bernoulli("bound", s5, 0.01), 2, exact},
	{"Bound on S₆ (720)", bernoulli("bound", s6, 0.01), 30, exact},
	{"Bound on S₇ (5,040)", bernoulli("bound", s7, 0.01), 500, exact},
	{"η₂ on the 5×6×7 torus", bernoulli("tensor", torus, 0.01), 3, exact},
	{"η₂ on S₆", bernoulli("tensor", s6, 0.01), 3, exact},
	{"One replica on S₆, ρ = 0.01", bernoulli("simulate", s6, 0.01), 5, statistical},
	{"One replica on S₆, ρ = 0.5", bernoulli("simulate", s6, 0.5), 2, statistical},
	{"`TimeTo` on 1,000 vertices, `sync`", timeTo("sync", 200), 3, medians},
	{"`TimeTo` on 1,000 vertices, `async`", timeTo("async", 200), 3, medians},
}

func (b *bench) againstBaseline() (table, error) { return b.hold(contests...) }

func (b *bench) hold(contests ...contest) (table, error) {
	t := table{{"Job", "Baseline", "pushsum", "Ratio", "Target", "Met", "Answers differ by"}}
	for _, c := range contests {
		b.say("%s", c.name)
		theirs, err := b.baseline(c.job)
		if err != nil {
			return nil, err
		}
		ours, err := best(c.job)
		if err != nil {
			return nil, err
		}
		row, err := c.judge(theirs, ours[0])
		if err != nil {
			return nil, err
		}
		t.add(row...)
	}
	return t, nil
}

func (c contest) judge(theirs, ours outcome) ([]string, error) {
	difference, ratio := math.Abs(ours.Rate/theirs.Rate-1), theirs.Seconds/ours.Seconds
	if !(difference <= c.tolerance) {
		return nil, fmt.Errorf("%s: the baseline's answer is %v and ours is %v; they must agree to %v", c.name, theirs.Rate, ours.Rate, c.tolerance)
	}
	return []string{
		c.name, duration(theirs.Seconds), duration(ours.Seconds), figure(ratio), figure(c.target), met(ratio >= c.target), fmt.Sprintf("%.1g", difference),
	}, nil
}

// baseline has baseline.py do a job on our graph's edges.
func (b *bench) baseline(j job) (outcome, error) {
	edges := filepath.Join(b.scratch, "graph.edges")
	if err := graphs.Write(edges, graphs.Parse(j.Graph)); err != nil {
		return outcome{}, err
	}
	return b.script("baseline.py", j.Kind, edges, strings.TrimPrefix(j.Protocol, "bernoulli:"), fmt.Sprint(j.QTilde), fmt.Sprint(cmp.Or(j.Steps, j.Replicas)))
}

// script runs one of the baseline's scripts with its best BLAS settings.
func (b *bench) script(name string, arguments ...string) (quickest outcome, err error) {
	if err := b.install(); err != nil {
		return outcome{}, err
	}
	for i, environment := range blasSettings(os.Environ()) {
		command := exec.Command(b.python, append([]string{"-I", filepath.Join(b.scratch, name)}, arguments...)...)
		command.Env = environment
		result, err := readOutcome(command)
		if err != nil {
			return outcome{}, err
		}
		if i == 0 || result.Seconds < quickest.Seconds {
			quickest = result
		}
	}
	return quickest, nil
}
