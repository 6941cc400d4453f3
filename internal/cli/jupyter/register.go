package jupyter

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
)

// Register adds the kernel to the user's own Jupyter, or with a prefix to the
// Jupyter installed there. The kernel's folder gets its own copy of the
// programs and the library, so it outlives the clone and the cache, and serves
// every user who can read it.
func Register(ctx context.Context, host Host, prefix string) error {
	if err := checkSystem(); err != nil {
		return err
	}
	final, err := kernelDir(prefix)
	if err != nil {
		return err
	}
	if exists(final) && !exists(filepath.Join(final, launcherName)) {
		return fmt.Errorf("%s holds a kernel that pushsum did not make; move it away first", final)
	}
	// Beside kernels/, where Jupyter does not list a half-made kernel.
	dataDir := filepath.Dir(filepath.Dir(final))
	if err := os.MkdirAll(filepath.Dir(final), 0o755); err != nil {
		return err
	}
	staging, err := os.MkdirTemp(dataDir, ".pushsum-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(staging) }()
	draft := filepath.Join(staging, "new")
	if err := writeStandaloneSpec(ctx, host, draft, final); err != nil {
		return interruptedOr(ctx, err)
	}
	if exists(final) {
		if err := os.Rename(final, filepath.Join(staging, "old")); err != nil {
			return err
		}
	}
	if err := os.Rename(draft, final); err != nil {
		return err
	}
	_, err = fmt.Fprintf(host.Results, "Registered the kernel %q in %s\nTo remove it, delete that folder or run: jupyter kernelspec remove %s\n",
		kernelDisplayName, final, KernelName)
	return err
}

func writeStandaloneSpec(ctx context.Context, host Host, draft, final string) error {
	c, err := openCache(host.Progress)
	if err != nil {
		return err
	}
	library, err := ensureSnapshot(ctx, c, host.Source)
	if err != nil {
		return err
	}
	k, err := ensureKernel(ctx, c, library, true)
	if err != nil {
		return err
	}
	if err := os.CopyFS(filepath.Join(draft, "library"), host.Source); err != nil {
		return err
	}
	k.library = filepath.Join(final, "library")
	return k.writeSpec(draft, final, func(from, to string) error {
		program, err := os.ReadFile(from)
		if err != nil {
			return err
		}
		return writeFile(to, program, 0o755)
	})
}

// kernelDir follows `jupyter kernelspec install`, with --user or --prefix.
func kernelDir(prefix string) (string, error) {
	dataDir := os.Getenv("JUPYTER_DATA_DIR")
	home, homeErr := os.UserHomeDir()
	switch {
	case prefix != "":
		dataDir = filepath.Join(prefix, "share", "jupyter")
	case dataDir != "":
	case runtime.GOOS != "darwin" && os.Getenv("XDG_DATA_HOME") != "":
		dataDir = filepath.Join(os.Getenv("XDG_DATA_HOME"), "jupyter")
	case homeErr != nil:
		return "", homeErr
	case runtime.GOOS == "darwin":
		dataDir = filepath.Join(home, "Library", "Jupyter")
	default:
		dataDir = filepath.Join(home, ".local", "share", "jupyter")
	}
	dir, err := filepath.Abs(filepath.Join(dataDir, "kernels", KernelName))
	if err != nil {
		return "", err
	}
	return dir, checkListable(dir)
}
