package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
)

// jobVariable holds a job, as JSON, in the environment of the process that does it.
const jobVariable = "PUSHSUM_BENCHMARK_JOB"

// runs is how many times each side does a job. The best time counts.
const runs = 3

// A job is one timed call of pushsum.
type job struct {
	Kind, Graph, Protocol    string
	QTilde                   float64
	Steps, Replicas, Columns int
	Cores                    int // 0 means one
}

// An outcome is what a job found, and what that took. The baseline prints one too.
type outcome struct {
	Rate, Seconds         float64
	PlainSeconds          float64 // of a run that watches nothing, or whose messages all arrive
	LateSeconds           float64 // of one with a delay
	Allocations           float64
	QTilde, Low, High     float64 // of an estimate, whose gap is in Rate
	Lanczos               lanczosOutcome
	peakBytes, cpuSeconds float64 // of the whole process
}

// serveJob does the job in the environment and exits, if there is one.
func serveJob() {
	text, ok := os.LookupEnv(jobVariable)
	if !ok {
		return
	}
	var j job
	var result outcome
	err := json.Unmarshal([]byte(text), &j)
	if err == nil {
		result, err = j.do()
	}
	if err == nil {
		err = json.NewEncoder(os.Stdout).Encode(result)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}

// once does a job in a new process, where no cache is warm.
func (j job) once() (outcome, error) {
	program, err := os.Executable()
	if err != nil {
		return outcome{}, err
	}
	text, err := json.Marshal(j)
	if err != nil {
		return outcome{}, err
	}
	command := exec.Command(program)
	command.Env = append(os.Environ(), jobVariable+"="+string(text), fmt.Sprint("GOMAXPROCS=", max(1, j.Cores)))
	return readOutcome(command)
}

// best does jobs several times, in turns so that a busy spell hits them alike,
// and returns the quickest outcome of each.
func best(jobs ...job) ([]outcome, error) {
	quickest := make([]outcome, len(jobs))
	for run := range runs {
		for i, j := range jobs {
			result, err := j.once()
			if err != nil {
				return nil, err
			}
			if run == 0 || result.Seconds < quickest[i].Seconds {
				quickest[i] = result
			}
		}
	}
	return quickest, nil
}

// onOneAndTwoCores returns the best outcome on each, and fails unless their answers have the same bits.
func (j job) onOneAndTwoCores() (one, two outcome, err error) {
	onTwo := j
	onTwo.Cores = 2
	results, err := best(j, onTwo)
	if err != nil {
		return outcome{}, outcome{}, err
	}
	if one, two = results[0], results[1]; one.Rate != two.Rate || one.Low != two.Low || one.High != two.High {
		err = fmt.Errorf("%+v gives %+v on one core and %+v on two", j, one, two)
	}
	return one, two, err
}

func readOutcome(command *exec.Cmd) (result outcome, err error) {
	printed, err := output(command)
	if err != nil {
		return outcome{}, err
	}
	result.peakBytes = peakBytes(command.ProcessState)
	result.cpuSeconds = (command.ProcessState.UserTime() + command.ProcessState.SystemTime()).Seconds()
	err = json.Unmarshal(printed, &result)
	return result, err
}

// output runs a command, and quotes its complaints if it fails.
func output(command *exec.Cmd) ([]byte, error) {
	printed, err := command.Output()
	if failure, ok := err.(*exec.ExitError); ok {
		err = fmt.Errorf("%v: %w\n%s", command, err, bytes.TrimSpace(append(printed, failure.Stderr...)))
	}
	return printed, err
}
