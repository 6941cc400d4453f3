package jupyter

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"time"
)

// stopGrace is how long Jupyter gets to shut its kernels down.
const stopGrace = 15 * time.Second

// command prepares a program that is asked to stop, with its children, when ctx
// ends. It has its own process group, so that Ctrl-C reaches it once, through ctx.
func command(ctx context.Context, dir string, env []string, name string, arguments ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, name, arguments...)
	cmd.Dir, cmd.Env = dir, env
	cmd.WaitDelay = stopGrace
	isolate(cmd)
	return cmd
}

// runToEnd is cmd.Run on one thread, because Linux ties a child's parent-death
// signal to the thread that started it.
func runToEnd(cmd *exec.Cmd) error {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	return cmd.Run()
}

// output runs cmd and returns what it prints. A failure quotes its last words.
func output(cmd *exec.Cmd) (string, error) {
	var stdout, stderr strings.Builder
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if err := runToEnd(cmd); err != nil {
		return "", fmt.Errorf("%w%s", err, lastLines(stdout.String()+stderr.String()))
	}
	return strings.TrimSpace(stdout.String()), nil
}

// lastLines indents the end of text, to follow an error message.
func lastLines(text string) string {
	const most = 8
	lines := strings.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' })
	var quoted string
	for _, line := range lines[max(0, len(lines)-most):] {
		quoted += "\n    " + line
	}
	return quoted
}

// environWithout returns the environment, less the variables that start with one of the prefixes.
func environWithout(prefixes ...string) []string {
	return slices.DeleteFunc(os.Environ(), func(entry string) bool {
		return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(entry, prefix) })
	})
}
