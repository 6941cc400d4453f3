// Package slurm submits, watches and cancels job arrays through Slurm's own
// commands. Options reach them as arguments, never through a shell.
package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// MaxTasks is the largest array that Slurm accepts by default.
const MaxTasks = 1000

// Options are the user's requests. Slurm's defaults apply to those left zero.
type Options struct {
	Partition, Account, Time, Memory string
	Tasks, CPUs                      int
	Extra                            []string
}

// Check reports options that cannot be passed on.
func (o Options) Check() error {
	if o.Tasks < 0 || o.Tasks > MaxTasks {
		return fmt.Errorf("a Slurm array has 1 to %d tasks, got %d", MaxTasks, o.Tasks)
	}
	if o.CPUs < 0 {
		return fmt.Errorf("a Slurm task needs at least 1 CPU, got %d", o.CPUs)
	}
	reserved := []string{"--array", "--job-name", "--chdir", "--output", "--wrap", "--wait", "--test-only"}
	for _, option := range o.Extra {
		name, _, _ := strings.Cut(option, "=")
		if !strings.HasPrefix(name, "--") || name == "--" || strings.ContainsFunc(name, unicode.IsSpace) {
			return fmt.Errorf("an sbatch option must look like --name or --name=value, got %q", option)
		}
		if slices.Contains(reserved, name) {
			return fmt.Errorf("a study cannot pass %s on to sbatch, as it arranges its own job", name)
		}
	}
	return nil
}

func (o Options) arguments() []string {
	arguments := slices.Clone(o.Extra)
	for _, option := range [][2]string{
		{"--partition", o.Partition}, {"--account", o.Account}, {"--time", o.Time}, {"--mem", o.Memory},
	} {
		if option[1] != "" {
			arguments = append(arguments, option[0]+"="+option[1])
		}
	}
	if o.CPUs > 0 {
		arguments = append(arguments, "--cpus-per-task="+strconv.Itoa(o.CPUs))
	}
	return arguments
}

// A Job is a job array. It is always found by its unique name: Slurm reuses
// ids, and a crash can come before the id is known.
type Job struct {
	Name    string `json:"name"`
	ID      string `json:"id,omitempty"`
	Cluster string `json:"cluster,omitempty"`
}

// Available reports whether this machine has Slurm's commands.
func Available() error {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return errors.New("sbatch is not on the PATH: run this on a login node of a Slurm cluster")
	}
	return nil
}

// Script returns a batch script that runs the command, with the task's number
// as its last argument. Every word stays text.
func Script(command ...string) []byte {
	script := "#!/bin/sh\nexec"
	for _, word := range command {
		script += " '" + strings.ReplaceAll(word, "'", `'\''`) + "'"
	}
	return []byte(script + ` "$SLURM_ARRAY_TASK_ID"` + "\n")
}

// Submit queues the script as tasks 0 to tasks−1, which run in dir and write
// their output there.
func (j *Job) Submit(ctx context.Context, script, dir string, tasks int, options Options) error {
	out, err := run(ctx, "sbatch", append(options.arguments(),
		"--parsable", "--job-name="+j.Name, fmt.Sprintf("--array=0-%d", tasks-1),
		"--chdir="+dir, "--output="+outputPattern(dir), "--open-mode=append", script)...)
	if err != nil {
		return err
	}
	// A site's wrapper may print a notice first.
	out = strings.TrimSpace(out)
	j.ID, j.Cluster, _ = strings.Cut(out[strings.LastIndexByte(out, '\n')+1:], ";")
	return nil
}

// outputPattern names the tasks' output files in sbatch's pattern language. A
// backslash turns patterns off, so the tasks then share one file.
func outputPattern(dir string) string {
	if strings.Contains(dir, `\`) {
		return strings.ReplaceAll(dir, `\`, `\\`) + "/tasks.out"
	}
	return strings.ReplaceAll(dir, "%", "%%") + "/task-%a.out"
}

// A State is a task's state in Slurm's words, such as PENDING.
type State string

// Ended reports whether the task has left the queue for good.
func (s State) Ended() bool {
	switch s {
	case "COMPLETED", "CANCELLED", "FAILED", "TIMEOUT", "OUT_OF_MEMORY", "NODE_FAIL", "BOOT_FAIL", "DEADLINE", "PREEMPTED":
		return true
	}
	return false
}

// States returns the state of each task that Slurm still remembers.
func (j Job) States(ctx context.Context) (map[int]State, error) {
	out, err := run(ctx, "squeue", append(j.filter(), "--all", "--array", "--noheader", "--states=all", "--format=%K %T")...)
	if err != nil {
		return nil, err
	}
	states := map[int]State{}
	for line := range strings.Lines(out) {
		index, state, _ := strings.Cut(strings.TrimSpace(line), " ")
		if task, err := strconv.Atoi(index); err == nil {
			states[task] = State(state)
		}
	}
	return states, nil
}

// Cancel ends the job's tasks.
func (j Job) Cancel(ctx context.Context) error {
	_, err := run(ctx, "scancel", j.filter()...)
	return err
}

func (j Job) filter() []string {
	if j.Cluster != "" {
		return []string{"--name=" + j.Name, "--clusters=" + j.Cluster}
	}
	return []string{"--name=" + j.Name}
}

func run(ctx context.Context, program string, arguments ...string) (string, error) {
	command := exec.CommandContext(ctx, program, arguments...)
	// The user's own filters would hide tasks, and a task has no notebook to talk to.
	command.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool {
		prefix, _, _ := strings.Cut(variable, "_")
		return prefix == "SQUEUE" || prefix == "SCANCEL" || prefix == "GONB" || strings.HasPrefix(variable, "SBATCH_WAIT=")
	})
	var complaint bytes.Buffer
	command.Stderr = &complaint
	out, err := command.Output()
	if said := strings.TrimSpace(complaint.String()); err != nil && said != "" {
		return "", fmt.Errorf("%s failed: %s", program, strings.ReplaceAll(said, "\n", "; "))
	} else if err != nil {
		return "", fmt.Errorf("%s failed: %w", program, err)
	}
	return string(out), nil
}
