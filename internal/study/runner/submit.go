package runner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"pushsum/internal/base/printable"
	"pushsum/internal/model"
	"pushsum/internal/study/plan"
	"pushsum/internal/study/slurm"
	"pushsum/internal/study/store"
)

const defaultTasks = 16

// A submission is a study whose missing points are all in Slurm's queue.
type submission struct {
	folder  store.Folder
	ledger  *ledger
	jobs    []*job // those that hold its points
	missing int
}

// Submit queues the points that are neither finished nor queued. If no point is
// missing, it writes the results.
func Submit(ctx context.Context, p plan.Plan, o Options) (Outcome, error) {
	sub, err := submit(ctx, p, o)
	if err != nil {
		return Outcome{}, err
	}
	if sub.missing == 0 {
		return sub.merge(ctx, o)
	}
	outcome := sub.ledger.outcome(0)
	outcome.Missing = sub.missing
	return outcome, nil
}

func submit(ctx context.Context, p plan.Plan, o Options) (*submission, error) {
	options := *cmp.Or(o.Slurm, &slurm.Options{})
	if err := options.Check(); err != nil {
		return nil, fmt.Errorf("study: %w", err)
	}
	folder, err := folderAt(o.Dir)
	if err != nil {
		return nil, err
	}
	s, err := o.check(ctx, p)
	if err != nil {
		return nil, err
	}
	sub := &submission{folder: folder, ledger: newLedger(folder, s)}
	h, err := claim(ctx, folder, sub.ledger, o)
	if err != nil {
		return nil, err
	}
	defer h.unlock()
	if len(sub.ledger.missing()) == 0 {
		return sub, nil
	}
	if err := slurm.Available(); err != nil {
		return nil, fmt.Errorf("study: %w", err)
	}
	points, err := sub.unqueued(ctx, o)
	if err != nil || len(points) == 0 {
		return sub, err
	}
	return sub, sub.queue(ctx, assign(s, points, cmp.Or(options.Tasks, defaultTasks)), len(points), options, o)
}

// unqueued returns the missing points that no live task holds, and adopts the
// jobs that hold the others.
func (sub *submission) unqueued(ctx context.Context, o Options) ([]int, error) {
	jobs, err := surveyFolder(ctx, sub.folder)
	if err != nil {
		return nil, err
	}
	if ends := (survey{ended: jobs.ended}).badEnds(); ends != "" {
		o.note("earlier tasks ended%s", ends)
	}
	retire(jobs.ended)
	// After the queue, so that a task that ended in between is not repeated.
	l := sub.ledger
	if err := l.update(); err != nil {
		return nil, err
	}
	// Their points are submitted again, as waiting for them might never end.
	jobs.noteHidden(l, o)
	queued := map[int]bool{}
	for _, j := range jobs.live {
		a, err := j.assignment()
		if err != nil {
			return nil, err
		}
		before := len(queued)
		for _, task := range j.status.Live() {
			for _, index := range l.missingOf(a, task) {
				queued[index] = true
			}
		}
		if len(queued) > before {
			sub.jobs = append(sub.jobs, j.job)
			o.note("%v already holds %s", j.Job, printable.Count(len(queued)-before, "point"))
		}
	}
	missing := l.missing()
	sub.missing = len(missing)
	return slices.DeleteFunc(missing, func(index int) bool { return queued[index] }), nil
}

func (sub *submission) queue(ctx context.Context, a assignment, points int, options slurm.Options, o Options) error {
	j, err := newJob(ctx, sub.folder, a, options)
	if errors.Is(err, model.ErrUnrecorded) {
		return fmt.Errorf("study: Slurm's tasks get a rule as a list of all that it can do, and %w; run this study without Slurm", err)
	} else if err != nil {
		return diskError(sub.folder, err)
	}
	refused, err := j.Submit(ctx, j.dir.Path(scriptFile), j.dir.Path(), options)
	if refused {
		_ = os.RemoveAll(j.dir.Path())
		return fmt.Errorf("study: %w", err)
	}
	saved := j.save()
	if err != nil {
		return fmt.Errorf("study: %w; in case the job is queued after all, its files stay in %s", err, j.dir)
	}
	sub.jobs = append(sub.jobs, j)
	o.note("submitted %s as %v, in %s", printable.Count(points, "point"), j.Job, printable.Count(len(a.Tasks), "task"))
	if j.Unconfirmed {
		o.note("squeue does not show %v yet", j.Job)
	}
	return diskError(sub.folder, saved)
}
