package cli

import (
	"context"
	"os"
	"os/signal"
	"regexp"
	"syscall"
	"time"
)

// Interruptible returns a context that ends when the process is asked to stop.
// The first signal asks for an orderly end, and a second one is not caught.
func Interruptible() context.Context {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), signals...)
	context.AfterFunc(ctx, stop)
	if startedByGoRun() {
		go stopWithParent(stop)
	}
	return ctx
}

// startedByGoRun recognises where `go run` keeps a program: in its work folder,
// or in the build cache.
func startedByGoRun() bool {
	return regexp.MustCompile(`/(go-build\d+/b\d+/exe|[0-9a-f]{64}-d)/[^/]+$`).MatchString(os.Args[0])
}

// stopWithParent makes up for `go run`, which dies of a signal without passing it on.
func stopWithParent(stop func()) {
	for parent := os.Getppid(); os.Getppid() == parent; {
		time.Sleep(250 * time.Millisecond)
	}
	stop()
}
