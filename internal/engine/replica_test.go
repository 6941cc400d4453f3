package engine

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"pushsum/internal/dev/testkit"
)

// logTolerance bounds the relative error of a norm, however small the norm is.
const logTolerance = 1e-8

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
			for _, finalError := range []bool{false, true} {
				answer, err := j.Replica(0, Query{Columns: columns, Steps: []int{c.steps / 2, c.steps}, FinalError: finalError})
				if err != nil {
					t.Fatal(err)
				}
				testkit.Near(t, "log ‖x‖", answer.Norms[1], floats.LogSumExp(squaredX)/2, logTolerance)
				if finalError {
					testkit.Near(t, "log ‖x/w‖", answer.FinalError, floats.LogSumExp(squaredErrors)/2, logTolerance)
				}
			}
		})
	}
}

func TestGlimpsesSeeTheNormAndChangeNothing(t *testing.T) {
	for _, c := range hardCases {
		j := newJob(t, c.graph, c.protocol, c.qTilde)
		answer := func(query Query) Answer {
			query.Columns, query.FinalError = 2, true
			answer, err := j.Replica(0, query)
			if err != nil {
				t.Fatal(err)
			}
			return answer
		}
		steps := []int{0, 1, c.steps / 3, c.steps - 1, c.steps}
		alone, watched := answer(Query{Steps: steps[4:]}), answer(Query{Steps: steps[4:], Glimpses: steps})
		testkit.Near(t, c.graph+", the last norm", watched.Norms[0], alone.Norms[0], 0)
		for i, want := range answer(Query{Steps: steps}).Norms {
			testkit.Near(t, c.graph+", a glimpse", watched.Glimpses[i], want, logTolerance)
		}
	}
}

// A large state is prefetched, and a careful one is not.
func TestPlainAndCarefulStatesAgree(t *testing.T) {
	const columns = 30
	j := newJob(t, "hypercube:13", "subset:3+loss:0.1", 0.6)
	fill, query := j.randomColumns(0, columns), Query{Columns: columns, Steps: []int{30_001}, FinalError: true}
	var answers []Answer
	for _, s := range []state{newPlain(j.Sampler, j.QTilde, columns, fill), newCareful(j.Sampler, j.QTilde, columns, fill)} {
		answer, err := j.start(s, 0, false).answer(query)
		if err != nil {
			t.Fatal(err)
		}
		answers = append(answers, answer)
	}
	testkit.Near(t, "log ‖x‖", answers[0].Norms[0], answers[1].Norms[0], 1e-11)
	testkit.Near(t, "log ‖x/w‖", answers[0].FinalError, answers[1].FinalError, 1e-11)
}

func TestUnderflowIsNoticed(t *testing.T) {
	j := newJob(t, "star:100", "sync", 0.999)
	r := j.start(newPlain(j.Sampler, j.QTilde, 1, j.randomColumns(0, 1)), 0, false)
	if _, err := r.answer(Query{Columns: 1, Steps: []int{500}, FinalError: true}); err != errUnderflow {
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
			answer, err := j.Replica(0, Query{Columns: 1, Steps: []int{250}})
			if err != nil {
				t.Fatal(err)
			}
			errors, weights := runExactly(j, values, 250).logErrors()
			floats.Add(errors, weights)
			floats.Scale(2, errors)
			testkit.Close(t, "log ‖x‖", answer.Norms[0], floats.LogSumExp(errors)/2, tolerance)
		}
	}
}
