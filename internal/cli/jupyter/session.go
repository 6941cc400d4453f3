package jupyter

import (
	"context"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"
)

// Host is what the commands of this package get from their process.
type Host struct {
	Source   fs.FS     // the module, as the binary carries it
	Results  io.Writer // for what the user asked for
	Progress io.Writer // for set-up and warnings
}

// A session is one use of Jupyter, with a temporary folder of its own so that
// several can run at once.
type session struct {
	cache  *cache
	python interpreter
	dir    string   // holds python/, kernels/ and runtime/
	log    *os.File // for Jupyter and its kernels
}

// startSession sets up what `jupyter SUBCOMMAND` needs. Only "lab" has a user
// who types and a browser that shows HTML.
func startSession(ctx context.Context, host Host, w workspace, subcommand string) (*session, error) {
	c, err := openCache(host.Progress)
	if err != nil {
		return nil, err
	}
	library := w.root
	if !w.isClone || checkListable(library) != nil {
		if library, err = ensureSnapshot(ctx, c, host.Source); err != nil {
			return nil, err
		}
	}
	s := &session{cache: c}
	interactive := subcommand == "lab"
	var k kernel
	group, groupCtx := errgroup.WithContext(ctx)
	group.Go(func() (err error) {
		k, err = ensureKernel(groupCtx, c, library, interactive)
		return err
	})
	group.Go(func() (err error) {
		s.python, err = ensureJupyter(groupCtx, c, subcommand)
		return err
	})
	if err := group.Wait(); err != nil {
		return nil, interruptedOr(ctx, err)
	}
	if err := s.furnish(k, interactive); err != nil {
		s.close()
		return nil, err
	}
	return s, nil
}

// interruptedOr prefers the interruption to the failures that it caused.
func interruptedOr(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}

func (s *session) furnish(k kernel, interactive bool) (err error) {
	if s.log, err = s.cache.newLog(); err != nil {
		return err
	}
	if s.dir, err = os.MkdirTemp("", "pushsum-session-"); err != nil {
		return err
	}
	if err := os.CopyFS(s.dir, pythonFiles); err != nil {
		return err
	}
	flags := []string{"-log", s.log.Name()}
	if !interactive {
		flags = append(flags, "-headless")
	}
	spec := filepath.Join(s.dir, "kernels", KernelName)
	return k.writeSpec(spec, spec, os.Symlink, flags...)
}

func (s *session) close() {
	_ = s.log.Close()
	_ = os.RemoveAll(s.dir)
}

// script prepares one of the scripts in python/, which reads its job from a JSON file.
func (s *session) script(ctx context.Context, dir, name string, job map[string]any) (*exec.Cmd, error) {
	job["kernels"], job["kernel"] = filepath.Join(s.dir, "kernels"), KernelName
	jobFile := filepath.Join(s.dir, "job.json")
	if err := writeJSON(jobFile, job); err != nil {
		return nil, err
	}
	env := privateJupyterEnviron(filepath.Join(s.cache.dir, "settings"), s.dir)
	arguments := slices.Concat(s.python[1:], []string{filepath.Join(s.dir, "python", name), jobFile})
	cmd := command(ctx, dir, env, s.python[0], arguments...)
	cmd.Stdout, cmd.Stderr = s.log, s.log
	return cmd, nil
}

// logTail quotes the end of the log, to follow an error message.
func (s *session) logTail() string {
	content, _ := os.ReadFile(s.log.Name())
	return "; its log, " + s.log.Name() + ", ends with:" + lastLines(string(content))
}

// privateJupyterEnviron keeps Jupyter from reading or writing the user's own
// settings and kernels.
func privateJupyterEnviron(lasting, temporary string) []string {
	return append(environWithout("JUPYTER", "JPY_"),
		"JUPYTER_CONFIG_DIR="+filepath.Join(lasting, "config"),
		"JUPYTER_DATA_DIR="+filepath.Join(lasting, "data"),
		"JUPYTER_CONFIG_PATH="+filepath.Join(temporary, "config"),
		"JUPYTER_RUNTIME_DIR="+filepath.Join(temporary, "runtime"))
}

// newLog makes a log that only the user can read, and removes old ones.
func (c *cache) newLog() (*os.File, error) {
	const keepFor = 14 * 24 * time.Hour
	dir := filepath.Join(c.dir, "logs")
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, err
	}
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > keepFor {
			_ = os.Remove(filepath.Join(dir, entry.Name()))
		}
	}
	file, err := os.CreateTemp(dir, time.Now().Format("2006-01-02-150405-*.log"))
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	// Kernels append to it too.
	return os.OpenFile(file.Name(), os.O_WRONLY|os.O_APPEND, 0)
}
