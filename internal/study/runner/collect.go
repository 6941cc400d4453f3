package runner

import (
	"context"
	"fmt"

	"pushsum/internal/base/printable"
	"pushsum/internal/study/plan"
	"pushsum/internal/study/sweep"
)

// merge writes the table of what is there now.
func (sub *submission) merge(ctx context.Context, o Options) (Outcome, error) {
	h, err := claim(ctx, sub.folder, sub.ledger, o)
	if err != nil {
		return Outcome{}, err
	}
	defer h.unlock()
	return sub.mergeLocked(ctx, h)
}

func (sub *submission) mergeLocked(ctx context.Context, h *home) (Outcome, error) {
	// A folder that was copied off the cluster has no Slurm to ask.
	jobs, _ := surveyFolder(ctx, sub.folder)
	if err := sub.ledger.update(); err != nil {
		return Outcome{}, err
	}
	outcome, err := h.publish(max(0, sub.missing-len(sub.ledger.missing())))
	if err != nil {
		return Outcome{}, err
	}
	outcome.Queued = jobs.queued()
	// Until then the ended jobs explain what is missing.
	if outcome.Missing == 0 {
		retire(jobs.ended)
	} else {
		outcome.badEnds = jobs.badEnds()
		jobs.noteHidden(sub.ledger, h.options)
	}
	return outcome, nil
}

// Collect writes the table of a plan, or if that is nil of the folder's latest
// plan, from the points that are there. It computes nothing and waits for no job.
func Collect(ctx context.Context, o Options, p *plan.Plan) (Outcome, error) {
	folder, _, err := existing(o.Dir)
	if err != nil {
		return Outcome{}, err
	}
	sub := submission{folder: folder}
	if p != nil {
		s, err := sweep.Check(ctx, o.Parsers, *p)
		if err != nil {
			return Outcome{}, err
		}
		sub.ledger = newLedger(folder, s)
		return sub.merge(ctx, o)
	}
	unlock, err := lock(ctx, folder, o)
	if err != nil {
		return Outcome{}, err
	}
	defer unlock()
	_, s, err := existing(o.Dir) // the run that held the lock may have changed the plan
	if err != nil {
		return Outcome{}, err
	}
	if err := s.CheckFiles(ctx, o.Parsers); err != nil {
		return Outcome{}, err
	}
	sub.ledger = newLedger(folder, s)
	h := &home{folder: folder, ledger: sub.ledger, options: o}
	if err := h.moveIn(); err != nil {
		return Outcome{}, err
	}
	return sub.mergeLocked(ctx, h)
}

// Shortfall says why an outcome is not a complete success, or returns nil.
func (o Outcome) Shortfall() error {
	failures, first := o.Failures()
	points := printable.Count(len(o.Results), "point")
	switch {
	case o.Missing > 0 && o.Queued > 0:
		return fmt.Errorf("study: %d of %s missing, with %s still in Slurm's queue: collect again later", o.Missing, points, printable.Count(o.Queued, "task"))
	case o.Missing > 0 && o.badEnds != "":
		return fmt.Errorf("study: %d of %s missing after Slurm's tasks ended%s: run the plan again to compute only those", o.Missing, points, o.badEnds)
	case o.Missing > 0:
		return fmt.Errorf("study: %d of %s missing: run the plan again to compute only those", o.Missing, points)
	case failures > 0:
		return fmt.Errorf("study: %d of %s failed, each with its reason in the error column; the first: %s", failures, points, first)
	}
	return nil
}
