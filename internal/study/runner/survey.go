package runner

import (
	"context"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"pushsum/internal/base/printable"
	"pushsum/internal/study/slurm"
	"pushsum/internal/study/store"
)

// A sighting is a job and what Slurm says of it.
type sighting struct {
	*job
	status slurm.Status
}

// A survey sorts jobs by what is known of them. Slurm does not show the hidden
// ones, which may go on all the same.
type survey struct{ live, hidden, ended []sighting }

// surveyFolder asks Slurm about the folder's jobs.
func surveyFolder(ctx context.Context, folder store.Folder) (survey, error) {
	jobs, err := openJobs(folder)
	if err != nil {
		return survey{}, err
	}
	return surveyJobs(ctx, jobs)
}

func surveyJobs(ctx context.Context, jobs []*job) (s survey, err error) {
	for _, j := range jobs {
		unconfirmed := j.Unconfirmed
		status, err := j.Status(ctx)
		if err != nil {
			return survey{}, fmt.Errorf("study: %w", err)
		}
		if unconfirmed && !j.Unconfirmed && j.dir.Has(jobFile) {
			_ = j.save() // if this fails, the job's files merely stay for longer
		}
		switch seen := (sighting{j, status}); {
		case status.Ended():
			s.ended = append(s.ended, seen)
		case status.Hidden != "":
			s.hidden = append(s.hidden, seen)
		default:
			s.live = append(s.live, seen)
		}
	}
	return s, nil
}

// queued counts the tasks that are known to be in the queue.
func (s survey) queued() (tasks int) {
	for _, j := range s.live {
		tasks += len(j.status.Live())
	}
	return tasks
}

// badEnds says how tasks ended badly, in brackets after a space, or returns "".
func (s survey) badEnds() string {
	counts, said := map[slurm.State]int{}, ""
	for _, j := range slices.Concat(s.ended, s.hidden, s.live) {
		for _, state := range j.status.States {
			if state.Ended() && state != "COMPLETED" {
				counts[state]++
			}
		}
		if said == "" {
			said = j.lastWords()
		}
	}
	var ends []string
	for _, state := range slices.Sorted(maps.Keys(counts)) {
		ends = append(ends, fmt.Sprintf("%d %s", counts[state], state))
	}
	if said != "" {
		ends = append(ends, said)
	}
	if len(ends) == 0 {
		return ""
	}
	return " (" + strings.Join(ends, ", ") + ")"
}

// lastWords quotes the first task that ended with a complaint. Slurm notes a
// time or memory limit in a task's output, which outlasts its own memory.
func (j sighting) lastWords() string {
	for task := range j.Tasks {
		state := j.status.States[task]
		if state == "COMPLETED" || state != "" && !state.Ended() {
			continue
		}
		output, err := os.ReadFile(slurm.OutputFile(j.dir.Path(), task))
		if err != nil && state == "FAILED" {
			return fmt.Sprintf("task %d left no output, as when the nodes cannot write to the folder at this path", task)
		}
		if complaint := firstComplaint(string(output)); complaint != "" {
			return fmt.Sprintf("task %d said %.500q", task, complaint)
		}
	}
	return ""
}

// firstComplaint returns the first line that follows a task's latest greeting.
func firstComplaint(output string) (complaint string) {
	for line := range strings.Lines(output) {
		if strings.HasSuffix(line, greetingEnd) {
			complaint = ""
		} else if complaint == "" {
			complaint = strings.TrimSpace(line)
		}
	}
	return complaint
}

func (j sighting) whyHidden() string {
	return fmt.Sprintf("cannot tell whether %v has ended, as %s", j.Job, j.status.Hidden)
}

// noteHidden tells of the hidden jobs that were given some of the ledger's missing points.
func (s survey) noteHidden(l *ledger, o Options) {
	for _, j := range s.hidden {
		if points := j.lacking(l); points > 0 {
			o.note("%s; it was given %s that the folder lacks, and its files stay in %s", j.whyHidden(), printable.Count(points, "point"), j.dir)
		}
	}
}

// lacking counts the job's points that the ledger misses.
func (j *job) lacking(l *ledger) (points int) {
	a, err := j.assignment()
	if err != nil {
		return 0 // without that file its tasks compute nothing
	}
	for task := range a.Tasks {
		points += len(l.missingOf(a, task))
	}
	return points
}
