//go:build linux || darwin

package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strconv"
	"syscall"
	"time"
)

// runKernel runs GoNB until it or Jupyter ends, then ends all that it started.
func runKernel(arguments []string) error {
	flags := flag.NewFlagSet("pushsum-kernel", flag.ExitOnError)
	goPath := flags.String("go", "", "the go command")
	goFlags := flags.String("goflags", "", "GOFLAGS for cells")
	library := flags.String("library", "", "the folder of the module that cells import")
	logPath := flags.String("log", "", "the log file; by default kernel.log in the user's cache folder")
	headless := flags.Bool("headless", false, "no browser is attached")
	if err := flags.Parse(arguments); err != nil || flags.NArg() != 1 {
		return errors.New("this program is for Jupyter to start, with flags and a connection file")
	}
	if _, err := os.Stat(*goPath); err != nil {
		// Go has moved since the kernel was registered.
		if *goPath, err = exec.LookPath("go"); err != nil {
			return fmt.Errorf("cells are compiled by Go: %w", err)
		}
	}
	log, err := openLog(*logPath)
	if err != nil {
		return err
	}
	private, err := os.MkdirTemp("", "pushsum-kernel-")
	if err != nil {
		return err
	}
	connection, relayErr := startRelays(flags.Arg(0), private)
	if relayErr != nil {
		connection = flags.Arg(0)
		_, _ = fmt.Fprintln(log, "pushsum kernel: failures stay in GoNB's words:", relayErr)
	}
	home := filepath.Dir(os.Args[0])
	gonb := exec.Command(filepath.Join(home, "gonb"), "-kernel="+connection, "-go_work="+*library, "-raw_error="+strconv.FormatBool(*headless))
	gonb.Stdout, gonb.Stderr = log, log
	gonb.Env = append(os.Environ(),
		"PATH="+filepath.Join(home, "path")+":"+os.Getenv("PATH"),
		goVariable+"="+*goPath, goplsVariable+"="+filepath.Join(home, "gopls"), libraryVariable+"="+*library,
		failureVariable+"="+strconv.FormatBool(relayErr == nil),
		"GOFLAGS="+*goFlags, "GOWORK=auto", "GO111MODULE=on", "GOOS=", "GOARCH=",
		// Without cgo a cell links faster, and needs no C compiler.
		"CGO_ENABLED="+cmp.Or(os.Getenv("CGO_ENABLED"), "0"))
	if *headless {
		gonb.Env = append(gonb.Env, "PUSHSUM_STATIC=1") // pkg/show then waits for no browser
	}

	// Jupyter has usually done this already.
	_ = syscall.Setpgid(0, 0)
	if err := supervise(gonb); err != nil {
		_, _ = fmt.Fprintln(log, "pushsum kernel: GoNB:", err)
	}
	_ = os.RemoveAll(private)
	awaitRelays()
	if syscall.Getpgrp() != os.Getpid() {
		return nil
	}
	// GoNB does not wait for a cell that ignores its interrupt.
	return syscall.Kill(0, syscall.SIGKILL)
}

// supervise runs GoNB, and stops it on a signal or when Jupyter is gone, which
// GoNB would not notice.
func supervise(gonb *exec.Cmd) error {
	const grace = 2 * time.Second
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	jupyter := os.Getppid()
	if err := gonb.Start(); err != nil {
		return err
	}
	ended := make(chan error, 1)
	go func() { ended <- gonb.Wait() }()
	for poll := time.Tick(250 * time.Millisecond); os.Getppid() == jupyter; {
		select {
		case err := <-ended:
			return err
		case <-poll:
		case received := <-signals:
			if received == os.Interrupt {
				_ = gonb.Process.Signal(received)
			} else {
				jupyter = -1
			}
		}
	}
	_ = gonb.Process.Signal(syscall.SIGTERM)
	select {
	case err := <-ended:
		return err
	case <-time.After(grace):
		return errors.New("it did not stop when asked")
	}
}

// openLog starts the default log afresh once it is large.
func openLog(path string) (*os.File, error) {
	const largest = 10 << 20
	mode := os.O_WRONLY | os.O_CREATE | os.O_APPEND
	if path == "" {
		dir := os.Getenv("PUSHSUM_CACHE")
		if dir == "" {
			base, err := os.UserCacheDir()
			if err != nil {
				return os.Stderr, nil
			}
			dir = filepath.Join(base, "pushsum")
		}
		path = filepath.Join(dir, "logs", "kernel.log")
		if info, err := os.Stat(path); err == nil && info.Size() > largest {
			mode |= os.O_TRUNC
		}
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return nil, err
	}
	return os.OpenFile(path, mode, 0o600)
}
