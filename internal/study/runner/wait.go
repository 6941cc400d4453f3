package runner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"pushsum/internal/base/printable"
	"pushsum/internal/study/plan"
)

// Slurm's controller serves a whole cluster, so it is asked less and less often.
const (
	firstPause   = 200 * time.Millisecond
	longestLook  = 2 * time.Second  // between looks at the folder
	longestAsk   = 30 * time.Second // between questions to Slurm
	endingTime   = 10 * time.Second // for tasks to leave the queue once their work is over
	sharingDelay = 2 * time.Second  // for a network file system to show the last records
	mostSilence  = 10 * time.Minute // from a controller that does not answer, or does not show the job
)

func runOnSlurm(ctx context.Context, p plan.Plan, o Options) (Outcome, error) {
	sub, err := submit(ctx, p, o)
	if err != nil {
		return Outcome{}, err
	}
	var ends string
	if sub.missing > 0 {
		if ends, err = sub.wait(ctx, o); err != nil {
			return Outcome{}, fmt.Errorf("study: stopped waiting (%w), but the Slurm job may go on: run again, collect later, or cancel it", err)
		}
	}
	outcome, err := sub.merge(ctx, o)
	if err == nil && outcome.Missing > 0 {
		err = fmt.Errorf("study: Slurm's tasks ended%s with %d of %s missing: run again to submit only those; the tasks' output is in %s",
			cmp.Or(ends, outcome.badEnds), outcome.Missing, printable.Count(len(outcome.Results), "point"), sub.folder.Path(jobsFolder))
	}
	return outcome, err
}

// wait returns when every point is there or no task is left, with the ways in
// which tasks ended badly. Only the folder says whether the work was done.
func (sub *submission) wait(ctx context.Context, o Options) (ends string, err error) {
	bar := o.startBar("study on Slurm", sub.missing)
	defer bar.Done()
	start, left, over := time.Now(), sub.missing, false
	nextAsk, answered := start, start
	for {
		if err := sub.ledger.update(); err != nil {
			return "", err
		}
		now := len(sub.ledger.missing())
		if bar.Add(int64(left - now)); now < left {
			answered = time.Now() // new points are a sign of life too
		}
		if left = now; left == 0 {
			awaitEnd(ctx, sub.jobs) // only so that merge can tidy up
			return "", nil
		}
		if over {
			return ends, nil
		}
		backOff := max(firstPause, time.Since(start)/10)
		pause := min(backOff, longestLook)
		if !time.Now().Before(nextAsk) {
			jobs, err := surveyJobs(ctx, sub.jobs)
			if len(jobs.live) == 0 && len(jobs.hidden) > 0 {
				err = errors.New(jobs.hidden[0].whyHidden())
			}
			if err == nil {
				if answered, over = time.Now(), len(jobs.live) == 0; over {
					ends = jobs.badEnds()
				}
			} else if time.Since(answered) > mostSilence {
				return "", err
			}
			nextAsk = time.Now().Add(min(2*backOff, longestAsk))
		}
		if over {
			if err := sub.ledger.update(); err != nil || len(sub.ledger.missing()) == 0 {
				continue
			}
			pause = sharingDelay
		}
		if err := sleep(ctx, pause); err != nil {
			return "", err
		}
	}
}

// awaitEnd gives the jobs' tasks a short while to leave the queue, and returns Slurm's last answer.
func awaitEnd(ctx context.Context, jobs []*job) (last survey) {
	ctx, stop := context.WithTimeout(ctx, endingTime)
	defer stop()
	for pause := firstPause; ; pause *= 2 {
		if now, err := surveyJobs(ctx, jobs); err == nil {
			if last = now; len(now.live) == 0 {
				return last
			}
		}
		if sleep(ctx, pause) != nil {
			return last
		}
	}
}

func sleep(ctx context.Context, pause time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(pause):
		return nil
	}
}
