package study

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/go-gota/gota/dataframe"

	"pushsum/internal/base/stop"
	"pushsum/internal/output/frame"
	"pushsum/internal/study/runner"
	"pushsum/internal/study/slurm"
)

// Settings say where and how a study runs. None of them changes a result.
type Settings struct {
	// Dir is a folder that keeps each point as it finishes, and results.csv at
	// the end. If it is empty, nothing is kept.
	Dir string
	// Slurm, unless nil, has a cluster compute the points. It needs a Dir that
	// the cluster shares.
	Slurm *Slurm

	Workers int             // the most cores to use on this machine; 0 means all
	Quiet   bool            // no progress bar, no remarks and no graph's notes
	Context context.Context // stops the study, also within a point; a Slurm job goes on
}

// Slurm holds the requests of a job array. The cluster's defaults apply to
// those left zero.
type Slurm struct {
	Partition, Account string
	Time, Memory       string   // for each task, in sbatch's notation: "2:00:00", "4G"
	Tasks              int      // how many tasks share the points: 16 by default, at most 1,000
	CPUs               int      // for each task
	Extra              []string // more options for sbatch, such as "--qos=long"
}

// Run computes the plan, or what its folder lacks of it, with at most one
// Settings. The frame has the columns
//
//	graph protocol n q_tilde q xi1 gap rate method     the bound, as in rate.Bound
//	best at_boundary convex                            if the plan has Best
//	sim_rate ci_low ci_high zeta settled               if it has Simulate
//	steps replicas seed columns burn_in                likewise
//	error
//	tolerance confidence steps_median …                those of sim.TimeTo, if it has a Target
//
// With both Simulate and Target, replicas are the rate's, and target_replicas the time's.
//
// A fault in the plan sets the frame's Err before any work starts. A point that
// fails later has its reason in the error column, and NaN for what it lacks.
func Run(p Plan, settings ...Settings) dataframe.DataFrame {
	if len(settings) > 1 {
		return frame.Fail(fmt.Errorf("study: Run takes at most one Settings, got %d", len(settings)))
	}
	var s Settings
	if len(settings) == 1 {
		s = settings[0]
	}
	if s.Context == nil {
		defer stop.Advise(s.afterInterrupt())()
	}
	return s.frame(runner.Run(s.context(), p.internal(), s.options()))
}

// Submit hands Slurm the points that are neither finished nor queued, and
// returns without waiting. Come back with Run, Collect or Cancel.
func Submit(p Plan, settings Settings) error {
	_, err := runner.Submit(settings.context(), p.internal(), settings.options())
	return err
}

// Collect returns the rows of the plan that last ran in a folder, and computes
// nothing. Points that are missing say so in the error column. If none is, it
// writes results.csv. Rows that only the folder's table knows are recovered
// from it, unless it was changed: then it is kept, and a remark says why.
func Collect(dir string) dataframe.DataFrame {
	s := Settings{Dir: dir}
	return s.frame(runner.Collect(s.context(), s.options(), nil))
}

// Cancel ends a folder's Slurm jobs. Finished points are kept. A job that may
// go on, such as another user's, is an error.
func Cancel(dir string) error {
	_, err := runner.Cancel(stop.Context(), runner.Options{Dir: dir})
	return err
}

func (s Settings) context() context.Context { return cmp.Or(s.Context, stop.Context()) }

// afterInterrupt tells the reader of a notebook how to go on.
func (s Settings) afterInterrupt() string {
	if s.Dir == "" {
		return "study: interrupted, and its points are lost; give study.Settings a Dir to keep them and resume"
	}
	dir, _ := filepath.Abs(s.Dir)
	if s.Slurm != nil {
		return fmt.Sprintf("study: interrupted, but a submitted job goes on; run this cell again to wait for it, or end it with study.Cancel(%q)", dir)
	}
	return fmt.Sprintf("study: interrupted; the finished points are kept in %s, so run this cell again to resume", dir)
}

func (s Settings) options() runner.Options {
	o := runner.Options{Parsers: parsers, Dir: s.Dir, Workers: s.Workers, Slurm: (*slurm.Options)(s.Slurm)}
	if !s.Quiet {
		o.Notes = os.Stderr
	}
	return o
}

func (s Settings) frame(outcome runner.Outcome, err error) dataframe.DataFrame {
	if err != nil {
		return frame.Fail(err)
	}
	if shortfall := outcome.Shortfall(); shortfall != nil && !s.Quiet {
		fmt.Fprintln(os.Stderr, shortfall)
	}
	for _, warning := range outcome.Warnings() {
		if !s.Quiet {
			fmt.Fprintln(os.Stderr, "study:", warning)
		}
	}
	return outcome.Frame()
}
