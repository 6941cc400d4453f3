// Package runner carries a study out: in memory, in a folder that it can
// resume, or as a Slurm job array over that folder.
package runner

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"pushsum/internal/base/printable"
	"pushsum/internal/base/progress"
	"pushsum/internal/base/version"
	"pushsum/internal/study/plan"
	"pushsum/internal/study/slurm"
	"pushsum/internal/study/store"
	"pushsum/internal/study/sweep"
)

// Options say where and how a study runs. Only the parsers bear on a result.
type Options struct {
	Parsers sweep.Parsers

	Dir     string         // "" keeps nothing
	Workers int            // 0 means all cores
	Slurm   *slurm.Options // nil means this machine
	Notes   io.Writer      // for remarks; nil silences them and the progress bar
}

func (o Options) note(format string, values ...any) {
	if o.Notes != nil {
		_, _ = fmt.Fprintf(o.Notes, "study: "+format+"\n", values...)
	}
}

func (o Options) startBar(label string, points int) *progress.Bar {
	if o.Notes == nil {
		return nil
	}
	return progress.Start(fmt.Sprintf("%s, %s", label, printable.Count(points, "point")), int64(points))
}

// check opens the plan's graphs and protocols, and announces the graphs' notes.
func (o Options) check(ctx context.Context, p plan.Plan) (*sweep.Study, error) {
	s, err := sweep.Check(ctx, o.Parsers, p)
	if err == nil && o.Notes != nil {
		s.AnnounceNotes()
	}
	return s, err
}

// An Outcome is a study's table, and how it came about.
type Outcome struct {
	sweep.Table
	Computed int // points that were not there before
	Missing  int // points that are still not there
	Queued   int // Slurm tasks that have not ended

	badEnds string // as from survey.badEnds
}

// Run computes what is missing of the plan. A point that fails is no error:
// its row holds the reason.
func Run(ctx context.Context, p plan.Plan, o Options) (Outcome, error) {
	if o.Workers < 0 {
		return Outcome{}, fmt.Errorf("study: workers must be positive, or 0 for all cores, got %d", o.Workers)
	}
	if o.Slurm != nil {
		return runOnSlurm(ctx, p, o)
	}
	s, err := o.check(ctx, p)
	if err != nil {
		return Outcome{}, err
	}
	if o.Dir == "" {
		return runInMemory(ctx, s, o)
	}
	return runInFolder(ctx, s, o)
}

func runInMemory(ctx context.Context, s *sweep.Study, o Options) (Outcome, error) {
	points := make([]int, s.Plan.Points())
	for index := range points {
		points[index] = index
	}
	table := sweep.Table{Study: s, Results: make([]store.Result, len(points))}
	bar := o.startBar("study", len(points))
	defer bar.Done()
	err := s.Compute(ctx, points, o.Workers, func(group []sweep.Finished) error {
		for _, point := range group {
			table.Results[point.Index] = point.Result
		}
		bar.Add(int64(len(group)))
		return nil
	})
	return Outcome{Table: table, Computed: len(points)}, err
}

func runInFolder(ctx context.Context, s *sweep.Study, o Options) (Outcome, error) {
	folder, err := folderAt(o.Dir)
	if err != nil {
		return Outcome{}, err
	}
	l := newLedger(folder, s)
	h, err := claim(ctx, folder, l, o)
	if err != nil {
		return Outcome{}, err
	}
	defer h.unlock()
	points := l.missing()
	bar := o.startBar("study", len(points))
	err = computeAndKeep(ctx, s, points, o.Workers, folder.NewLog("local", version.Number), func(group []sweep.Finished) {
		for _, point := range group {
			l.enter(point.Index, point.Result, version.Number)
		}
		bar.Add(int64(len(group)))
	})
	bar.Done()
	if err != nil {
		return Outcome{}, diskError(folder, err)
	}
	return h.publish(len(points))
}

// computeAndKeep computes the points into a log, which it closes.
func computeAndKeep(ctx context.Context, s *sweep.Study, points []int, workers int, log *store.Log, kept func([]sweep.Finished)) error {
	err := s.Compute(ctx, points, workers, func(group []sweep.Finished) error {
		const usualLine = 256
		lines := make([]byte, 0, usualLine*len(group))
		for _, point := range group {
			lines = store.Encode(lines, s.Key(point.Index), point.Result)
		}
		err := log.Append(lines)
		if err == nil {
			kept(group)
		}
		return err
	})
	return cmp.Or(err, log.Close())
}
