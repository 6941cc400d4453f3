package jupyter

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"golang.org/x/sync/errgroup"
)

const (
	// KernelName is not plain "gonb", so that it can sit beside a user's own GoNB.
	KernelName        = "gonb-pushsum"
	kernelDisplayName = "Go (pushsum)"
	launcherName      = "pushsum-kernel"
)

// A kernel is the programs that run cells, and the library that cells import.
type kernel struct {
	toolchain
	launcher, gonb, goimports string
	gopls                     string // empty where there is no completion
}

// ensureSnapshot unpacks the module that the binary carries.
func ensureSnapshot(ctx context.Context, c *cache, source fs.FS) (string, error) {
	hash, err := digestTree(source)
	if err != nil {
		return "", err
	}
	return c.ensure(ctx, part{name: "library-" + hash, proof: "go.mod", build: func(dir string) error { return os.CopyFS(dir, source) }})
}

// ensureKernel builds what is missing. Cells run without completion, so a
// failure to build gopls is only reported.
func ensureKernel(ctx context.Context, c *cache, library string, completion bool) (k kernel, err error) {
	if k.toolchain, err = findToolchain(ctx, library); err != nil {
		return k, err
	}
	var group errgroup.Group
	group.Go(func() (err error) {
		if k.gonb, err = k.ensureTool(ctx, c, gonb); err != nil {
			return err
		}
		if k.launcher, err = k.ensureLauncher(ctx, c); err != nil {
			return err
		}
		k.warmUp(ctx, c)
		return ctx.Err()
	})
	group.Go(func() (err error) {
		if k.goimports, err = k.ensureTool(ctx, c, goimports); err != nil || !completion {
			return err
		}
		if k.gopls, err = k.ensureTool(ctx, c, gopls); err != nil && ctx.Err() == nil {
			k.gopls = ""
			c.report("Set-up: %v\nSet-up: going on without completion", err)
		}
		return ctx.Err()
	})
	err = group.Wait()
	return k, err
}

// writeSpec makes dir a Jupyter kernel specification that will stand at final.
// place puts a program in its folder: as a link, or as a copy.
func (k kernel) writeSpec(dir, final string, place func(from, to string) error, launcherFlags ...string) error {
	// The launcher finds its programs by their places. Those in path/ are for GoNB's PATH.
	programs := map[string]string{launcherName: k.launcher, "gonb": k.gonb, "path/goimports": k.goimports, "gopls": k.gopls}
	if err := os.MkdirAll(filepath.Join(dir, "path"), 0o755); err != nil {
		return err
	}
	for name, from := range programs {
		if from == "" {
			continue
		}
		if err := place(from, filepath.Join(dir, name)); err != nil {
			return err
		}
	}
	for _, name := range []string{"go", "gopls"} {
		if err := os.Symlink("../"+launcherName, filepath.Join(dir, "path", name)); err != nil {
			return err
		}
	}
	return writeJSON(filepath.Join(dir, "kernel.json"), map[string]any{
		"argv": slices.Concat(
			[]string{filepath.Join(final, launcherName), "-go", k.path, "-goflags", k.flags, "-library", k.library},
			launcherFlags, []string{"{connection_file}"}),
		"display_name":   kernelDisplayName,
		"language":       "go",
		"interrupt_mode": "message",
	})
}
