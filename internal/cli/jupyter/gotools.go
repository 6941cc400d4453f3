package jupyter

import (
	"cmp"
	"context"
	"embed"
	"errors"
	"fmt"
	"go/version"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
)

//go:embed launcher/*.go
var launcherSource embed.FS

// A toolchain is the Go installation that builds the tools and the cells.
type toolchain struct {
	path    string // of the go command itself, never of a wrapper
	release string // such as go1.26
	flags   string // for GOFLAGS
	library string // the folder of the pushsum module
}

// goEnviron is the user's environment, less what would redirect a build.
func goEnviron() []string {
	return append(environWithout("GOOS=", "GOARCH=", "GOBIN="), "GOWORK=off", "GO111MODULE=on",
		"CGO_ENABLED="+cmp.Or(os.Getenv("CGO_ENABLED"), "0")) // as for cells
}

func findToolchain(ctx context.Context, library string) (toolchain, error) {
	onPath, err := exec.LookPath("go")
	if err != nil {
		return toolchain{}, errors.New("notebook cells are compiled by Go, and there is no go command on PATH; install Go 1.26 or later from https://go.dev/dl/")
	}
	// Asked in the module, an older Go answers for the toolchain that it switches to.
	answer, err := output(command(ctx, library, goEnviron(), onPath, "env", "GOROOT", "GOVERSION", "GOFLAGS"))
	if err != nil {
		return toolchain{}, fmt.Errorf("%s does not work: %w", onPath, err)
	}
	lines := strings.Split(answer+"\n\n", "\n")
	release, _, _ := strings.Cut(lines[1], " ")
	flags := lines[2]
	if strings.Contains(flags, "-mod=") {
		flags += " -mod=readonly" // cells are built in a workspace, which refuses -mod=mod
	}
	return toolchain{path: filepath.Join(lines[0], "bin", "go"), release: version.Lang(release), flags: flags, library: library}, nil
}

func (t toolchain) run(ctx context.Context, dir, bin string, arguments ...string) error {
	env := append(goEnviron(), "GOFLAGS="+t.flags, "GOBIN="+bin)
	_, err := output(command(ctx, dir, env, t.path, arguments...))
	return err
}

// partName tells apart the builds for machines that share a home folder.
func partName(words ...string) string {
	return strings.Join(append(words, runtime.GOOS, runtime.GOARCH), "-")
}

// ensureTool returns the path of a pinned tool. It is built anew for each Go
// release, because goimports and gopls must parse that release's library.
func (t toolchain) ensureTool(ctx context.Context, c *cache, tool goTool) (string, error) {
	dir, err := c.ensure(ctx, part{
		name:  partName(tool.name, tool.version, t.release),
		doing: "building " + tool.name + " " + tool.version + tool.note,
		proof: tool.name,
		build: func(dir string) error {
			if tool.inModule {
				return t.run(ctx, t.library, dir, "install", "-ldflags=-s -w", tool.importPath)
			}
			return t.run(ctx, dir, dir, "install", "-ldflags=-s -w", tool.importPath+"@"+tool.version)
		},
	})
	return filepath.Join(dir, tool.name), err
}

// ensureLauncher returns the path of the program that starts the kernel.
func (t toolchain) ensureLauncher(ctx context.Context, c *cache) (string, error) {
	source, err := fs.Sub(launcherSource, "launcher")
	if err != nil {
		return "", err
	}
	hash, err := digestTree(source)
	if err != nil {
		return "", err
	}
	dir, err := c.ensure(ctx, part{
		name:  partName("launcher", hash),
		doing: "building the kernel's launcher",
		proof: launcherName,
		build: func(dir string) error {
			module := filepath.Join(dir, "source")
			if err := os.CopyFS(module, source); err != nil {
				return err
			}
			if err := writeFile(filepath.Join(module, "go.mod"), []byte("module "+launcherName+"\n\ngo "+oldestGo+"\n"), 0o644); err != nil {
				return err
			}
			return t.run(ctx, module, dir, "install", "-buildvcs=false", "-ldflags=-s -w", ".")
		},
	})
	return filepath.Join(dir, launcherName), err
}

// warmUp fetches the library's modules and compiles it, so that the first cell
// is as quick as the rest and later runs need no network. If that fails, the
// cell that needs the missing piece says why.
func (t toolchain) warmUp(ctx context.Context, c *cache) {
	_ = c.step("compiling the library", func() error {
		return errors.Join(t.run(ctx, t.library, "", "mod", "download"), t.run(ctx, t.library, "", "build", "./pkg/..."))
	})
}
