package runner

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"pushsum/internal/study/slurm"
	"pushsum/internal/study/store"
	"pushsum/internal/study/sweep"
)

// The files of a job, in a folder of its own under jobsFolder.
const (
	jobsFolder = "slurm"
	jobFile    = "job.json"   // exists while Slurm may hold the job
	tasksFile  = "tasks.json" // what each task computes
	graphsFile = "graphs.gob" // the graphs that came from files
	rulesFile  = "rules.gob"  // the user's own rules, as they play on the graphs
	scriptFile = "job.sh"
)

// A job is one submission.
type job struct {
	slurm.Job
	dir store.Folder
}

// An assignment shares points out among a job's tasks.
type assignment struct {
	Study *sweep.Study `json:"study"`
	Tasks [][]span     `json:"tasks"`
}

// A span is the points from its first number up to, but without, its second.
type span [2]int

// extend adds a point that comes after all those in spans.
func extend(spans []span, index int) []span {
	if last := len(spans) - 1; last >= 0 && spans[last][1] == index {
		spans[last][1]++
		return spans
	}
	return append(spans, span{index, index + 1})
}

// assign gives each task neighbouring points, so that it needs few graphs.
func assign(s *sweep.Study, points []int, tasks int) assignment {
	a := assignment{s, make([][]span, min(tasks, len(points)))}
	for i, index := range points {
		task := i * len(a.Tasks) / len(points)
		a.Tasks[task] = extend(a.Tasks[task], index)
	}
	return a
}

func (a assignment) points(task int) (points []int) {
	if task < 0 || task >= len(a.Tasks) {
		return nil
	}
	for _, s := range a.Tasks[task] {
		for index := max(0, s[0]); index < min(s[1], a.Study.Plan.Points()); index++ {
			points = append(points, index)
		}
	}
	return points
}

// newJob lays out all that the tasks need. They run a copy of this program, as
// a notebook cell's is temporary, and read no file outside the study's folder.
func newJob(ctx context.Context, folder store.Folder, a assignment, options slurm.Options) (*job, error) {
	name := store.UniqueName()
	j := &job{slurm.NewJob(ctx, name, len(a.Tasks), options), store.Folder(folder.Path(jobsFolder, name))}
	dir := j.dir.Path()
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	err := errors.Join(
		carryProgram(j.dir),
		j.dir.Replace(graphsFile, a.Study.WriteGraphs),
		j.carryRules(ctx, a),
		writeJSON(j.dir, tasksFile, a),
		j.dir.ReplaceBytes(scriptFile, slurm.Script(dir, launch(slurm.Quote(dir)))),
		j.save())
	if err != nil {
		_ = os.RemoveAll(dir)
	}
	return j, err
}

func (j *job) carryRules(ctx context.Context, a assignment) error {
	if a.Study.Rules == nil {
		return nil
	}
	var points []int
	for task := range a.Tasks {
		points = append(points, a.points(task)...)
	}
	return j.dir.Replace(rulesFile, func(w io.Writer) error { return a.Study.WriteRules(ctx, w, points) })
}

func (j *job) save() error { return writeJSON(j.dir, jobFile, j.Job) }

func (j *job) assignment() (a assignment, err error) {
	if err = readJSON(j.dir, tasksFile, &a); err == nil && !a.Study.Valid() {
		err = fmt.Errorf("study: %s is damaged", j.dir.Path(tasksFile))
	}
	return a, err
}

// retire deletes the bulk of jobs that have ended. Their output stays.
func retire(jobs []sighting) {
	for _, j := range jobs {
		for _, name := range []string{jobFile, programFile, graphsFile, rulesFile, tasksFile} {
			_ = j.dir.Remove(name)
		}
		_ = os.RemoveAll(j.dir.Path(librariesFolder))
	}
}

// openJobs returns the jobs that were not yet seen to end.
func openJobs(folder store.Folder) (jobs []*job, err error) {
	entries, err := os.ReadDir(folder.Path(jobsFolder))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("study: %w", err)
	}
	for _, entry := range entries {
		j := &job{dir: store.Folder(folder.Path(jobsFolder, entry.Name()))}
		if !j.dir.Has(jobFile) {
			continue
		}
		// The folder's name alone finds the job, whatever became of its file.
		_ = readJSON(j.dir, jobFile, &j.Job)
		j.Name = slurm.JobName(entry.Name())
		// Release 0.1.0 recorded neither of these.
		if j.Owner == nil {
			j.Owner = ownerOf(j.dir.Path())
		}
		if j.Tasks == 0 {
			a, _ := j.assignment()
			j.Tasks = len(a.Tasks)
		}
		j.Tasks = min(j.Tasks, slurm.MaxTasks)
		jobs = append(jobs, j)
	}
	return jobs, nil
}

func writeJSON(dir store.Folder, name string, value any) error {
	return dir.Replace(name, func(w io.Writer) error { return json.NewEncoder(w).Encode(value) })
}

func readJSON(dir store.Folder, name string, value any) error {
	data, err := os.ReadFile(dir.Path(name))
	if err == nil {
		err = json.Unmarshal(data, value)
	}
	if err != nil {
		return fmt.Errorf("study: cannot read %s: %w", dir.Path(name), err)
	}
	return nil
}
