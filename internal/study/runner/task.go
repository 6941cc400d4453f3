package runner

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"

	"pushsum/internal/base/printable"
	"pushsum/internal/base/version"
	"pushsum/internal/study/store"
	"pushsum/internal/study/sweep"
)

// taskFlag, as the first argument, turns any program that can submit a study
// into one of that study's tasks. Alone, it only shows that the program can start.
const taskFlag = "--pushsum-study-task"

// greetingEnd ends the only line that a sound task prints.
const greetingEnd = " to compute\n"

// TakeOverIfTask computes a task and exits, if the program was started as one.
//
// A package that can submit a study must call it from an init. The program may be
// a notebook cell, whose main is the user's own and must not run again on the cluster.
func TakeOverIfTask(parse sweep.Parsers) {
	if len(os.Args) == 2 && os.Args[1] == taskFlag {
		os.Exit(0)
	}
	if len(os.Args) != 4 || os.Args[1] != taskFlag {
		return
	}
	// Slurm may not confine a task, and the node's other cores are not its own.
	cpus, _ := strconv.Atoi(os.Getenv("SLURM_CPUS_ON_NODE"))
	runtime.GOMAXPROCS(max(1, cpus))
	if err := runTask(context.Background(), parse, store.Folder(os.Args[2]), os.Args[3]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}

func runTask(ctx context.Context, parse sweep.Parsers, dir store.Folder, number string) error {
	a, err := (&job{dir: dir}).assignment()
	if err != nil {
		return err
	}
	task, err := strconv.Atoi(number)
	if err != nil || task < 0 || task >= len(a.Tasks) {
		return fmt.Errorf("study: the job has tasks 0 to %d, got %q", len(a.Tasks)-1, number)
	}
	folder := store.Folder(dir.Path("..", ".."))
	label := fmt.Sprintf("%s-task-%d", filepath.Base(dir.Path()), task)

	// A requeued task goes on where it stopped.
	finished := map[store.Key]bool{}
	if err := folder.NewReader(label).Read(func(r store.Record) { finished[r.Key] = true }); err != nil {
		return fmt.Errorf("study: %w", err)
	}
	points := slices.DeleteFunc(a.points(task), func(index int) bool { return finished[a.Study.Key(index)] })
	fmt.Printf("pushsum %s, task %d: %d finished before, %s"+greetingEnd, version.Number, task, len(finished), printable.Count(len(points), "point"))

	if err := a.Study.RestoreRules(dir.Path(rulesFile), points); err != nil {
		return err
	}
	if err := a.Study.Reopen(ctx, parse, dir.Path(graphsFile), points); err != nil {
		return err
	}
	log := folder.NewLog(label, version.Number)
	return diskError(folder, computeAndKeep(ctx, a.Study, points, 0, log, func([]sweep.Finished) {}))
}
