package jupyter

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

//go:embed python/constraints.txt python/*.py
var pythonFiles embed.FS

// An interpreter is the command line of a Python that has Jupyter.
type interpreter []string

// ensureJupyter returns the private environment's Python, or else that of a
// Jupyter on PATH which has the given subcommand.
func ensureJupyter(ctx context.Context, c *cache, subcommand string) (interpreter, error) {
	private, installErr := ensurePrivateJupyter(ctx, c)
	if installErr == nil || ctx.Err() != nil {
		return private, installErr
	}
	own, err := jupyterOnPath(ctx, subcommand)
	if err != nil {
		return nil, fmt.Errorf("found no Jupyter to use.\n  The private install: %w\n  The fallback: %w", installErr, err)
	}
	c.report("Set-up: %v\nSet-up: using the Jupyter on PATH instead, with %s", installErr, own[0])
	return own, nil
}

func ensurePrivateJupyter(ctx context.Context, c *cache) (interpreter, error) {
	constraints, err := pythonFiles.ReadFile("python/constraints.txt")
	if err != nil {
		return nil, err
	}
	pins := strings.Join(pythonPackages, " ")
	dir, err := c.ensure(ctx, part{
		name:  partName("jupyter", digest([]byte(pins+string(constraints)))),
		doing: "installing JupyterLab and nbconvert from PyPI",
		// A link, which breaks when the system's Python is replaced.
		proof: "bin/python",
		build: func(dir string) error { return installJupyter(ctx, dir, constraints) },
	})
	// With -E and -s, the user's PYTHONPATH and packages cannot shadow the pinned ones.
	return interpreter{filepath.Join(dir, "bin", "python"), "-E", "-s"}, err
}

func installJupyter(ctx context.Context, dir string, constraints []byte) error {
	system, err := findPython(ctx)
	if err != nil {
		return err
	}
	run := func(name string, arguments ...string) error {
		env := append(environWithout("PYTHONPATH=", "PYTHONHOME=", "PIP_TARGET=", "PIP_PREFIX=", "PIP_REQUIRE_V"), "PIP_USER=0")
		_, err := output(command(ctx, dir, env, name, arguments...))
		return err
	}
	private := filepath.Join(dir, "bin", "python")
	pip := []string{private, "-m", "pip"}
	if err := run(system, "-m", "venv", dir); err != nil {
		// Debian's Python lacks ensurepip, but the system's pip can fill a bare environment.
		pip = []string{system, "-m", "pip", "--python", private}
		if run(system, "-m", "venv", "--without-pip", dir) != nil || run(system, append(pip[1:], "list")...) != nil {
			return fmt.Errorf("%s cannot make a virtual environment with pip (on Debian and Ubuntu, install python3-venv): %w", system, err)
		}
	}
	if err := writeFile(filepath.Join(dir, "constraints.txt"), constraints, 0o644); err != nil {
		return err
	}
	install := append(pip[1:], "install", "--quiet", "--no-input", "--disable-pip-version-check", "--retries=2", "--prefer-binary")
	install = append(install, pythonPackages...)
	err = run(pip[0], append(install, "--constraint=constraints.txt")...)
	if err != nil && ctx.Err() == nil {
		// Another Python release may need other versions of the indirect dependencies.
		err = run(pip[0], install...)
	}
	if err != nil {
		return fmt.Errorf("pip could not install %s: %w", strings.Join(pythonPackages, ", "), err)
	}
	return nil
}

// findPython returns the first Python on PATH that is new enough. It names the
// release's own file, where there is one, so that the environment is found
// broken, and rebuilt, when python3 comes to mean another release.
func findPython(ctx context.Context) (string, error) {
	const newestTried = 16
	const question = `import os, sys; print(sys.version_info[0], sys.version_info[1], os.path.realpath(sys.executable))`
	names := []string{"python3", "python"}
	for minor := newestTried; minor >= oldestPython; minor-- {
		names = append(names, fmt.Sprint("python3.", minor))
	}
	found := "there is no python3 on PATH"
	for _, name := range names {
		answer, err := output(command(ctx, "", nil, name, "-c", question))
		var major, minor int
		if _, scanErr := fmt.Sscan(answer, &major, &minor); err != nil || scanErr != nil {
			continue
		}
		if words := strings.SplitN(answer, " ", 3); major == 3 && minor >= oldestPython && len(words) == 3 {
			return words[2], nil
		}
		found = fmt.Sprintf("%s is %d.%d", name, major, minor)
	}
	return "", fmt.Errorf("it needs Python 3.%d or later, and %s", oldestPython, found)
}

// jupyterOnPath finds the Python behind `jupyter SUBCOMMAND`. The command may
// be any kind of wrapper, so it is asked through a configuration file, which
// Jupyter runs as Python.
func jupyterOnPath(ctx context.Context, subcommand string) (interpreter, error) {
	jupyter, err := exec.LookPath("jupyter")
	if err != nil {
		return nil, errors.New("there is no jupyter command on PATH")
	}
	dir, err := os.MkdirTemp("", "pushsum-probe-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	probe := filepath.Join(dir, "probe.py")
	if err := writeFile(probe, []byte("import os, sys\nprint(sys.executable, flush=True)\nos._exit(0)\n"), 0o644); err != nil {
		return nil, err
	}
	python, err := output(command(ctx, dir, privateJupyterEnviron(dir, dir), jupyter, subcommand, "--config="+probe))
	if err != nil || !exists(python) {
		return nil, fmt.Errorf("%s has no working %q subcommand; install jupyterlab and nbconvert beside it", jupyter, subcommand)
	}
	return interpreter{python}, nil
}
