package jupyter

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"pushsum/internal/base/printable"
	"pushsum/internal/cli/parameters"
)

// exitCellFailed is how python/execute.py says that it has reported a failure itself.
const exitCellFailed = 3

// RunSettings says what Run executes and where the results go.
type RunSettings struct {
	Notebooks []string // files and folders; none means the workspace's notebooks/
	Out       string
	Refresh   bool                 // also put the new outputs into each notebook that succeeds
	Set       []parameters.Setting // for each notebook's cell of parameters
}

// A SettingError says that a notebook cannot take the values in [RunSettings.Set].
type SettingError struct{ error }

// Run executes notebooks through the kernel, and writes each as .ipynb and
// .html, with an index. A notebook stops at its first failing cell, and the others still run.
func Run(ctx context.Context, host Host, settings RunSettings) error {
	w, err := findWorkspace()
	if err != nil {
		return err
	}
	names := settings.Notebooks
	if len(names) == 0 {
		names = []string{relativeToHere(w.notebooks())}
	}
	if slices.ContainsFunc(names, w.holds) {
		if err := w.layOut(host); err != nil {
			return err
		}
	}
	tasks, err := planTasks(names, settings.Out)
	if err != nil {
		return err
	}
	for i := 0; i < len(tasks) && len(settings.Set) > 0; i++ {
		if tasks[i].Edit, err = planEdit(tasks[i], settings.Set); err != nil {
			return &SettingError{fmt.Errorf("%s: %w", tasks[i].Label, err)}
		}
	}
	out, err := filepath.Abs(settings.Out)
	if err == nil {
		err = os.MkdirAll(out, 0o755)
	}
	if err != nil {
		return fmt.Errorf("cannot make the output folder: %w", err)
	}
	s, err := startSession(ctx, host, w, "nbconvert")
	if err != nil {
		return err
	}
	defer s.close()
	cmd, err := s.script(ctx, "", "execute.py", map[string]any{"tasks": tasks, "out": out, "refresh": settings.Refresh, "workspace": w.root})
	if err != nil {
		return err
	}
	// Through a pipe, which a kernel inherits, so that the wait includes the kernel.
	cmd.Stdout, cmd.Stderr = host.Results, io.MultiWriter(s.log)
	err = runToEnd(cmd)
	var exit *exec.ExitError
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.As(err, &exit) && exit.ExitCode() == exitCellFailed:
		return fmt.Errorf("not every notebook ran to its end; what did run is in %s, and the kernel's log is %s", settings.Out, s.log.Name())
	case err != nil:
		return fmt.Errorf("nbconvert failed (%w)%s", err, s.logTail())
	}
	_, err = fmt.Fprintf(host.Results, "Wrote %s as .ipynb and .html to %s\n", printable.Count(len(tasks), "notebook"), settings.Out)
	return err
}

// holds says whether name is in the workspace's notebooks/, there already or not.
func (w workspace) holds(name string) bool {
	path, err := filepath.Abs(name)
	return err == nil && within(w.notebooks(), path)
}

func relativeToHere(path string) string {
	if here, err := os.Getwd(); err == nil {
		if relative, err := filepath.Rel(here, path); err == nil {
			return relative
		}
	}
	return path
}
