//go:build linux || darwin

package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
)

// standInForGo changes two of the commands that GoNB gives for each cell. Its
// `go get` asks the network every time, so that waits until a build lacks a
// module. Its `go build` leaves out the symbol table, which shortens the link
// and does not affect stack traces.
func standInForGo(arguments []string) error {
	goPath, cellDir := os.Getenv(goVariable), os.Getenv("GONB_TMP_DIR")
	cellBinary := filepath.Join(cellDir, filepath.Base(cellDir))
	switch {
	case slices.Equal(arguments, []string{"get"}) && isCurrentDir(cellDir):
		return nil
	case len(arguments) >= 3 && slices.Equal(arguments[:3], []string{"build", "-o", cellBinary}):
		// Flags from %goflags come later, so they win.
		return buildCell(goPath, slices.Insert(arguments, 1, "-ldflags=-s -w"))
	}
	return syscall.Exec(goPath, append([]string{goPath}, arguments...), os.Environ())
}

func isCurrentDir(dir string) bool {
	want, err := os.Stat(dir)
	here, hereErr := os.Stat(".")
	return err == nil && hereErr == nil && os.SameFile(want, here)
}

func buildCell(goPath string, arguments []string) error {
	run := func(arguments ...string) ([]byte, error) {
		cmd := exec.Command(goPath, arguments...)
		// The tools are too short-lived to gain from collecting garbage often.
		cmd.Env = append([]string{"GOGC=off", "GOMEMLIMIT=1GiB"}, os.Environ()...)
		return cmd.CombinedOutput()
	}
	output, err := run(arguments...)
	if err != nil && lacksWorkspace.Match(output) && rejoinWorkspace(run) {
		output, err = run(arguments...)
	}
	if err != nil && lacksModule(output) {
		if output, err = run("get"); err == nil {
			output, err = run(arguments...)
		}
	}
	_, _ = os.Stderr.Write(output)
	if exit, failed := errors.AsType[*exec.ExitError](err); failed {
		os.Exit(exit.ExitCode()) // the compiler has said why
	}
	return err
}

// lacksWorkspace matches what Go says when go.work has lost the library or the cell's own module.
var lacksWorkspace = regexp.MustCompile(`(package|module) pushsum[/ ]|go\.work`)

// rejoinWorkspace puts both back, as GoNB's own recipe for go.work starts a new one.
func rejoinWorkspace(run func(...string) ([]byte, error)) (mended bool) {
	workspace, _ := run("env", "GOWORK")
	switch path := string(bytes.TrimSpace(workspace)); {
	case path == "":
		_, _ = run("work", "init")
	case !isCurrentDir(filepath.Dir(path)):
		fmt.Fprintf(os.Stderr, "GOWORK is %s, but cells need the kernel's own workspace. Run %%env GOWORK auto, and add a module with !*go work use FOLDER.\n", path)
		return false
	}
	folders := []string{"."}
	// A clone that the user has put there stays in the library's place.
	if modules, _ := run("list", "-m"); !slices.Contains(strings.Fields(string(modules)), "pushsum") {
		folders = append(folders, os.Getenv(libraryVariable))
	}
	_, err := run(append([]string{"work", "use"}, folders...)...)
	return err == nil
}

func lacksModule(output []byte) bool {
	return bytes.Contains(output, []byte("no required module provides package")) || bytes.Contains(output, []byte("missing go.sum entry"))
}

// standInForGopls returns gopls to the kernel's process group, which GoNB takes
// it out of, so that it ends with the kernel however that ends.
func standInForGopls(arguments []string) error {
	if group, err := syscall.Getpgid(os.Getppid()); err == nil {
		_ = syscall.Setpgid(0, group)
	}
	gopls := os.Getenv(goplsVariable)
	return syscall.Exec(gopls, append([]string{gopls}, arguments...), os.Environ())
}
