package engine

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"pushsum/internal/dev/testkit"
)

// logTolerance bounds the relative error of a norm, however small the norm is.
const logTolerance = 1e-8

func runReplica(t *testing.T, j Job, columns int, observers ...Observer) {
	t.Helper()
	if err := j.Replica(0, columns, observers...); err != nil {
		t.Fatal(err)
	}
}

func TestReplicaMatchesExactArithmetic(t *testing.T) {
	const columns = 2
	for _, c := range hardCases {
		t.Run(c.graph+"/"+c.protocol, func(t *testing.T) {
			j := newJob(t, c.graph, c.protocol, c.qTilde)
			start := make([]float64, j.Sampler.N*columns)
			j.randomColumns(0, columns)(start, columns)
			var squaredErrors, squaredX []float64 // as logarithms
			for m := range columns {
				var values []float64
				for v := range j.Sampler.N {
					values = append(values, start[v*columns+m])
				}
				testkit.Near(t, "sum of a column", floats.Sum(values), 0, 1e-14)
				testkit.Near(t, "norm of a column", floats.Norm(values, 2), 1, 1e-14)
				errors, weights := runExactly(j, values, c.steps).logErrors()
				for v := range errors {
					squaredErrors, squaredX = append(squaredErrors, 2*errors[v]), append(squaredX, 2*(errors[v]+weights[v]))
				}
			}
			alone, norms, errorNorms := Norms(c.steps/2, c.steps), Norms(c.steps/2, c.steps), ErrorNorms(c.steps/16, c.steps)
			runReplica(t, j, columns, alone)
			runReplica(t, j, columns, norms, errorNorms)
			testkit.Near(t, "log ‖x‖ alone", alone.Logs[1], floats.LogSumExp(squaredX)/2, logTolerance)
			testkit.Near(t, "log ‖x‖", norms.Logs[1], floats.LogSumExp(squaredX)/2, logTolerance)
			testkit.Near(t, "log ‖x/w‖", errorNorms.Logs[1], floats.LogSumExp(squaredErrors)/2, logTolerance)
		})
	}
}

func TestGlimpsesSeeTheNormAndChangeNothing(t *testing.T) {
	for _, c := range hardCases {
		j := newJob(t, c.graph, c.protocol, c.qTilde)
		steps := []int{0, 1, c.steps / 3, c.steps - 1, c.steps}
		alone, watched, glimpses, norms := Norms(c.steps), Norms(c.steps), Glimpses(steps...), Norms(steps...)
		runReplica(t, j, 2, alone, ErrorNorms(c.steps))
		runReplica(t, j, 2, glimpses, watched, ErrorNorms(c.steps))
		runReplica(t, j, 2, norms, ErrorNorms(c.steps))
		testkit.Near(t, c.graph+", the last norm", watched.Logs[0], alone.Logs[0], 0)
		for i, want := range norms.Logs {
			testkit.Near(t, c.graph+", a glimpse", glimpses.Logs[i], want, logTolerance)
		}
	}
}

// A large state is prefetched, and a careful one is not.
func TestPlainAndCarefulStatesAgree(t *testing.T) {
	const columns = 30
	j := newJob(t, "hypercube:13", "subset:3+loss:0.1", 0.6)
	fill := j.randomColumns(0, columns)
	var norms, errorNorms []float64
	for _, s := range []state{newPlain(j.Sampler, j.QTilde, columns, fill), newCareful(j.Sampler, j.QTilde, columns, fill)} {
		norm, errorNorm := Norms(30_001), ErrorNorms(30_001)
		if err := j.start(s, 0, false).observe(norm, errorNorm); err != nil {
			t.Fatal(err)
		}
		norms, errorNorms = append(norms, norm.Logs...), append(errorNorms, errorNorm.Logs...)
	}
	testkit.Near(t, "log ‖x‖", norms[0], norms[1], 1e-11)
	testkit.Near(t, "log ‖x/w‖", errorNorms[0], errorNorms[1], 1e-11)
}

func TestUnderflowIsNoticed(t *testing.T) {
	j := newJob(t, "star:100", "sync", 0.999)
	r := j.start(newPlain(j.Sampler, j.QTilde, 1, j.randomColumns(0, 1)), 0, false)
	if err := r.observe(ErrorNorms(500)); err != errUnderflow {
		t.Errorf("got %v, want %v", err, errUnderflow)
	}
	if math.IsNaN(r.norm.Log()) {
		t.Error("the norm is NaN")
	}
}

// Near q̃ = 1 on a tiny graph, two estimates can agree in more digits than a float
// has while a third is far off, and their difference later becomes the whole error.
// These are the accuracies that docs/simulating.md states for that.
func TestAccuracyOfTheRateNearOne(t *testing.T) {
	for qTilde, tolerance := range map[float64]float64{0.99: 1e-9, 0.999: 1e-6, 0.9999: 1e-3, 0.999999: 0.05} {
		for seed := range 20 {
			j := newJob(t, "complete:3", "sync", qTilde)
			j.Seed = seed
			values := make([]float64, 3)
			j.randomColumns(0, 1)(values, 1)
			norms := Norms(250)
			runReplica(t, j, 1, norms)
			errors, weights := runExactly(j, values, 250).logErrors()
			floats.Add(errors, weights)
			floats.Scale(2, errors)
			testkit.Close(t, "log ‖x‖", norms.Logs[0], floats.LogSumExp(errors)/2, tolerance)
		}
	}
}
